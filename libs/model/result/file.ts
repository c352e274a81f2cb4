import { hash } from 'node:crypto';
import type { ResultFile } from './format.ts';

export function resultFile(path: string, data: Uint8Array): ResultFile {
  return { path, bytes: data.length, sha256: hash('sha256', data) };
}

/** The images of a document that came as ST.36 keep their names, which may end in `.TIF`. */
export const isTiffPath = (path: string): boolean => /\.tiff?$/i.test(path);

/** The last name of a path from an input, reduced to what is safe as part of a file name everywhere. */
export function safeName(path: string): string {
  const name = path.split(/[\\/]/).at(-1) ?? '';
  return name
    .replace(/[^A-Za-z0-9.-]/g, '_')
    .replace(/\.(?=\.|$)/g, '_')
    .slice(-60);
}
