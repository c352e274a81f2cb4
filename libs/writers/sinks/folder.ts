import { mkdirSync, writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Chunks } from '../../model/bytes/chunks.ts';
import type { OutputFile } from './output.ts';

/** Synchronous, which blocks nothing on a conversion thread and is faster for many small files. */
export function writeInFolder(folder: string, files: readonly OutputFile[]): void {
  let made = '';
  for (const { path, data } of files) {
    const file = `${folder}/${path}`;
    const parent = file.slice(0, file.lastIndexOf('/'));
    if (parent !== made) mkdirSync(parent, { recursive: true });
    made = parent;
    writeFileSync(file, data);
  }
}

export async function writeBelow(folder: string, path: string, data: Uint8Array | Chunks): Promise<void> {
  await mkdir(dirname(join(folder, path)), { recursive: true });
  await writeFile(join(folder, path), data);
}
