// Writers for the framings that Unreel removes from around records. Each follows the framing's own specification.
import { encodeIn } from '../../libs/model/charset/ebcdic.ts';

const digits = (value: number, width: number) => Buffer.from(String(value).padStart(width, '0'));
const word = (length: number, third = 0) => Buffer.of(length >> 8, length & 255, third, 0);
const ebcdic = (text: string) => encodeIn('ebcdic', text);

export function* cut(bytes: Buffer, size: number) {
  for (let at = 0; at === 0 || at < bytes.length; at += size) {
    yield { data: bytes.subarray(at, at + size), isFirst: at === 0, isLast: at + size >= bytes.length };
  }
}

/** Fills blocks of `size` with records, cutting those that do not fit. */
function spanning(
  records: Buffer[],
  size: number,
  header: (length: number, isFirst: boolean, isLast: boolean) => Buffer,
) {
  const lead = header(0, true, true).length;
  const blocks = [Buffer.alloc(0)];
  for (const record of records) {
    for (let at = 0, isLast = false; !isLast; ) {
      if (blocks[blocks.length - 1].length + lead >= size) blocks.push(Buffer.alloc(0));
      const block = blocks.pop() as Buffer;
      const data = record.subarray(at, at + size - block.length - lead);
      isLast = at + data.length === record.length;
      blocks.push(Buffer.concat([block, header(lead + data.length, at === 0, isLast), data]));
      at += data.length;
    }
  }
  return blocks;
}

const padded = (block: Buffer) => Buffer.concat([block, Buffer.from('^'.repeat(block.length % 7))]);
const formatD = (record: Buffer) => Buffer.concat([digits(record.length + 4, 4), record]);

function xmit(records: Buffer[]) {
  const segments = (record: Buffer, control: number) =>
    [...cut(record, 253)].flatMap(({ data, isFirst, isLast }) => [
      Buffer.of(data.length + 2, control | (isFirst ? 0x80 : 0) | (isLast ? 0x40 : 0)),
      data,
    ]);
  const control = (name: string) => segments(Buffer.concat([ebcdic(name), Buffer.alloc(8, 1)]), 0x20);
  const bytes = Buffer.concat([
    ...['INMR01', 'INMR02', 'INMR03'].flatMap(control),
    ...records.flatMap((record) => segments(record, 0)),
    ...segments(ebcdic('INMR06'), 0x20),
  ]);
  return [bytes, Buffer.alloc(80 - (bytes.length % 80), 0x40)];
}

/** Each turns records into blocks. */
export const FRAMINGS: Record<string, (records: Buffer[]) => Buffer[]> = {
  'iso-1001-d': (records) => records.map(formatD).map(padded),
  'iso-1001-d with block lengths': (records) => records.map(formatD).map(formatD),
  'iso-1001-s': (records) =>
    spanning(records, 300, (length, isFirst, isLast) =>
      Buffer.concat([digits(isFirst ? (isLast ? 0 : 1) : isLast ? 3 : 2, 1), digits(length, 4)]),
    ).map(padded),
  'digits-6-excluding-itself': (records) => records.map((record) => Buffer.concat([digits(record.length, 6), record])),
  spanned: (records) =>
    spanning(records, 300, (length, isFirst, isLast) => word(length, (isFirst ? 0 : 2) | (isLast ? 0 : 1))).map(
      (block) => Buffer.concat([word(block.length + 4), block]),
    ),
  xmit,
  'ftp-block-mode': (records) => [
    ...records.flatMap((record) =>
      [...cut(record, 500)].map(({ data, isLast }) =>
        Buffer.concat([Buffer.of(isLast ? 0x80 : 0), word(data.length).subarray(0, 2), data]),
      ),
    ),
    Buffer.of(0x40, 0, 0),
  ],
};

/** Rewrites an AWS tape image as another kind of image. Each of its blocks must be a single chunk. */
export function reimaged(aws: Buffer, kind: 'tpc' | 'big-endian') {
  const pieces: Buffer[] = [];
  for (let at = 0; at < aws.length; at += 6 + aws.readUInt16LE(at)) {
    const length = aws.readUInt16LE(at);
    const header = kind === 'tpc' ? aws.subarray(at, at + 2) : Buffer.of(0, 0, length >> 8, length & 255);
    pieces.push(header, aws.subarray(at + 6, at + 6 + length), Buffer.alloc(length % 2));
    if (kind !== 'tpc' && length > 0) pieces.push(header);
  }
  return Buffer.concat(pieces);
}
