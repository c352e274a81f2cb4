// Archives and disc images, made by the real archivers and mastering programs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inventedImage, inventedMixed, inventedNumber } from './invented.ts';
import { st35Records } from './record-writer.ts';
import { writeTape } from './tape-writer.ts';

export const idOf = (index: number) => `EP${inventedNumber(index)}A1`;
export const textOf = (index: number) => inventedMixed(index, 0).text;
export const tapeOf = (...indexes: number[]) =>
  writeTape(indexes.flatMap((index) => st35Records(inventedMixed(index))));

/** A tape of invented documents, each with an image that compresses badly. */
export const noisyTape = (count: number) =>
  writeTape(
    Array.from({ length: count }, (_, index) =>
      st35Records({ number: inventedNumber(index), images: [inventedImage(index, 1600, 1200)] }),
    ).flat(),
  );

/** Writes `files` to a folder, runs a shell command there, and returns its output. */
export function made(folder: string, files: Record<string, Uint8Array | string>, command: string) {
  for (const [path, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), data);
  }
  return execFileSync('sh', ['-ec', command], { cwd: folder, maxBuffer: 2 ** 27, stdio: 'pipe' });
}

export function flipped(bytes: Buffer, at: number) {
  const copy = Buffer.from(bytes);
  copy[at < 0 ? bytes.length + at : at] ^= 1;
  return copy;
}
