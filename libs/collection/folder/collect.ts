import { createWriteStream, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { resolveOptions } from '../../convert/options.ts';
import { sourcesOf } from '../../media/files.ts';
import { allOf } from '../../model/bytes/chunks.ts';
import type { Input, Source, StreamSource } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { type CollectionManifest, WORK_FOLDER } from '../format.ts';
import { type Workplace, withLock } from './lock.ts';
import { collectionAt, existingCollectionAt } from './open.ts';
import type { CollectOptions } from './options.ts';
import { Run } from './run.ts';
import { Session } from './session.ts';
import { type Item, itemsAt, withCompanions } from './shelf.ts';

const PIPED = `${WORK_FOLDER}/piped`;

/** What can be read only once, or is no file, is written to one first. */
async function spooled({ pathOf, signal }: Workplace, source: Source | StreamSource, index: number): Promise<Item> {
  const path = pathOf(`${PIPED}/${index}`);
  await mkdir(pathOf(PIPED), { recursive: true });
  await pipeline(allOf(source), createWriteStream(path), { signal });
  return { name: source.name, path, holds: 'medium', isNamed: true };
}

/**
 * Starts the collection in the folder `out`, or adds to it. With no input, it checks every stored file and repairs what
 * it can. Damage does not throw: see `verdictOf`. Whenever it is stopped, running it again goes on from there.
 */
export async function collect(
  inputs: Input | readonly Input[],
  out: string,
  given: CollectOptions = {},
): Promise<CollectionManifest> {
  resolveOptions(given);
  const all = [inputs].flat();
  await (all.length > 0 ? collectionAt(out) : existingCollectionAt(out));
  const found: Item[][] = [];
  const paths: string[] = [];
  const streams: (Source | StreamSource)[] = [];
  for (const input of all) {
    const info = typeof input === 'string' && statSync(input, { throwIfNoEntry: false });
    if (info && (info.isFile() || info.isDirectory())) {
      found.push(await itemsAt(input as string, out));
      paths.push(input as string);
    } else streams.push(...(await sourcesOf([input])));
  }
  const items = found.length > 1 ? await withCompanions(found.flat()) : found.flat();

  const manifest = await withLock(out, given, async (place) => {
    try {
      const run = new Run(await Session.open(place, given), given);
      await run.start(paths);
      for (const item of items) await run.add(item);
      for (const [index, source] of streams.entries()) await run.add(await spooled(place, source, index));
      return await run.finish(all.length === 0);
    } finally {
      await rm(place.pathOf(PIPED), { recursive: true, force: true });
    }
  });
  if (manifest.inputs.some(({ counts }) => counts.documents > 0)) return manifest;
  throw new UnreelError('unrecognised-input', 'No patent document was found. unreel inspect says what a file holds.');
}
