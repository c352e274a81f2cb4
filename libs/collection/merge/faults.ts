// Looks for stored files that are changed or missing, so that a merge can restore them.
import { INDEX_PATH } from '../../model/result/format.ts';
import { allFilesOf, keptFilesOf } from '../entries.ts';
import { type CollectedFile, HISTORY_PATH } from '../format.ts';
import { keyOf } from '../names.ts';
import type { Draft } from './draft.ts';
import { isAsListed } from './indexes.ts';

/**
 * Reads the files of these media, or all files. Each number that has a fault is derived again, which restores a file
 * that was made from others. Gives the media that are needed to restore the rest.
 */
export async function findFaults(
  draft: Draft,
  checksums?: ReadonlySet<string>,
  signal?: AbortSignal,
): Promise<Set<string>> {
  const faulty = new Set<string>();
  if (!draft.base || checksums?.size === 0) return faulty;
  const indexes = await draft.indexes();
  const spans = checksums && indexes.spansOf(checksums);
  const isChecked = (medium: string): boolean => checksums?.has(medium) ?? true;
  async function areSound(files: CollectedFile[]): Promise<boolean> {
    signal?.throwIfAborted();
    for (const file of files) if (!(await isAsListed(draft.storage, file))) return false;
    return true;
  }
  const suspect = (key: string): void => {
    draft.changedKeys.add(key);
    draft.suspectKeys.add(key);
  };

  for (const file of [...draft.baseMedia, ...(draft.base.collection.otherFiles ?? [])]) {
    if (isChecked(file.sha256) && !(await areSound(keptFilesOf(file)))) faulty.add(file.sha256);
  }
  for await (const entries of indexes.entries(HISTORY_PATH, spans)) {
    for (const entry of entries.filter(({ medium }) => isChecked(medium))) {
      const isSound = await areSound(allFilesOf(entry));
      if (!isSound) faulty.add(entry.medium);
      // A file that was lost may have been put back by hand.
      if (!isSound || entry.lost) suspect(keyOf(entry));
    }
  }
  for await (const entries of indexes.entries(INDEX_PATH, spans)) {
    for (const entry of entries.filter(({ media }) => media.some(isChecked))) {
      if (!(await areSound(entry.files.filter(({ medium }) => !medium)))) suspect(keyOf(entry));
    }
  }
  return faulty;
}
