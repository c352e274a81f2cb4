import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTiff } from '../../libs/codecs/tiff/read.ts';
import { ROOT } from './needs.ts';

export const typedPagePath = (page: 1 | 2) => join(ROOT, `examples/scans/IE50001B1/page000${page}.tif`);

/** A scanned page of invented text, for a tape. Page 1 is a description, and page 2 has two claims. */
export async function typedPage(page: 1 | 2) {
  const [{ data, width, height }] = await readTiff(readFileSync(typedPagePath(page)), () => {});
  return { data, width, height };
}

/** Writes a stand-in for `tesseract` that finds the word "ladder" on any page at once, so that many pages cost little. */
export function quickEngine(folder: string) {
  const program = join(folder, 'tesseract');
  const words = Array.from({ length: 30 }, (_, at) => [5, 1, 1, 1, 1, at, at * 9, 9, 8, 4, 95, 'ladder']);
  const rows = [['level'], [1, 1, 0, 0, 0, 0, 0, 0, 400, 400, -1, ''], ...words].map((row) => row.join('\t'));
  const script = `[ "$1" = stdin ] || exec echo tesseract 0\ncat >/dev/null\necho '${rows.join('\n')}'`;
  writeFileSync(program, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return program;
}
