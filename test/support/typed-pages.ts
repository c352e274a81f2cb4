import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTiff } from '../../libs/codecs/tiff/read.ts';
import { ROOT } from './needs.ts';

export const typedPagePath = (page: 1 | 2) => join(ROOT, `examples/scans/IE50001B1/page000${page}.tif`);

/** A scanned page of invented text, for a tape. Page 1 is a description, and page 2 has two claims. */
export async function typedPage(page: 1 | 2) {
  const [{ data, width, height }] = await readTiff(readFileSync(typedPagePath(page)), () => {});
  return { data, width, height };
}
