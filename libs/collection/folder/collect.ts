import { createWriteStream, rmdirSync, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { resolveOptions } from '../../convert/options.ts';
import { sourcesOf } from '../../media/files.ts';
import { allOf } from '../../model/bytes/chunks.ts';
import type { Input, Source, StreamSource } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { type CollectionManifest, VOLUMES, WORK_FOLDER } from '../format.ts';
import { lock } from './lock.ts';
import { collectionAt } from './open.ts';
import type { CollectOptions } from './options.ts';
import { Run } from './run.ts';
import { type Item, itemsAt, withCompanions } from './shelf.ts';
import { STAGED } from './staging.ts';

const PIPED = `${WORK_FOLDER}/piped`;

/** What can be read only once, or is no file, is written to one first. */
async function spooled(
  root: string,
  source: Source | StreamSource,
  index: number,
  signal?: AbortSignal,
): Promise<Item> {
  const path = join(root, PIPED, String(index));
  await mkdir(join(root, PIPED), { recursive: true });
  await pipeline(allOf(source), createWriteStream(path), { signal });
  return { name: source.name, path, holds: 'medium' };
}

/**
 * Starts the collection in the folder `out`, or adds to it. Damage does not throw: see `isComplete`. Whenever it is
 * stopped, running it again goes on from there.
 */
export async function collect(
  inputs: Input | readonly Input[],
  out: string,
  given: CollectOptions = {},
): Promise<CollectionManifest> {
  resolveOptions(given);
  await collectionAt(out);
  const found: Item[][] = [];
  const streams: (Source | StreamSource)[] = [];
  for (const input of [inputs].flat()) {
    const info = typeof input === 'string' && statSync(input, { throwIfNoEntry: false });
    if (info && (info.isFile() || info.isDirectory())) found.push(await itemsAt(input as string, out));
    else streams.push(...(await sourcesOf([input])));
  }
  const items = found.length > 1 ? await withCompanions(found.flat()) : found.flat();

  const held = await lock(join(out, WORK_FOLDER), given.signal, given.onWait);
  try {
    const run = new Run(out, held, given);
    await run.start();
    for (const item of items) await run.add(item);
    for (const [index, source] of streams.entries()) await run.add(await spooled(out, source, index, given.signal));
    const manifest = await run.finish();
    if (manifest.counts.documents > 0) return manifest;
    throw new UnreelError('unrecognised-input', 'No patent document was found. unreel inspect says what a file holds.');
  } finally {
    await rm(join(out, PIPED), { recursive: true, force: true });
    held.release();
    for (const folder of [VOLUMES, STAGED, WORK_FOLDER]) removeIfEmpty(join(out, folder));
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // Something waits in it, or another run has come.
  }
}
