// Prepares the next version of a collection in the store. It leaves a job's files where they are, and notes which path
// each now has.
import { hash } from 'node:crypto';
import type { Summed } from '../../codecs/zip/layout.ts';
import { allFilesOf } from '../../collection/entries.ts';
import type { CollectedFile, CollectionManifest } from '../../collection/format.ts';
import { convertMedia } from '../../collection/given/conversion.ts';
import { isAsListed } from '../../collection/merge/indexes.ts';
import { type Arrival, type Disc, type Earlier, readIfThere, type Storage } from '../../collection/storage.ts';
import { chunksOf } from '../../model/bytes/chunks.ts';
import type { Sink, Source } from '../../model/bytes/ports.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { INDEX_PATH, MANIFEST_PATH } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { manifestText } from '../../model/result/seal.ts';
import type { Sorter } from '../../model/sort/sorter.ts';
import { JOB } from '../layout.ts';
import { COLLECTION } from '../membership/layout.ts';
import { encodeRecord, type JobRecord, readRecord } from '../records.ts';
import { extentOf } from '../result/archive.ts';
import { sum, summing } from '../result/output.ts';
import { rangeOf } from '../result/ranges.ts';
import type { Results } from '../result/results.ts';
import { inputSource } from '../segments.ts';
import { notStored, nullIfMissing, type Store } from '../store/store.ts';
import { addressOf, type Location, locationIn, locationLine, writeLocations } from './locations.ts';
import { SharedFileWriter } from './shared-file.ts';
import { atComposed, BLOCKS, fileAt, jobAt, LOCATIONS, type State, type StateRecord } from './state.ts';

/** The `at` of a file that is so far only in this merge's temporary file. */
const SPOOLED = /^spool\/(\d+)-(\d+)$/;
const isAddress = (location: string): boolean => location.includes('\t');

/** Release 1.1.0 kept no copy of a volume, but noted which input of which job it was. */
interface VolumeRecord {
  job: string;
  input: number;
}

export class StoreStorage implements Storage {
  /** What has to be committed before the head is written. */
  readonly keys: string[] = [];
  /** The jobs' results that this merge was given. */
  readonly arrivals: Arrival[] = [];
  /** How many removals the collection has seen. After each, it shares no index with its earlier versions. */
  removals: number;
  readonly #store: Store;
  readonly #results: Results;
  readonly #id: string;
  readonly #current: State | null;
  readonly #changes: Sorter;
  readonly #files = new Map<string, SharedFileWriter>();
  readonly #own = new Map<string, Summed>();
  /** By checksum: the files of jobs that are being converted again with others. */
  readonly #inJobs = new Map<string, string>();
  #spool?: Spool;
  #spooling: Promise<unknown> = Promise.resolve();

  /** `id` is the collection's. */
  constructor(store: Store, results: Results, id: string, current: State | null, changes: Sorter) {
    [this.#store, this.#results, this.#id, this.#current, this.#changes] = [store, results, id, current, changes];
    this.removals = current?.head.removals ?? 0;
  }

  async *read(location: string, start = 0, end?: number): AsyncGenerator<Uint8Array> {
    const [, from, to] = SPOOLED.exec(location) ?? [];
    if (from && this.#spool)
      return yield* this.#spool.read(+from + start, end === undefined ? Number(to) : +from + end);
    const file = isAddress(location)
      ? await fileAt(this.#store, this.#results, this.#id, locationIn(locationLine('', location)).at)
      : await this.#current?.file(location);
    if (!file) throw notStored();
    yield* file.read(start, end ?? file.size);
  }

  seemsSound(): boolean {
    return true;
  }

  async append(path: string, data: Uint8Array, earlier?: Earlier): Promise<void> {
    const sums = this.#own.get(path) ?? { path, size: 0, crc: 0 };
    this.#own.set(path, sums);
    await this.#write(path, sum(sums, data), earlier);
  }

  #writerOf(path: string): SharedFileWriter {
    const writer = this.#files.get(path) ?? new SharedFileWriter();
    this.#files.set(path, writer);
    return writer;
  }

  async #shareable(): Promise<StateRecord['pieces'] | undefined> {
    const current = this.#current;
    const canShare = current?.head.format && this.removals === (current.head.removals ?? 0);
    return canShare ? (await current.record()).pieces : undefined;
  }

  async #write(path: string, data: Uint8Array, earlier?: Earlier): Promise<void> {
    const pieces = earlier && (await this.#shareable())?.[earlier.path];
    const writer = this.#writerOf(path);
    await (pieces ? writer.appendLike(data, pieces, earlier.start, earlier.data) : writer.append(data));
  }

  keep = (data: Uint8Array | AsyncIterable<Uint8Array>): Promise<string> => {
    // A conversion writes several files at once.
    const kept = this.#spooling.then(async () => {
      this.#spool ??= await Spool.create();
      const start = this.#spool.size;
      for await (const chunk of chunksOf(data)) await this.#spool.append(chunk);
      return `spool/${start}-${this.#spool.size}`;
    });
    this.#spooling = kept.catch(() => {});
    return kept;
  };

  async convert(sources: Source[], options: Options, discs?: Disc[]): Promise<Arrival> {
    const sizes = new Set(sources.map(({ size }) => size));
    for (const { manifest, entries, at } of this.arrivals) {
      if (!manifest.inputs.some(({ size }) => sizes.has(size))) continue;
      for await (const batch of entries()) {
        for (const { sha256, path } of batch.flatMap(allFilesOf)) this.#inJobs.set(sha256, at(path));
      }
    }
    const written = new Map<string, string>();
    const sink: Sink = { write: async (path, data) => void written.set(path, await this.keep(data)) };
    const manifest = await convertMedia(sources, { out: sink, sink }, { ...options, threads: 1 });
    const at = (path: string): string => written.get(path) as string;
    return { manifest, discs, at, entries: () => parseIndex(this.read(at(INDEX_PATH))) };
  }

  readonly copies: Storage['copies'] = {
    get: async (name) => {
      const store = this.#store;
      const key = COLLECTION.copy(this.#id, name);
      const found = await store.stat(key);
      if (found) return { name, ...rangeOf(store, key, 0, found.size) };
      const volume = await readRecord<VolumeRecord>(store, COLLECTION.volume(this.#id, name));
      const input = volume && (await readRecord<JobRecord>(store, JOB.request(volume.job)))?.inputs[volume.input];
      return input ? inputSource(store, input) : undefined;
    },
    // Its job may have been deleted meanwhile.
    put: async (name, data) =>
      void (await this.#store
        .write(COLLECTION.copy(this.#id, name), Array.isArray(data) ? Buffer.concat(data) : data)
        .catch(nullIfMissing)),
    delete: async (name) => {
      for (const key of [COLLECTION.copy(this.#id, name), COLLECTION.volume(this.#id, name)])
        await this.#store.remove(key);
    },
  };

  async place(before: CollectedFile[], after: CollectedFile[]): Promise<void> {
    const sources = new Map(after.map((file) => [file.path, { ...file }]));
    for (const file of after) file.at = undefined;
    const gone = [...new Set(before.map(({ path }) => path))].filter((path) => !sources.has(path));
    const lines = gone.map((path) => locationLine(path));
    for (const { path, at = path, sha256 } of sources.values()) {
      const from = SPOOLED.test(at) ? await this.#storeUnlessHeld(at, sha256, before) : at;
      if (from !== path) lines.push(locationLine(path, isAddress(from) ? from : await this.#addressOf(from)));
    }
    await this.#changes.add(lines);
  }

  async #storeUnlessHeld(at: string, sha256: string, before: CollectedFile[]): Promise<string> {
    const held = before.find((file) => file.sha256 === sha256);
    if (held && (await isAsListed(this, held))) return held.path;
    return this.#inJobs.get(sha256) ?? this.#storeComposed(sha256, () => this.read(at));
  }

  /** Its name tells the removals before it, so that what a removal clears away is never written again. */
  async #storeComposed(sha256: string, read: () => AsyncIterable<Uint8Array>): Promise<string> {
    const name = this.removals > 0 ? `${sha256}.${this.removals}` : sha256;
    const sums = { path: '', size: 0, crc: 0 };
    await this.#stage(COLLECTION.composedFile(this.#id, name), summing(sums, read()));
    return addressOf(atComposed(name), sums);
  }

  async #addressOf(path: string): Promise<string> {
    const location = await (this.#current?.locate(path) ?? Promise.reject(notStored()));
    return addressOf(location.at, location);
  }

  /** The collection takes over the files that it still needs of the `released` jobs, whose results can then go. */
  async finish(state: string, manifest: CollectionManifest, released: ReadonlySet<string>): Promise<void> {
    const current = this.#current;
    const pieces = await this.#shareable();
    const like = (path: string, data: Uint8Array | undefined): Earlier | undefined => data && { path, start: 0, data };
    await this.append(
      MANIFEST_PATH,
      Buffer.from(manifestText(manifest)),
      like(MANIFEST_PATH, pieces && (await readIfThere(this, MANIFEST_PATH))),
    );

    const relocate = async (location: Location): Promise<string> => {
      const address = addressOf(location.at, location);
      const data = released.has(jobAt(location.at) ?? '') && (await readIfThere(this, address));
      return data ? this.#storeComposed(hash('sha256', data), () => this.read(address)) : address;
    };
    const own = [...this.#own.values()];
    const offsets = { before: extentOf((await current?.record())?.own ?? [], 0).bytes, after: extentOf(own, 0).bytes };
    const blocks = await writeLocations(
      (await current?.locations()) ?? null,
      { lines: this.#changes.sorted(), offsets, relocate: pieces ? undefined : relocate },
      {
        append: (text, block) =>
          this.#write(
            LOCATIONS,
            Buffer.from(text),
            block && { path: LOCATIONS, start: block.start, data: Buffer.from(block.text) },
          ),
        share: (start, length) => this.#writerOf(LOCATIONS).share(pieces?.[LOCATIONS] ?? [], start, length),
      },
    );
    const blocksText = blocks.map((block) => `${JSON.stringify(block)}\n`).join('');
    await this.#write(
      BLOCKS,
      Buffer.from(blocksText),
      like(BLOCKS, pieces && Buffer.from((await current?.blocksText()) ?? '')),
    );

    const record: StateRecord = { own, pieces: {} };
    const prefix = COLLECTION.all(this.#id);
    for (const [path, writer] of this.#files) {
      const key = (COLLECTION.piecesOf(this.#id, state) + path).slice(prefix.length);
      record.pieces[path] = await writer.finish(this.#store, prefix, key, this.#stage);
    }
    await this.#stage(COLLECTION.stateRecord(this.#id, state), encodeRecord(record));
  }

  async close(): Promise<void> {
    for (const open of [...this.#files.values(), this.#spool]) await open?.close();
  }

  #stage: Sink['write'] = (key, data) => {
    this.keys.push(key);
    return this.#store.stage(key, data);
  };
}
