// What people decide about a collection, and the history of its publications.
import type { DecisionRequest } from '../../../libs/collection/decisions.ts';
import type { Decision } from '../../../libs/collection/format.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import type { Handlers } from './call.ts';
import type { Decision as DecisionMessage } from './gen/unreel/v1/Decision.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import { documentMessage, enumValue, fileMessage, verdictMessage } from './messages.ts';

type Calls = Pick<JobServiceHandlers, 'ListDecisions' | 'Decide' | 'ListHistory'>;

const ACTIONS: DecisionRequest['action'][] = ['remove', 'accept', 'correct', 'withdraw'];

function decisionMessage({ action, file, ...decision }: Decision): DecisionMessage {
  return { ...decision, action: enumValue('DECISION_ACTION', action), file: file && fileMessage(file) };
}

export function decisionCalls({ jobs, results }: ApiContext, handlers: Handlers): Calls {
  return {
    ListDecisions: handlers.streaming(async ({ request }, { owner }, send) => {
      for (const decision of await jobs.collections.decisions(owner, request.collection)) {
        await send({ decision: decisionMessage(decision) });
      }
    }),

    Decide: handlers.answering(async ({ request }, { owner }) => {
      const { collection, target, reason, by, missing, dryRun, fileName, fileData } = request;
      const action = ACTIONS.find((each) => enumValue('DECISION_ACTION', each) === request.action);
      if (!action) throw new ApiError('invalid-request', 'Set the action: remove, accept, correct or withdraw.');
      const file = fileData.length > 0 ? { name: fileName, data: fileData } : undefined;
      const wanted = { action, target: target || undefined, reason, by, missing, dryRun, file };
      const { decision, effects, verdict } = await results.decide(owner, collection, wanted);
      return { decision: decisionMessage(decision), effects, verdict: verdictMessage(verdict) };
    }),

    ListHistory: handlers.streaming(async ({ request }, { owner }, send) => {
      for (const entry of await jobs.collections.history(owner, request.collection, request.document)) {
        await send({ document: documentMessage(entry), medium: entry.medium, outcome: entry.outcome });
      }
    }),
  };
}
