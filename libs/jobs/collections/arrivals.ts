// Jobs as a collection takes them in.
import { json } from 'node:stream/consumers';
import type { Summed } from '../../codecs/zip/layout.ts';
import { allFilesOf } from '../../collection/entries.ts';
import { discsIn, folderChecksum } from '../../collection/given/contents.ts';
import type { GivenInput } from '../../collection/given/copies.ts';
import type { Arrival } from '../../collection/storage.ts';
import type { Source } from '../../model/bytes/ports.ts';
import { type DocumentRecord, INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import type { Results } from '../result/results.ts';
import { notStored } from '../store/store.ts';
import { addressOf } from './locations.ts';
import { atJob } from './state.ts';

export const manifestOfJob = async (results: Results, job: string): Promise<Manifest> =>
  (await json((await results.file(job, MANIFEST_PATH)).read())) as Manifest;

export async function arrivalOf(results: Results, job: string): Promise<Arrival> {
  const manifest = await manifestOfJob(results, job);
  const index = await results.file(job, INDEX_PATH);
  const next = async (steps: AsyncGenerator<Map<string, Summed>>): Promise<Map<string, Summed>> =>
    (await steps.next()).value ?? Promise.reject(notStored());
  const kept = await next(results.sums(job));
  /** Only the steps that the latest entries come from, as a job may have millions of files. */
  let recent: Map<string, Summed>[] = [];
  const sumsOf = (path: string): Summed | undefined =>
    kept.get(path) ?? recent.findLast((step) => step.has(path))?.get(path);
  async function* entries(): AsyncGenerator<DocumentRecord[]> {
    const steps = results.sums(job);
    for await (const batch of parseIndex(index.read())) {
      recent = recent.slice(-1);
      for (const { path } of batch.flatMap(allFilesOf)) while (!sumsOf(path)) recent.push(await next(steps));
      yield batch;
    }
    recent = [];
  }
  return { manifest, entries, at: (path) => addressOf(atJob(job, path), sumsOf(path) as Summed) };
}

/** `sources` are in the order of the manifest's inputs. */
export function inputsOf(arrival: Arrival, sources: Source[]): GivenInput[] {
  const files = arrival.manifest.inputs.map(({ name, sha256 }, at) => ({
    name,
    sha256,
    sources: sources.slice(at, at + 1),
    isDisc: false,
  }));
  const discs = discsIn(arrival).map(({ name, inputs }) => {
    const names = new Set(inputs);
    const own = files.filter((file) => names.has(file.name));
    const sha256 = folderChecksum(own.map((file) => file.sha256));
    return { name, sha256, sources: own.flatMap((file) => file.sources), isDisc: true };
  });
  return [...files, ...discs];
}
