// Runs `remove`, `accept`, `correct` and `withdraw`, and lists the decisions.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { DecisionOutcome, DecisionRequest } from '../../libs/collection/decisions.ts';
import { decide } from '../../libs/collection/folder/decide.ts';
import { existingCollectionAt } from '../../libs/collection/folder/open.ts';
import type { Decision } from '../../libs/collection/format.ts';
import { subjectOf } from '../../libs/collection/verdict/verdict.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { print, printable } from './terminal.ts';
import { verdictLines } from './verdict.ts';

export interface Flags extends Pick<DecisionRequest, 'reason' | 'by' | 'missing'> {
  yes?: boolean;
  publication?: string;
}

const DONE = { remove: 'Removed', accept: 'Accepted', correct: 'Corrected' };

function enter(folder: string, request: DecisionRequest): Promise<DecisionOutcome> {
  return decide(folder, request, {
    onWait: () => console.error(printable(`Waiting for another run on ${folder} to end.`)),
  });
}

async function enterAll(folder: string, requests: DecisionRequest[]): Promise<void> {
  for (const [index, request] of requests.entries()) {
    const { decision, effects, verdict } = await enter(folder, request);
    const { id, action, target, withdrawn } = decision;
    print([withdrawn ? `Withdrew decision ${id}.` : `${DONE[action]} ${target} (decision ${id}).`]);
    if (action !== 'remove') print(effects.map((effect) => `  ${effect}`));
    if (index === requests.length - 1) print(verdictLines(verdict));
  }
}

async function isConfirmed(): Promise<boolean> {
  process.stderr.write('This cannot be undone. Remove it? [y/N] ');
  const lines = createInterface(process.stdin);
  const { value = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!process.stdin.isTTY) process.stderr.write('\n');
  return /^\s*y(es)?\s*$/i.test(value);
}

export async function remove(folder: string, target: string, { reason, by, yes }: Flags): Promise<void> {
  const request: DecisionRequest = { action: 'remove', target, reason, by };
  const { effects } = await enter(folder, { ...request, dryRun: true });
  print(effects);
  if (!yes && !(await isConfirmed())) {
    throw new UnreelError('invalid-option', 'Nothing was removed. To remove it without being asked, add --yes.');
  }
  await enterAll(folder, [request]);
}

export const accept = (folder: string, targets: string[], { reason, by, missing }: Flags): Promise<void> =>
  enterAll(
    folder,
    targets.map((target) => ({ action: 'accept', target, reason, by, missing })),
  );

export async function correct(folder: string, path: string, { reason, by, publication }: Flags): Promise<void> {
  const data = await readFile(path).catch((cause) => {
    const why = cause.code === 'ENOENT' ? 'there is no such file' : cause.message;
    throw new UnreelError('unreadable-input', `Cannot read ${path}: ${why}.`, { cause });
  });
  await enterAll(folder, [{ action: 'correct', target: publication, file: { name: resolve(path), data }, reason, by }]);
}

export const withdraw = (folder: string, target: string, { reason, by }: Flags): Promise<void> =>
  enterAll(folder, [{ action: 'withdraw', target, reason, by }]);

function decisionLines(decision: Decision): string[] {
  const { id, time, action, by, reason, corrects, withdrawn } = decision;
  const subject = [subjectOf(decision), corrects?.name].filter(Boolean).join(', ');
  return [
    `${id}  ${time.slice(0, 10)}  ${action.padEnd(7)}  ${subject}  by ${by}: ${reason}`,
    ...(withdrawn
      ? [`          ${withdrawn.time.slice(0, 10)}  withdrawn by ${withdrawn.by}: ${withdrawn.reason}`]
      : []),
  ];
}

export async function list(folder: string, { json }: { json?: boolean }): Promise<void> {
  const { decisions = [] } = (await existingCollectionAt(folder)).collection;
  if (json) console.log(JSON.stringify(decisions, null, 2));
  else print(decisions.length > 0 ? decisions.flatMap(decisionLines) : ['Nothing has been decided.']);
}
