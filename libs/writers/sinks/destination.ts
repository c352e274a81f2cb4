// What every command checks before it writes: that its output takes the place of nothing that must be kept.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { INDEX_PATH, MANIFEST_PATH } from '../../model/result/format.ts';

export interface Destination {
  out: string;
  /** Replace an earlier output, once the new one is whole. */
  overwrite?: boolean;
  /** The files and folders that the output is made from. They are never replaced. */
  inputs?: readonly string[];
}

/** All that a result has at its top. */
export const RESULT_NAMES = [MANIFEST_PATH, INDEX_PATH, 'documents', 'authority', 'rejected', 'partial', 'extras'];
/** What a collection or a bag has there besides. */
const ARCHIVE_NAMES = /^(history(\.ndjson)?|data|bagit\.txt|bag-info\.txt|(tag)?manifest-\w+\.txt)$/;

export const outputRefused = (message: string): UnreelError => new UnreelError('output-exists', message);

/** The absolute path with all links followed, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  if (existsSync(absolute)) return realpathSync.native(absolute);
  return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
}

const isWithin = (path: string, folder: string): boolean => join(path, sep).startsWith(join(folder, sep));

/** Whether it is a result, a collection or a bag. */
const isArchive = (folder: string): boolean =>
  existsSync(join(folder, 'bagit.txt')) || [MANIFEST_PATH, INDEX_PATH].every((name) => existsSync(join(folder, name)));

/** Refuses a path among the files of any result, collection or bag, whose checksums would then fail. */
export function protectArchives(out: string): void {
  for (let path = realPath(out); dirname(path) !== path; path = dirname(path)) {
    const name = basename(path);
    if ((RESULT_NAMES.includes(name) || ARCHIVE_NAMES.test(name)) && isArchive(dirname(path))) {
      throw outputRefused(`Writing ${out} would spoil ${dirname(path)}. Choose another output.`);
    }
  }
}

/** Refuses to replace the `existing` paths if one of them is an input, holds one, or is read as part of one. */
export function protectInputs(existing: string[], { out, inputs = [] }: Destination): void {
  const replaced = existing.map(realPath);
  for (const input of inputs) {
    const real = realPath(input);
    // Of a result, only its own files are read, so a report or an export may lie beside them.
    const isRead = (path: string): boolean => isWithin(path, real) && (!isArchive(real) || real === realPath(out));
    if (replaced.some((path) => isWithin(real, path) || isRead(path))) {
      throw outputRefused(`Replacing ${out} would remove input from ${input}. Choose another output.`);
    }
  }
}

/** Where a new output is written until it is whole. */
export const draftName = (path: string): string => `${basename(path)}.unreel-${randomBytes(4).toString('hex')}.partial`;

const DRAFT_NAME = /^(.*)\.unreel-[\da-f]{8}\.partial$/s;
export const isDraft = (name: string): boolean => DRAFT_NAME.test(name);

/** Removes from `folder` the drafts of `path` that failed or killed runs have left. */
export function removeDrafts(folder: string, path: string): void {
  const isOwnDraft = (name: string): boolean => DRAFT_NAME.exec(name)?.[1] === basename(path);
  try {
    for (const name of readdirSync(folder).filter(isOwnDraft)) rmSync(join(folder, name), { recursive: true });
  } catch {
    // The new output is in place, and a draft that cannot be removed only takes up room.
  }
}
