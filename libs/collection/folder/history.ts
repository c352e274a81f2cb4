import { join } from 'node:path';
import type { HistoryRecord } from '../format.ts';
import { Indexes } from '../merge/indexes.ts';
import { findHistory } from '../merge/lookup.ts';
import { bytesOf } from '../results.ts';
import { existingCollectionAt } from './open.ts';

/** Every reading of a publication, earliest first. `name` is an id or a number as printed, with or without its kind. */
export async function historyOf(folder: string, name: string): Promise<HistoryRecord[]> {
  const manifest = await existingCollectionAt(folder);
  const indexes = await Indexes.open({ read: (path, start, end) => bytesOf(join(folder, path), start, end) }, manifest);
  return findHistory(indexes, name);
}
