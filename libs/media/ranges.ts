import { type Chunks, chunksOf } from '../model/bytes/chunks.ts';
import type { Source } from '../model/bytes/ports.ts';
import { asBuffer } from '../model/bytes/span.ts';
import type { StoredFile } from '../model/result/reading.ts';

/** From `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** Bytes that can be read at any offset. `isCached` means that small reads are cheap. */
export type Seekable = Pick<Source, 'size' | 'read'> & { isCached?: boolean };

const SEARCH_BYTES = 256 << 10;
/** Fetching several small pieces at once hides an object store's latency. */
const PIECES_AHEAD = 16;
/** A larger piece is streamed when its turn comes. */
const SMALL_BYTES = 2 ** 20;

/** The bytes of a range, or as many of them as the source has. */
export async function bytesAt(source: Seekable, start: number, end: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  const last = Math.min(end, source.size);
  if (start >= 0 && start < last) for await (const chunk of source.read(start, last)) chunks.push(chunk);
  return chunks.length === 1 ? asBuffer(chunks[0] as Uint8Array) : Buffer.concat(chunks);
}

export function subrange(source: Seekable, { start, end }: Range): Seekable {
  const size = Math.max(0, Math.min(end, source.size) - start);
  return {
    size,
    isCached: source.isCached,
    async *read(from, to) {
      if (from < Math.min(to, size)) yield* source.read(start + from, start + Math.min(to, size));
    },
  };
}

/** The first offset in a range that `find` picks, or the range's end. `find` can see `reach` bytes past any offset. */
export async function search(
  source: Seekable,
  { start, end }: Range,
  reach: number,
  find: (bytes: Buffer) => number,
): Promise<number> {
  for (let at = start, step = 4096; at < end; at += step, step = Math.min(4 * step, SEARCH_BYTES)) {
    const found = find(await bytesAt(source, at, Math.min(at + step + reach, end)));
    if (found >= 0 && found < step) return at + found;
  }
  return end;
}

const ZEROS = Buffer.alloc(SEARCH_BYTES);

export function firstNonZero(bytes: Buffer): number {
  return bytes.equals(ZEROS.subarray(0, bytes.length)) ? -1 : bytes.findIndex((byte) => byte !== 0);
}

/** The parts of `whole` that none of `ranges` covers. */
export function uncovered(ranges: Range[], whole: Range): Range[] {
  const gaps: Range[] = [];
  let at = whole.start;
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    if (Math.min(start, whole.end) > at) gaps.push({ start: at, end: Math.min(start, whole.end) });
    at = Math.max(at, end);
  }
  if (whole.end > at) gaps.push({ start: at, end: whole.end });
  return gaps;
}

export function inMemory(bytes: Uint8Array): StoredFile {
  async function* read(start?: number, end?: number): AsyncGenerator<Uint8Array> {
    yield bytes.subarray(start, end);
  }
  return { size: bytes.length, read };
}

export function joined(pieces: Seekable[]): StoredFile {
  const size = pieces.reduce((sum, piece) => sum + piece.size, 0);
  async function* read(start = 0, end = size): AsyncGenerator<Uint8Array> {
    const ahead: Promise<Chunks>[] = [];
    let offset = 0;
    for (const piece of pieces) {
      const [from, to] = [Math.max(0, start - offset), Math.min(piece.size, end - offset)];
      offset += piece.size;
      if (from >= to) continue;
      const fetched =
        to - from > SMALL_BYTES ? Promise.resolve(piece.read(from, to)) : bytesAt(piece, from, to).then(chunksOf);
      // A failure is thrown when the piece is awaited. Until then it must not count as unhandled.
      fetched.catch(() => {});
      if (ahead.push(fetched) > PIECES_AHEAD) yield* (await ahead.shift()) ?? [];
    }
    for (const fetched of ahead) yield* await fetched;
  }
  return { size, read };
}
