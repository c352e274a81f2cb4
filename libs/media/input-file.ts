import { createHash } from 'node:crypto';
import { tapped } from '../model/bytes/chunks.ts';
import type { Source, StreamSource } from '../model/bytes/ports.ts';
import { type Origin, type Span, spansOf } from '../model/bytes/span.ts';
import type { Account } from '../model/ledger.ts';
import type { Seekable } from './ranges.ts';

/** A file to be read: an input, or a file inside one. */
export interface InputFile {
  /** Includes the path of the archive or disc that holds it. */
  path: string;
  /** On a disc with Joliet or Rock Ridge names: its path by ISO 9660's own, which an index may give instead. */
  shortPath?: string;
  origin: Origin;
  /** Reads its start without consuming it. May be called any number of times before `read`. */
  peek(): AsyncIterable<Span>;
  /** Reads all of it. May be called once. */
  read(): AsyncIterable<Span>;
  /** Set if it can be read at any offset without being copied first. */
  source?: Seekable;
  /** If it was joined from pieces: where each begins, as far as it has been read. */
  pieces?: number[];
  /** On a disc image: the address of its first byte. */
  address?: number;
  /** The disc image ends before this file does. */
  isCut?: boolean;
  /** Why it cannot be unpacked; `read` then gives its packed bytes. */
  unsupported?: string;
  /** Bytes such as a boot sector, whose presence is normal. They are kept as an extra unless they hold documents. */
  isExpected?: boolean;
  /** Set by a reader of whole files that recognises it. */
  kind?: string;
}

/** Passes `chunks` on, and notes their size and SHA-256 in `account`. */
export async function* measured(chunks: AsyncIterable<Uint8Array>, account: Account): AsyncGenerator<Uint8Array> {
  const sha256 = createHash('sha256');
  yield* tapped(chunks, (chunk, end) => {
    sha256.update(chunk);
    account.size = Math.max(account.size, end);
  });
  account.sha256 = sha256.digest('hex');
}

/** The same for a file inside an input. */
export async function* measuredSpans(spans: AsyncIterable<Span>, account: Account): AsyncGenerator<Span> {
  const sha256 = createHash('sha256');
  let size = 0;
  for await (const span of spans) {
    sha256.update(span.data);
    size += span.data.length;
    yield span;
  }
  Object.assign(account, { size, sha256: sha256.digest('hex') });
}

const FIRST_PEEK_BYTES = 64 << 10;

/** Reads in growing ranges, since a peek seldom needs more than the first. */
export async function* inSteps(source: Seekable): AsyncGenerator<Uint8Array> {
  for (let start = 0, end = FIRST_PEEK_BYTES; start < source.size; start = end, end *= 4) {
    yield* source.read(start, Math.min(end, source.size));
  }
}

export function sourceFile(source: Source, origin: Origin, account: Account): InputFile {
  account.size = source.size;
  return {
    path: source.name,
    origin,
    source,
    peek: () => spansOf(inSteps(source), origin),
    read: () => spansOf(measured(source.read(0, source.size), account), origin),
  };
}

/** A stream cannot be opened twice, so what was peeked at is remembered until it is read. */
export function streamFile({ name, stream }: StreamSource, origin: Origin, account: Account): InputFile {
  const spans = spansOf(measured(stream, account), origin);
  const peeked: Span[] = [];
  return {
    path: name,
    origin,
    async *peek() {
      yield* peeked;
      for (let next = await spans.next(); !next.done; next = await spans.next()) {
        peeked.push(next.value);
        yield next.value;
      }
    },
    async *read() {
      yield* peeked.splice(0);
      yield* spans;
    },
  };
}
