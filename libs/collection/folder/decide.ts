import type { DecisionOutcome, DecisionRequest } from '../decisions.ts';
import { planDecision } from '../merge/decide.ts';
import { verdictOf } from '../verdict/verdict.ts';
import { withLock } from './lock.ts';
import { existingCollectionAt } from './open.ts';
import type { CollectOptions } from './options.ts';
import { clearPending, notePending } from './pending.ts';
import { Session } from './session.ts';

/** Removes, accepts or corrects something in the collection in `folder`, or withdraws such a decision. */
export async function decide(
  folder: string,
  request: DecisionRequest,
  controls: Pick<CollectOptions, 'signal' | 'onWait'> = {},
): Promise<DecisionOutcome> {
  await existingCollectionAt(folder);
  return withLock(folder, controls, async (place) => {
    const session = await Session.open(place);
    await notePending(place, session.intake, []);
    const { decision, effects, apply } = await planDecision(session.intake, request);
    if (request.dryRun) return { decision, effects, verdict: verdictOf(await existingCollectionAt(folder)) };
    await apply();
    await session.intake.convertRelated();
    const manifest = await session.commit();
    await clearPending(place);
    return { decision, effects, verdict: verdictOf(manifest) };
  });
}
