// The cells of an Excel workbook, as text.
import { promisify } from 'node:util';
import type { Entry, ZipFile } from 'yauzl';

export interface Sheet {
  name: string;
  rows: string[][];
}

/** A workbook is unpacked and parsed in memory. */
export const MAX_WORKBOOK_BYTES = 256 << 20;

/** The programs that write workbooks put one of these files first. */
export const startsLikeWorkbook = (head: Buffer): boolean =>
  /^PK\x03\x04.{26}(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/)/s.test(head.toString('latin1'));

async function unpackedSize(data: Buffer): Promise<number> {
  const { fromBuffer } = await import('yauzl');
  const zip = await promisify<Buffer, ZipFile>(fromBuffer)(data);
  let size = 0;
  zip.on('entry', ({ uncompressedSize }: Entry) => {
    size += uncompressedSize;
  });
  return new Promise((resolve, reject) => zip.on('end', () => resolve(size)).on('error', reject));
}

/** Excel shows 15 digits of a number. The rest are the noise of binary fractions. */
function textOf(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(+cell) ? '#VALUE!' : cell.toISOString().slice(0, 10);
  return String(typeof cell === 'number' ? Number(cell.toPrecision(15)) : (cell ?? ''));
}

/** Null for a file that is no sound workbook, or is too large. */
export async function sheetsOf(data: Buffer): Promise<Sheet[] | null> {
  const { default: readWorkbook } = await import('read-excel-file/node');
  try {
    if ((await unpackedSize(data)) > MAX_WORKBOOK_BYTES) return null;
    const sheets = await readWorkbook(data);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(textOf)) }));
  } catch {
    return null;
  }
}
