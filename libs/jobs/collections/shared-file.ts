// An index of a collection in the store is a list of pieces of objects. A version stores only the bytes that are new,
// and points into the objects of earlier versions for the rest.
import { joined } from '../../media/ranges.ts';
import { asBuffer } from '../../model/bytes/span.ts';
import { Spool } from '../../model/bytes/spool.ts';
import type { StoredFile } from '../jobs.ts';
import { rangeOf } from '../result/ranges.ts';
import type { Store } from '../store/store.ts';

/** `key` is below the collection's own prefix. */
export type Piece = [key: string, start: number, length: number, objectSize: number];

/** New bytes take in a neighbouring piece that is shorter than this, which limits the number of pieces. */
const SHORTEST_PIECE = 16 << 10;
/** A large file has longer pieces, so that it has about this many at most. */
const MOST_PIECES = 4000;
/** An object of which less than this is still used is given up, so that it can be deleted. */
const LEAST_SHARE_USED = 0.5;
/** A line that is shorter than this is too common to tell where it was. */
const SHORTEST_LINE = 32;
const SHORTEST_MATCH = 1024;
const NEWLINE = 0x0a;

export const fileOf = (store: Store, prefix: string, pieces: Piece[]): StoredFile =>
  joined(pieces.map(([key, start, length]) => rangeOf(store, prefix + key, start, length)));

const lineEnd = (text: Buffer, start: number): number => text.indexOf(NEWLINE, start) + 1 || text.length;

/** The long stretches of `next` that `earlier` has too, in order. Each starts at a line. */
export function* commonStretches(
  earlier: Buffer,
  next: Buffer,
): Generator<{ at: number; from: number; length: number }> {
  if (earlier.equals(next)) return yield { at: 0, from: 0, length: next.length };
  const starts = new Map<string, number>();
  for (let start = 0, end = 0; start < earlier.length; start = end) {
    end = lineEnd(earlier, start);
    if (end - start >= SHORTEST_LINE) starts.set(earlier.toString('latin1', start, end), start);
  }
  for (let at = 0; at < next.length; ) {
    const from = starts.get(next.toString('latin1', at, lineEnd(next, at)));
    let length = 0;
    while (from !== undefined && at + length < next.length) {
      const end = lineEnd(next, at + length);
      if (!next.subarray(at + length, end).equals(earlier.subarray(from + length, from + end - at))) break;
      length = end - at;
    }
    if (from !== undefined && length >= SHORTEST_MATCH) yield { at, from, length };
    at = Math.max(at + length, lineEnd(next, at));
  }
}

/** Bytes of an object, or of the spool if it has no key. */
interface Stretch {
  key?: string;
  start: number;
  length: number;
  objectSize: number;
}

export class SharedFileWriter {
  readonly #stretches: Stretch[] = [];
  #spool?: Spool;

  async append(data: Uint8Array): Promise<void> {
    this.#spool ??= await Spool.create();
    this.#add({ start: this.#spool.size, length: data.length, objectSize: 0 });
    await this.#spool.append(data);
  }

  /** Adds a range of an earlier file without reading it. */
  share(pieces: Piece[], start: number, length: number): void {
    let offset = 0;
    for (const [key, pieceStart, pieceLength, objectSize] of pieces) {
      const [from, to] = [Math.max(start, offset), Math.min(start + length, offset + pieceLength)];
      if (from < to) this.#add({ key, start: pieceStart + from - offset, length: to - from, objectSize });
      offset += pieceLength;
      if (offset >= start + length) return;
    }
  }

  /** Adds `data`, sharing what it has in common with the bytes of an earlier file from `start` on. */
  async appendLike(data: Uint8Array, pieces: Piece[], start: number, earlier: Uint8Array): Promise<void> {
    let done = 0;
    for (const { at, from, length } of commonStretches(asBuffer(earlier), asBuffer(data))) {
      if (at > done) await this.append(data.subarray(done, at));
      this.share(pieces, start + from, length);
      done = at + length;
    }
    if (done < data.length) await this.append(data.subarray(done));
  }

  #add(stretch: Stretch): void {
    const last = this.#stretches.at(-1);
    if (last && last.key === stretch.key && last.start + last.length === stretch.start) last.length += stretch.length;
    else if (stretch.length > 0) this.#stretches.push(stretch);
  }

  /** Which stretches go into the new object. */
  #toStore(): boolean[] {
    const stretches = this.#stretches;
    const used = new Map<string | undefined, number>();
    for (const { key, length } of stretches) used.set(key, (used.get(key) ?? 0) + length);
    const size = [...used.values()].reduce((sum, length) => sum + length, 0);
    const shortest = Math.max(SHORTEST_PIECE, (2 * size) / MOST_PIECES);
    const isNew = stretches.map(
      ({ key, objectSize }) => !key || (used.get(key) as number) < LEAST_SHARE_USED * objectSize,
    );
    return stretches.map(({ length }, at) =>
      Boolean(isNew[at] || (length < shortest && (isNew[at - 1] || isNew[at + 1]))),
    );
  }

  /** Stores one object under `key`, if anything is new. `stage` takes its bytes. */
  async finish(
    store: Store,
    prefix: string,
    key: string,
    stage: (key: string, data: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<Piece[]> {
    const toStore = this.#toStore();
    const stored = this.#stretches.filter((_, at) => toStore[at]);
    const objectSize = stored.reduce((sum, { length }) => sum + length, 0);
    const spool = this.#spool;
    async function* bytes(): AsyncGenerator<Uint8Array> {
      for (const { key: from, start, length } of stored) {
        yield* from
          ? rangeOf(store, prefix + from, start, length).read(0, length)
          : (spool as Spool).read(start, start + length);
      }
    }
    if (objectSize > 0) await stage(prefix + key, bytes());

    const pieces: Piece[] = [];
    let written = 0;
    for (const [at, stretch] of this.#stretches.entries()) {
      if (!toStore[at]) pieces.push([stretch.key as string, stretch.start, stretch.length, stretch.objectSize]);
      else if (toStore[at - 1]) (pieces.at(-1) as Piece)[2] += stretch.length;
      else pieces.push([key, written, stretch.length, objectSize]);
      if (toStore[at]) written += stretch.length;
    }
    return pieces;
  }

  async close(): Promise<void> {
    await this.#spool?.close();
  }
}
