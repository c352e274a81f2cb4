// Finds a publication in a collection, by its id or by its number as people print it.
import { isNamedBy, parsePrintedNumber } from '../../model/publication/number.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import { publicationKey } from '../../writers/st37/entry.ts';
import { type CollectedRecord, HISTORY_PATH, type HistoryRecord } from '../format.ts';
import type { Indexes } from './indexes.ts';
import type { KeySpan } from './ranges.ts';

/** What an id may have after the kind: a date, or a mark that tells it from its namesakes. */
const ID_SUFFIX = /(?<=[A-Z]\d?)(-([\da-f]{8}|undated))+$/;

async function find<Entry extends CollectedRecord | HistoryRecord>(
  entries: (spans?: KeySpan[]) => AsyncIterable<Entry[]>,
  name: string,
): Promise<Entry[]> {
  const printed = parsePrintedNumber(name);
  const numbered = parsePrintedNumber(name.replace(ID_SUFFIX, ''));
  const key = numbered?.office && publicationKey(numbered);
  const search = async (spans?: KeySpan[]): Promise<Entry[]> => {
    const found: Entry[] = [];
    for await (const batch of entries(spans)) {
      found.push(...batch.filter((entry) => entry.id === name || (printed && isNamedBy(entry, printed))));
    }
    return found;
  };
  // The number as printed may not give the key that the index has, so the whole index is the last resort.
  const near = key ? await search([[key, `${key} ~`]]) : [];
  return near.length > 0 ? near : search();
}

/** Every reading of it, earliest first. */
export const findHistory = (indexes: Indexes, name: string): Promise<HistoryRecord[]> =>
  find((spans) => indexes.entries(HISTORY_PATH, spans), name);

/** Several if the name leaves the kind open. */
export async function findPublications(indexes: Indexes, name: string): Promise<CollectedRecord[]> {
  const found = await find((spans) => indexes.entries(INDEX_PATH, spans), name);
  const exact = found.filter(({ id }) => id === name.replace(/\s/g, '').toUpperCase() || id === name);
  return exact.length > 0 ? exact : found;
}
