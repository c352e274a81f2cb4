// A ZIP of files that are not compressed and whose sums are known, so that the place of every byte is known before
// any file is read.
import { dosTime, header } from './records.ts';

export interface Summed {
  path: string;
  size: number;
  crc: number;
}

/** Offsets are those of the header, of the data, and of the next header. */
export interface Placed extends Summed {
  start: number;
  data: number;
  end: number;
}

export function headerOf({ path, size, crc }: Summed, modified: Date, offset?: number): Buffer {
  return header({ path, streamed: false, deflated: false }, dosTime(modified), { crc, size, packed: size }, offset);
}

/** Lays files end to end, from offset 0. */
export function placed(files: Summed[]): Placed[] {
  const anyTime = new Date('2000-01-01');
  let end = 0;
  return files.map((file) => {
    const start = end;
    const data = start + headerOf(file, anyTime).length;
    end = data + file.size;
    return { ...file, start, data, end };
  });
}

export const lengthOf = (files: Placed[]): number => files.at(-1)?.end ?? 0;

/** The central directory's records for files that start at `offset` in their ZIP. */
export const directoryOf = (files: Placed[], modified: Date, offset = 0): Buffer =>
  Buffer.concat(files.map((file) => headerOf(file, modified, offset + file.start)));
