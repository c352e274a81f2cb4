// An upload is stored as segments named by their offsets. So any process can append to it, on any store, and a worker
// reads only the segments that its part needs.
import type { Source } from '../model/bytes/ports.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { UPLOAD } from './layout.ts';
import type { JobInput } from './records.ts';
import { collect, notStored, type Store } from './store/store.ts';

const SEGMENT_BYTES = 8 * 2 ** 20;

export const tooLarge = (limit: number): UnreelError =>
  new UnreelError('upload-too-large', `The upload is larger than the limit of ${limit} bytes.`);

/** Cuts a stream into segments. If `body` throws, the bytes that arrived before are still yielded first. */
async function* inSegments(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let segment = Buffer.allocUnsafe(SEGMENT_BYTES);
  let filled = 0;
  try {
    for await (const chunk of body) {
      for (let from = 0; from < chunk.length; ) {
        const piece = chunk.subarray(from, from + SEGMENT_BYTES - filled);
        segment.set(piece, filled);
        from += piece.length;
        filled += piece.length;
        if (filled < SEGMENT_BYTES) continue;
        const full = segment;
        segment = Buffer.allocUnsafe(SEGMENT_BYTES);
        filled = 0;
        yield full;
      }
    }
  } finally {
    if (filled > 0) yield segment.subarray(0, filled);
  }
}

/** Stores one segment while it receives the next. Resolves to the new end of the upload. */
export async function appendSegments(
  store: Store,
  upload: string,
  start: number,
  body: AsyncIterable<Uint8Array>,
): Promise<number> {
  const put = async (at: number, segment: Uint8Array): Promise<void> => {
    if (await store.create(UPLOAD.segment(upload, at), segment)) return;
    throw new UnreelError('upload-conflict', `Another request has already written at offset ${at}.`);
  };
  let offset = start;
  let storing: Promise<void> | undefined;
  try {
    for await (const segment of inSegments(body)) {
      await storing;
      storing = put(offset, segment);
      // It is awaited in the next iteration; until then a failure must not count as an unhandled rejection.
      storing.catch(() => {});
      offset += segment.length;
    }
  } finally {
    await storing;
  }
  return offset;
}

/** An upload's length so far, and when it last grew. Null if nothing is stored. */
export async function lastSegment(store: Store, upload: string): Promise<{ end: number; modified: Date } | null> {
  const [key] = await collect(store.list(UPLOAD.segments(upload)), 1);
  const entry = key && (await store.stat(key));
  return entry ? { end: UPLOAD.offsetOf(key) + entry.size, modified: entry.modified } : null;
}

export function inputSource(store: Store, { name, bytes: size, upload }: JobInput): Source {
  let offsets: number[] | undefined;
  return {
    name,
    size,
    async *read(start: number, end: number): AsyncIterable<Uint8Array> {
      offsets ??= (await collect(store.list(UPLOAD.segments(upload)))).map(UPLOAD.offsetOf).reverse();
      const stop = Math.min(end, size);
      for (let at = start, index = offsets.findLastIndex((offset) => offset <= start); at < stop; index++) {
        const offset = offsets[index];
        // A missing segment must not look like the end of the input, which would be reported as a damaged tape.
        if (offset === undefined || offset > at) throw notStored();
        const segmentStop = Math.min(stop, offsets[index + 1] ?? size);
        for await (const chunk of store.read(UPLOAD.segment(upload, offset), at - offset, segmentStop - offset)) {
          at += chunk.length;
          yield chunk;
        }
      }
    },
  };
}
