import type { SourceTag } from '../../model/document/frame.ts';
import { ENTRY_BYTES, TAG, TYPE } from './tags.ts';

/**
 * A rational is a whole number over 1, a list is of longs, and text comes without its closing NUL.
 * A source's tag is copied as it is. Strip and tile offsets count from the start of the image data.
 */
export type Field = [tag: number, type: number, value: number | number[] | Uint8Array | SourceTag];

const DIRECTORY = 8;

const isCopied = (value: Field[2]): value is SourceTag => typeof value === 'object' && 'tag' in value;

function bytesOf(type: number, value: Field[2]): number {
  if (typeof value === 'number') return type === TYPE.rational ? 8 : 4;
  if (isCopied(value)) return value.bytes.length;
  return value instanceof Uint8Array ? value.length + 1 : value.length * 4;
}

/** The room a value takes after the directory, where each starts on an even offset. */
function bytesOutside(field: Field): number {
  const bytes = bytesOf(field[1], field[2]);
  return bytes > 4 ? bytes + (bytes & 1) : 0;
}

/** A little-endian TIFF of one page: header, directory, long values, image data. Fields come in order of tag. */
export function layOut(fields: Field[], data: Uint8Array[]): Uint8Array {
  let free = DIRECTORY + 2 + fields.length * ENTRY_BYTES + 4;
  const dataStart = fields.reduce((end, field) => end + bytesOutside(field), free);
  // Only the part before the image data needs clearing.
  const memory = Buffer.allocUnsafeSlow(data.reduce((end, piece) => end + piece.length, dataStart));
  const file = new Uint8Array(memory.buffer).fill(0, 0, dataStart);
  const view = new DataView(file.buffer);
  view.setUint32(0, 0x49492a00);
  view.setUint32(4, DIRECTORY, true);
  view.setUint16(DIRECTORY, fields.length, true);

  fields.forEach((field, index) => {
    const [tag, type, value] = field;
    const entry = DIRECTORY + 2 + index * ENTRY_BYTES;
    const outside = bytesOutside(field);
    const at = outside > 0 ? free : entry + 8;
    view.setUint16(entry, tag, true);
    view.setUint16(entry + 2, type, true);
    if (outside > 0) view.setUint32(entry + 8, free, true);
    if (isCopied(value)) {
      view.setUint32(entry + 4, value.count, true);
      file.set(value.bytes, at);
    } else if (value instanceof Uint8Array) {
      view.setUint32(entry + 4, value.length + 1, true);
      file.set(value, at);
    } else {
      const base = tag === TAG.stripOffsets || tag === TAG.tileOffsets ? dataStart : 0;
      view.setUint32(entry + 4, typeof value === 'number' ? 1 : value.length, true);
      if (typeof value === 'number') view.setUint32(at, base + value, true);
      else for (const [place, long] of value.entries()) view.setUint32(at + 4 * place, base + long, true);
      if (type === TYPE.rational) view.setUint32(at + 4, 1, true);
    }
    free += outside;
  });
  for (const piece of data) {
    file.set(piece, free);
    free += piece.length;
  }
  return file;
}
