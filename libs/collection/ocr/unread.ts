// Finds the pages of a collection that OCR has still to read.
import { mayHoldText } from '../../codecs/ocr/text/document.ts';
import type { Frame } from '../../model/document/frame.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import { pagesToRead, suppliedTexts } from '../../writers/ocr/pages.ts';
import { nameOf } from '../entries.ts';
import type { CollectedFile, CollectedRecord } from '../format.ts';
import type { Indexes } from '../merge/indexes.ts';
import { keyOf } from '../names.ts';

const AFTER_ALL_KEYS = '\uffff';

/** A publication's pages that are to be read. */
export interface Unread {
  key: string;
  id: string;
  /** Those that were asked for and those that it was read in before, so that no run makes its text worse. */
  languages: string;
  pages: (CollectedFile & { image: Frame })[];
}

/** The numbers whose keys are above `after`, up to and including `through`. */
export interface Stretch {
  after: string;
  through?: string;
}

export interface Batch extends Required<Stretch> {
  publications: Unread[];
  pages: number;
}

async function unreadOf(entry: CollectedRecord, asked: string[]): Promise<Unread | undefined> {
  if (entry.exception === 'D') return undefined;
  // Only the names matter here, so no file is read.
  const bytes = async (): Promise<Uint8Array> => new Uint8Array();
  const folder = entry.files.map((file) => ({ name: nameOf(file), image: file.image, file, bytes }));
  const images = pagesToRead(folder, entry);
  const supplied = await suppliedTexts(images, folder);
  const { languages: earlier = [], unread = [] } = entry.ocr ?? {};
  const hasLanguages = asked.every((language) => earlier.includes(language));
  const pages = images
    .filter(({ name, image }) => mayHoldText(image.sections) && !supplied.has(name))
    .filter(({ name }) => !hasLanguages || unread.includes(name))
    .map(({ file, image }) => ({ ...file, image }));
  if (pages.length === 0) return undefined;
  const languages = hasLanguages ? earlier : [...new Set([...asked, ...earlier])];
  return { key: keyOf(entry), id: entry.id, languages: languages.join(), pages };
}

/** In the order of the index. `languages` is as the option `ocr`. */
export async function* unreadIn(indexes: Indexes, languages: string, stretch: Stretch): AsyncGenerator<Unread> {
  const { after, through = AFTER_ALL_KEYS } = stretch;
  for await (const entries of indexes.entries(INDEX_PATH, [[after, through]])) {
    for (const entry of entries) {
      const unread = await unreadOf(entry, languages.split(','));
      if (unread && unread.key > after && unread.key <= through) yield unread;
    }
  }
}

export async function countUnreadPages(indexes: Indexes, languages: string): Promise<number> {
  let count = 0;
  for await (const { pages } of unreadIn(indexes, languages, { after: '' })) count += pages.length;
  return count;
}

/** The next `count` batches, or as many as are left. Each has whole numbers, and ends once it has `pages` pages. */
export async function nextBatches(
  indexes: Indexes,
  languages: string,
  { after, count, pages }: { after: string; count: number; pages: number },
): Promise<Batch[]> {
  const batches: Batch[] = [];
  for await (const unread of unreadIn(indexes, languages, { after })) {
    let batch = batches.at(-1);
    if (!batch || (batch.pages >= pages && unread.key !== batch.through)) {
      if (batches.length === count) break;
      batch = { after: batch?.through ?? after, through: unread.key, publications: [], pages: 0 };
      batches.push(batch);
    }
    batch.publications.push(unread);
    batch.pages += unread.pages.length;
    batch.through = unread.key;
  }
  return batches;
}
