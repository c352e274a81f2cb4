// A conversion thread. It opens the store itself, so no byte of input or result passes through the main thread.

import assert from 'node:assert/strict';
import { Tinypool } from 'tinypool';
import type { OcrTotals } from '../../libs/collection/ocr/totals.ts';
import { assemble, convertPart, plan, type Workspace } from '../../libs/convert/steps.ts';
import type { Merge, Merged } from '../../libs/jobs/collections/merge.ts';
import type { PlanOrder, ReadOrder, Round } from '../../libs/jobs/collections/ocr/steps.ts';
import { JOB } from '../../libs/jobs/layout.ts';
import type { PlannedPart } from '../../libs/jobs/queue.ts';
import { totalBytes } from '../../libs/jobs/records.ts';
import { StepOutput } from '../../libs/jobs/result/output.ts';
import { optionsOf } from '../../libs/jobs/result/upgrade.ts';
import { inputSource } from '../../libs/jobs/segments.ts';
import { openStore } from '../../libs/jobs/store/open.ts';
import { hasCode, storeFull } from '../../libs/jobs/store/store.ts';
import type { Progress, Sink } from '../../libs/model/bytes/ports.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { isWhole } from '../../libs/model/result/format.ts';
import { stepName } from './steps.ts';
import type { Reply, Step, StepRequest, StepResults } from './threads.ts';

/** Giving an end tells the store that the whole object is wanted, which saves a request. */
const TO_THE_END = Number.MAX_SAFE_INTEGER;

const store = await openStore(Tinypool.workerData);

async function planParts(
  { job, planned }: StepRequest,
  workspace: Workspace,
  partBytes: number,
): Promise<PlannedPart[]> {
  const parts: PlannedPart[] = [];
  // `plan` reports progress once for each part, when that part is ready to be converted.
  const onProgress = ({ bytes: read, documents }: Progress): void => {
    // The planner reads ahead of the part that it has finished.
    const bytes = Math.min(read, (parts.length + 1) * partBytes, totalBytes(job));
    const percent = Math.min(99, Math.floor((100 * bytes) / totalBytes(job)));
    parts.push({ index: parts.length, through: { percent, bytes, documents } });
    planned.postMessage(parts.at(-1));
  };
  // Other workers read a part's description at once, so it is written durably rather than staged.
  const write: Sink['write'] = (path, data) => store.write(JOB.scratch(job.id) + path, data);
  const { length } = await plan({ ...workspace, scratch: { ...workspace.scratch, write }, onProgress }, partBytes);
  assert.equal(parts.length, length);
  return parts;
}

async function perform(order: StepRequest, workspace: Workspace): Promise<StepResults[Step['kind']]> {
  const { job, step } = order;
  if (step.kind === 'plan') return { parts: await planParts(order, workspace, step.partBytes) };
  if (step.kind === 'part') return { counts: await convertPart(workspace, step.part) };
  const manifest = await assemble(workspace, job.createdAt.slice(0, 10));
  return { state: isWhole(manifest) ? 'succeeded' : 'partial', counts: manifest.counts };
}

export default async function run(order: StepRequest): Promise<Reply> {
  const { job, step } = order;
  const keys: string[] = [];
  const sinkAt = (prefix: string): Sink => ({
    write(path, data) {
      keys.push(prefix + path);
      return store.stage(prefix + path, data);
    },
  });
  const output = new StepOutput(job, stepName(step), sinkAt(''));
  const workspace: Workspace = {
    inputs: job.inputs.map((input) => inputSource(store, input)),
    options: optionsOf(job),
    scratch: { ...sinkAt(JOB.scratch(job.id)), read: (path) => store.read(JOB.scratch(job.id) + path, 0, TO_THE_END) },
    result: output,
  };
  try {
    const result = await perform(order, workspace);
    await output.finish(store, 'parts' in result ? result.parts.length : undefined);
    return { result, keys };
  } catch (error) {
    return { error, code: error instanceof UnreelError ? error.code : null };
  } finally {
    await output.close();
  }
}

function asReply(error: unknown): Reply<never> {
  // A full temporary folder is a transient error, like a full store.
  const known = hasCode(error, 'ENOSPC') ? storeFull(error) : error;
  return { error: known, code: known instanceof UnreelError ? known.code : null };
}

export async function collect(order: Merge): Promise<Reply<Merged>> {
  const { merge } = await import('../../libs/jobs/collections/merge.ts');
  return merge(store, order).catch(asReply);
}

export async function planOcr(order: PlanOrder): Promise<Reply<{ result: Round }>> {
  const { planRound } = await import('../../libs/jobs/collections/ocr/steps.ts');
  return planRound(store, order).then((result) => ({ result }), asReply);
}

export async function readOcr(order: ReadOrder): Promise<Reply<{ result: OcrTotals }>> {
  const { readPart } = await import('../../libs/jobs/collections/ocr/steps.ts');
  return readPart(store, order).then((result) => ({ result }), asReply);
}
