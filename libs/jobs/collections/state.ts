// One version of a collection, read as a result. Only its indexes and the files that were made from several readings
// are the collection's own: every other file is one of a job's result.
import { json, text } from 'node:stream/consumers';
import type { Summed } from '../../codecs/zip/layout.ts';
import type { CollectionManifest } from '../../collection/format.ts';
import type { StorageReader } from '../../collection/storage.ts';
import { fromCopy, type Spool } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { MANIFEST_PATH } from '../../model/result/format.ts';
import type { StoredFile } from '../jobs.ts';
import { COLLECTION, type Head } from '../membership/layout.ts';
import { readRecord } from '../records.ts';
import { archiveOf, type Extent, extentOf, type Run } from '../result/archive.ts';
import { onDemand, rangeOf } from '../result/ranges.ts';
import type { Results } from '../result/results.ts';
import { isKey, type Store } from '../store/store.ts';
import { type Block, type Location, Locations, locationsIn } from './locations.ts';
import { fileOf, type Piece } from './shared-file.ts';

/** Beside the indexes: the locations of all other files, and their blocks. */
export const LOCATIONS = 'locations.tsv';
export const BLOCKS = 'blocks.ndjson';

export interface StateRecord {
  /** The manifest, the indexes and the authority files, in the order of the archive. */
  own: Summed[];
  /** By path: of those files, and of `LOCATIONS` and `BLOCKS`. */
  pieces: Record<string, Piece[]>;
}

/** What release 1.1.0 stored beside a whole copy of each file. */
interface Version1Record {
  own: Summed[];
  blocks: [first: string, start: number, end: number, extent: Extent][];
}

export const atJob = (job: string, path: string): string => `jobs/${job}/${path}`;
export const atComposed = (name: string): string => `composed/${name}`;
/** The job whose result has the bytes, if one has. */
export const jobAt = (at: string): string | undefined => (at.startsWith('jobs/') ? at.split('/')[1] : undefined);

const noSuchFile = (): UnreelError => new UnreelError('not-found', 'The collection has no such file.');

export const versionGone = (): UnreelError =>
  new UnreelError('version-gone', 'The collection has changed, and that version is no longer kept. Start again.');

export async function fileAt(store: Store, results: Results, id: string, at: string): Promise<StoredFile> {
  const [kind, name = '', ...path] = at.split('/');
  if (kind === 'jobs') return results.file(name, path.join('/'));
  const key = COLLECTION.composedFile(id, name);
  const found = isKey(key) && (await store.stat(key));
  if (!found) throw noSuchFile();
  return rangeOf(store, key, 0, found.size);
}

export class State implements StorageReader {
  readonly head: Head;
  readonly #store: Store;
  readonly #results: Results;
  readonly #id: string;
  #record?: StateRecord;
  #locations?: Locations;

  /** `id` is the collection's. */
  constructor(store: Store, results: Results, id: string, head: Head) {
    [this.#store, this.#results, this.#id, this.head] = [store, results, id, head];
  }

  async record(): Promise<StateRecord> {
    const { format, state } = this.head;
    const key = COLLECTION.stateRecord(this.#id, state);
    this.#record ??= (await (format ? readRecord<StateRecord>(this.#store, key) : this.#ofVersion1())) ?? undefined;
    if (!this.#record) throw versionGone();
    return this.#record;
  }

  async #ofVersion1(): Promise<StateRecord | null> {
    const prefix = COLLECTION.state(this.#id, this.head.state);
    const stored = await readRecord<Version1Record>(this.#store, `${prefix}places.json`);
    if (!stored) return null;
    const whole = (name: string, size: number): Piece[] => [
      [prefix.slice(COLLECTION.all(this.#id).length) + name, 0, size, size],
    ];
    const pieces = Object.fromEntries(stored.own.map(({ path, size }) => [path, whole(path, size)]));
    const blocks = stored.blocks.map(([first, start, end, extent]): Block => [first, end - start, extent]);
    this.#locations = new Locations(this.#fileOf(whole('places.tsv', stored.blocks.at(-1)?.[2] ?? 0)), blocks);
    return { own: stored.own, pieces };
  }

  #fileOf(pieces: Piece[] = []): StoredFile {
    return fileOf(this.#store, COLLECTION.all(this.#id), pieces);
  }

  async blocksText(): Promise<string> {
    return text(this.#fileOf((await this.record()).pieces[BLOCKS]).read());
  }

  async locations(): Promise<Locations> {
    const { pieces } = await this.record();
    if (this.#locations) return this.#locations;
    const blocks = (await this.blocksText()).split('\n').flatMap((line) => (line ? [JSON.parse(line) as Block] : []));
    this.#locations = new Locations(this.#fileOf(pieces[LOCATIONS]), blocks);
    return this.#locations;
  }

  async locate(path: string): Promise<Location> {
    const location = await (await this.locations()).find(path);
    if (!location) throw noSuchFile();
    return location;
  }

  async file(path: string): Promise<StoredFile> {
    const { own, pieces } = await this.record();
    if (own.some((file) => file.path === path)) return this.#fileOf(pieces[path]);
    return fileAt(this.#store, this.#results, this.#id, (await this.locate(path)).at);
  }

  async *read(path: string, start = 0, end?: number): AsyncGenerator<Uint8Array> {
    const file = await this.file(path);
    yield* file.read(start, end ?? file.size);
  }

  async manifest(): Promise<CollectionManifest> {
    return (await json(this.read(MANIFEST_PATH))) as CollectionManifest;
  }

  async archive(): Promise<StoredFile> {
    const [{ own }, { blocks, starts, file }] = [await this.record(), await this.locations()];
    const first: Run = {
      ...extentOf(own, 0),
      files: async () => own.map((each) => ({ ...each, content: onDemand(each.size, () => this.file(each.path)) })),
    };
    const laidOut = (lines?: Spool): StoredFile => {
      const runs = blocks.map(([, length, extent], index): Run => {
        const start = starts[index] as number;
        const files: Run['files'] = async () =>
          locationsIn(lines ? await text(lines.read(start, start + length)) : '').map((each) => ({
            ...each,
            content: onDemand(each.size, () => fileAt(this.#store, this.#results, this.#id, each.at)),
          }));
        return { ...extent, files };
      });
      return archiveOf([first, ...runs], new Date(this.head.updatedAt));
    };
    // A long download may outlast this version, so what is its own comes first, or is copied aside.
    const read: StoredFile['read'] = (start, end) => fromCopy(file.read(), (copy) => laidOut(copy).read(start, end));
    return { size: laidOut().size, read };
  }
}
