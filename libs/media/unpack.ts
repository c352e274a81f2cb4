// All compressed data is unpacked through this file, which turns checksum failures into damaged documents.
import { Checksums } from '../model/bytes/checksums.ts';
import { type Origin, placeIn, type Span } from '../model/bytes/span.ts';
import { Window } from '../model/bytes/window.ts';
import type { Ledger } from '../model/ledger.ts';
import type { FormatName } from '../model/result/format-name.ts';
import type { InputFile } from './input-file.ts';
import type { Wrapper } from './wrapper.ts';

/** What an unpacker knows about the bytes that it has given since its last verdict. */
export type Verdict =
  | { is: 'sound' }
  /** Any of them may be wrong. */
  | { is: 'wrong'; detail: string }
  /** They seem sound, but bytes are missing after them. `packed` holds the bytes that could not be unpacked. */
  | { is: 'cut'; detail: string; packed?: Span[] }
  /** The rest is packed in a way that Unreel does not support, so their checksum cannot be checked either. */
  | { is: 'unsupported'; detail: string };

/** Takes from the window what it unpacks, and gives it in pieces of bounded size. */
export type Unpacker = (packed: Window) => AsyncGenerator<Buffer | Verdict>;

const MAX_PADDING_BYTES = 1 << 20;

async function* peeked(packed: InputFile, unpacker: Unpacker, origin: Origin): AsyncGenerator<Span> {
  const window = new Window(packed.peek());
  let offset = 0;
  try {
    for await (const data of unpacker(window)) {
      if ('is' in data) continue;
      yield { data, origin, offset };
      offset += data.length;
    }
  } finally {
    await window.close();
  }
}

/**
 * Unpacks as much as possible. Damage is reported and marks the documents that it may touch. Bytes that cannot be
 * unpacked are kept.
 */
async function* read(packed: InputFile, unpacker: Unpacker, origin: Origin, ledger: Ledger): AsyncGenerator<Span> {
  const checksums = origin.checksums as Checksums;
  const window = new Window(packed.read());
  const keep = (spans: AsyncIterable<Span> | Span[]): Promise<void> =>
    ledger.reject(ledger.read(spans), 'stray-bytes', 'These bytes could not be unpacked.');
  let offset = 0;
  try {
    for await (const next of unpacker(window)) {
      if (!('is' in next)) {
        ledger.limitExpansion(origin, next.length);
        yield { data: next, origin, offset };
        offset += next.length;
      } else if (next.is === 'sound') checksums.settle(offset);
      else if (next.is === 'unsupported') {
        const flaw = ledger.flaw('archive-unsupported', placeIn(origin, offset), next.detail);
        ledger.recall(checksums.settle(offset, flaw));
        await ledger.keep('rejected').end(ledger.read(window.rest()));
      } else {
        const flaw = ledger.flaw('archive-damaged', placeIn(origin, offset), next.detail);
        if (next.is === 'wrong') ledger.recall(checksums.settle(offset, flaw));
        if (next.is === 'cut') checksums.mark(offset - 1, offset + 1, flaw);
        if (next.is === 'cut' && next.packed) await keep(next.packed);
      }
    }
    const isPadding = !(await window.fill(MAX_PADDING_BYTES)) && window.peek(0, window.length).every(isPad);
    if (!isPadding) await keep(window.rest());
    // Bytes without a checksum of their own inherit any failure of the enclosing file's. Its last byte is left out, as
    // that is marked when the file is merely cut off.
    ledger.recall(checksums.settle(offset, packed.origin.checksums?.flawIn(0, window.taken - 1)));
  } finally {
    await window.close();
  }
}

const isPad = (byte: number): boolean => byte === 0 || byte === 0x1a;

export function unpackedFile(packed: InputFile, unpacker: Unpacker, ledger: Ledger): InputFile {
  const origin = { ...packed.origin, source: null, checksums: new Checksums() };
  return {
    path: packed.path,
    origin,
    peek: () => peeked(packed, unpacker, origin),
    read: () => read(packed, unpacker, origin, ledger),
  };
}

interface Compression extends Pick<FormatName, 'name' | 'label'> {
  /** Matches the file's first ten bytes, read as Latin-1. */
  mark: RegExp;
  /** The ending that it adds to a file's name. */
  suffix: RegExp;
  load(): Promise<Unpacker>;
}

/** The wrapper of a format that compresses one file. */
export function compression({ name, label, mark, suffix, load }: Compression): Wrapper {
  return {
    name,
    label,
    noun: 'file',
    matches: async (start) => mark.test((await start.head(10)).toString('latin1')),
    open: async (file, ledger) => [
      { ...unpackedFile(file, await load(), ledger), path: file.path.replace(suffix, '') },
    ],
  };
}
