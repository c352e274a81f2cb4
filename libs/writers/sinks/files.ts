// Outputs that are single files. One that was cut short would pass for a whole one, so each gets its name last.
import { createWriteStream, statSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Chunks } from '../../model/bytes/chunks.ts';
import { flush } from '../../model/bytes/flush.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import {
  type Destination,
  draftName,
  outputRefused,
  protectArchives,
  protectInputs,
  realPath,
  removeDrafts,
} from './destination.ts';

export const WRITE_BUFFER_BYTES = 1 << 20;

/** Throws if the file may not be written. Call it before long work, so that a refusal comes at once. */
export function checkFile(destination: Destination): void {
  const { out, overwrite } = destination;
  protectArchives(out);
  const existing = statSync(out, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isFile()) throw outputRefused(`${out} is not a file. Name the file to write.`);
  protectInputs([out], destination);
  if (!overwrite) throw outputRefused(`${out} exists already. Use --overwrite to replace it.`);
}

export interface Draft {
  path: string;
  /** Gives the draft the output's name. */
  commit(): Promise<void>;
  discard(): Promise<void>;
}

export async function startDraft(destination: Destination): Promise<Draft> {
  checkFile(destination);
  const target = realPath(destination.out);
  const path = join(dirname(target), draftName(target));
  await mkdir(dirname(target), { recursive: true });
  return {
    path,
    async commit() {
      // Something may have taken the name while the draft was being written.
      checkFile(destination);
      // The earlier file must not be lost to a power cut while the new one is still in memory.
      if (destination.overwrite) await flush(path);
      await rename(path, target);
      if (destination.overwrite) removeDrafts(dirname(target), target);
    },
    discard: () => rm(path, { force: true }).catch(() => {}),
  };
}

/** `fill` writes the file at the path that it is given. */
export async function withDraft<Outcome>(
  destination: Destination,
  fill: (path: string) => Promise<Outcome>,
): Promise<Outcome> {
  const draft = await startDraft(destination);
  try {
    const outcome = await fill(draft.path);
    await draft.commit();
    return outcome;
  } finally {
    await draft.discard();
  }
}

/** None of the files gets its name until all are written. */
export async function writeFiles(
  files: { path: string; bytes: Chunks }[],
  destination: Omit<Destination, 'out'>,
): Promise<void> {
  for (const { path } of files) checkFile({ ...destination, out: path });
  const drafts: Draft[] = [];
  let current = '';
  try {
    for (const { path, bytes } of files) {
      current = path;
      const draft = await startDraft({ ...destination, out: path });
      drafts.push(draft);
      await pipeline(bytes, createWriteStream(draft.path, { highWaterMark: WRITE_BUFFER_BYTES }));
    }
    for (const draft of drafts) await draft.commit();
  } catch (cause) {
    for (const draft of drafts) await draft.discard();
    if (cause instanceof UnreelError) throw cause;
    throw new UnreelError('unwritable-output', `Cannot write ${current}: ${(cause as Error).message}`, { cause });
  }
}
