import { stat } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import type { Sink } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { folderOutput, holdsFiles, RESULT_NAMES } from './folder.ts';
import type { Output } from './output.ts';

export const isWithin = (path: string, folder: string): boolean =>
  (resolve(path) + sep).startsWith(resolve(folder) + sep);

/** Opens a folder or a ZIP for a result. It never replaces a file unasked, and never one of `inputs`. */
export async function openOutput(
  out: string | Sink,
  overwrite: boolean,
  inputs: readonly string[] = [],
): Promise<Output> {
  if (typeof out !== 'string') {
    return { write: (path, data) => out.write(path, data), finish: async () => {}, abandon: async () => {} };
  }
  const isZip = /\.zip$/i.test(out);
  const existing = await stat(out).catch(() => null);
  if (existing && existing.isDirectory() === isZip) {
    throw new UnreelError('output-exists', `${out} is a ${isZip ? 'folder' : 'file'}. Choose another output.`);
  }
  if (existing && (isZip || (await holdsFiles(out)))) {
    const replaced = isZip ? [out] : RESULT_NAMES.map((name) => join(out, name));
    if (!overwrite) {
      const state = isZip ? 'exists' : 'is not empty';
      throw new UnreelError(
        'output-exists',
        `${out} ${state}. Choose another output, or replace its result with --overwrite.`,
      );
    }
    const input = inputs.find((input) => replaced.some((path) => isWithin(input, path) || isWithin(path, input)));
    if (input)
      throw new UnreelError('output-exists', `Replacing the result in ${out} would remove input from ${input}.`);
  }
  return isZip ? (await import('./zip.ts')).zipOutput(out) : folderOutput(resolve(out));
}
