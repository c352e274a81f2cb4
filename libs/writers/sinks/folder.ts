import { mkdirSync, writeFileSync } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Chunks } from '../../model/bytes/chunks.ts';
import { INDEX_PATH, MANIFEST_PATH } from '../../model/result/format.ts';
import type { Output, OutputFile } from './output.ts';

/** All that a result has at its top. The manifest is first, so that a half-removed result does not pass for whole. */
export const RESULT_NAMES = [MANIFEST_PATH, INDEX_PATH, 'documents', 'authority', 'rejected', 'partial', 'extras'];

/** Synchronous, because on a conversion thread that is twice as fast and blocks nobody. */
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

export const holdsFiles = async (folder: string): Promise<boolean> => (await readdir(folder)).length > 0;

export async function folderOutput(folder: string): Promise<Output> {
  const clear = async (): Promise<void> => {
    for (const name of RESULT_NAMES) await rm(join(folder, name), { recursive: true, force: true });
  };
  const created = await mkdir(folder, { recursive: true });
  await clear();
  return {
    folder,
    write: (path, data) => writeBelow(folder, path, data),
    async finish() {},
    async abandon(keep) {
      if (!keep) await (created ? rm(folder, { recursive: true, force: true }) : clear());
    },
  };
}
