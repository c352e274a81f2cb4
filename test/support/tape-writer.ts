// Frames records as a tape image or a copied file, in every form that the reader knows. It streams, for the benchmark.
import { deflateSync } from 'node:zlib';
import { encodeIn } from '../../libs/model/charset/ebcdic.ts';

export interface Framing {
  container?: 'aws' | 'het' | 'simh' | 'e11' | 'file';
  descriptors?: 'bdw+rdw' | 'rdw' | 'none' | 'line-ends';
  /** How a transfer tool wrote the descriptors. */
  littleEndian?: boolean;
  secondHalf?: boolean;
  excludesItself?: boolean;
  labels?: 'all' | 'no-trailer' | 'none';
  /** The largest size of an AWS chunk. */
  chunk?: number;
  blockSize?: number;
  /** The label states this fixed record length, and there are no descriptors. */
  fixed?: number;
  name?: string;
  /** For a volume of a set. */
  volume?: { number: number; last: boolean };
  /** The serial of this tape, the serial of its set's first tape, and the creation date as `yyddd`. */
  serial?: string;
  setSerial?: string;
  created?: string;
}

/** Some bytes of the image, and which records they belong to. Framing belongs to none. */
export interface Piece {
  bytes: Buffer;
  records: number[];
}

const framing = (bytes: Buffer): Piece => ({ bytes, records: [] });
const sizeOf = (pieces: Piece[]) => pieces.reduce((sum, piece) => sum + piece.bytes.length, 0);
const digits = (value: number, width: number) => String(value).padStart(width, '0');

function descriptor(length: number, { littleEndian, secondHalf, excludesItself }: Framing) {
  const word = Buffer.alloc(4);
  word[littleEndian ? 'writeUInt16LE' : 'writeUInt16BE'](excludesItself ? length : length + 4, secondHalf ? 2 : 0);
  return framing(word);
}

function* blocksOf(records: Iterable<Buffer>, form: Framing): Generator<Piece[]> {
  const { descriptors = form.fixed ? 'none' : 'bdw+rdw', blockSize = 20_000 } = form;
  const finished = (block: Piece[]) =>
    descriptors === 'bdw+rdw' ? [descriptor(sizeOf(block), form), ...block] : block;
  let block: Piece[] = [];
  let count = 0;
  for (const bytes of records) {
    if (block.length > 0 && 4 + sizeOf(block) + 4 + bytes.length > blockSize) {
      yield finished(block);
      block = [];
    }
    if (descriptors.includes('rdw')) block.push(descriptor(bytes.length, form));
    block.push({ bytes, records: [count++] });
    if (descriptors === 'line-ends') block.push(framing(Buffer.from('\r\n')));
  }
  if (block.length > 0) yield finished(block);
}

/** Blocks, and null for a tape mark. */
function* eventsOf(files: Iterable<Buffer>[], form: Framing): Generator<Piece[] | null> {
  const { labels = 'all', name = 'PATENT.DATA', volume = { number: 1, last: true } } = form;
  const { serial = `TEST${digits(volume.number, 2)}`, setSerial = 'TEST01', created = '95172' } = form;
  const label = (text: string) => [framing(encodeIn('ebcdic', text.padEnd(80)))];
  if (labels !== 'none') yield label(`VOL1${serial}`);
  for (const [index, records] of files.entries()) {
    const pair = (id: string, blocks: number) => [
      label(
        `${id}1${name.padEnd(17)}${setSerial}${digits(volume.number, 4)}${digits(index + 1, 4)}       ${created} 000000${digits(blocks % 1e6, 6)}`,
      ),
      label(`${`${id}2${form.fixed ? `F20000${digits(form.fixed, 5)}` : 'V2000019996'}`.padEnd(38)}B`),
    ];
    if (labels !== 'none') yield* [...pair('HDR', 0), null];
    let blocks = 0;
    for (const block of blocksOf(records, form)) {
      blocks++;
      yield block;
    }
    if (labels === 'no-trailer' && index === files.length - 1) return;
    yield null;
    if (labels !== 'none') yield* [...pair(volume.last ? 'EOF' : 'EOV', blocks), null];
  }
  yield null;
}

function* asAws(events: Iterable<Piece[] | null>, { container, chunk = 65_535 }: Framing): Generator<Piece> {
  let previous = 0;
  const header = (length: number, flags: number, records: number[]): Piece => {
    const bytes = Buffer.of(length & 255, length >> 8, previous & 255, previous >> 8, flags, 0);
    previous = length;
    return { bytes, records };
  };
  for (const event of events) {
    if (!event) {
      yield header(0, 0x40, []);
      continue;
    }
    const packed = container === 'het';
    const records = packed ? event.flatMap((piece) => piece.records) : [];
    const block = packed ? [{ bytes: deflateSync(Buffer.concat(event.map((piece) => piece.bytes))), records }] : event;
    const size = sizeOf(block);
    let done = 0;
    for (const piece of block) {
      for (let at = 0; at < piece.bytes.length; ) {
        if (done % chunk === 0) {
          const flags = (done === 0 ? 0x80 : 0) | (size - done <= chunk ? 0x20 : 0) | (packed ? 1 : 0);
          yield header(Math.min(chunk, size - done), flags, at > 0 ? piece.records : records);
        }
        const bytes = piece.bytes.subarray(at, at + chunk - (done % chunk));
        yield { bytes, records: piece.records };
        at += bytes.length;
        done += bytes.length;
      }
    }
  }
}

function* asSimh(events: Iterable<Piece[] | null>, { container }: Framing): Generator<Piece> {
  for (const event of events) {
    const size = sizeOf(event ?? []);
    const word = Buffer.alloc(4);
    word.writeUInt32LE(size);
    yield framing(word);
    if (event) yield* [...event, framing(Buffer.alloc(container === 'simh' ? size % 2 : 0)), framing(word)];
  }
}

/** A tape of several files, each a list of records. */
export function* tapePieces(files: Iterable<Buffer>[], form: Framing = {}): Generator<Piece> {
  const { container = 'aws' } = form;
  const events = eventsOf(files, form);
  if (container === 'file') for (const event of events) yield* event ?? [];
  else yield* container === 'aws' || container === 'het' ? asAws(events, form) : asSimh(events, form);
}

export const joined = (pieces: Iterable<Piece>) => Buffer.concat([...pieces].map((piece) => piece.bytes));

export const writeTape = (records: Iterable<Buffer>, form: Framing = {}) => joined(tapePieces([records], form));
