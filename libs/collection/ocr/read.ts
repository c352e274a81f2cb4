// Reads stored pages by OCR, and hands their words to the next version of the collection.
import { type HocrPage, writeHocr } from '../../codecs/ocr/hocr.ts';
import type { Recogniser, RecogniserControls } from '../../codecs/ocr/recogniser.ts';
import { withRecogniser } from '../../convert/ocr.ts';
import { groupBy } from '../../model/group.ts';
import { nameOf } from '../entries.ts';
import type { Draft } from '../merge/draft.ts';
import { LostFile, readChecked } from '../merge/number.ts';
import type { StorageReader } from '../storage.ts';
import type { FailedPage, OcrTotals } from './totals.ts';
import type { Unread } from './unread.ts';

/** What one engine reads before its words are stored: a minute or two of work, which is all that a crash loses. */
export const PAGES_IN_BATCH = 16;

/** What OCR made of one publication's pages. */
export interface Recognised {
  key: string;
  hocr: string;
  totals: OcrTotals;
}

async function readPublication(
  { key, id, pages }: Unread,
  storage: StorageReader,
  recogniser: Recogniser,
): Promise<Recognised> {
  const outcomes = await Promise.all(
    pages.map(async (page): Promise<HocrPage | FailedPage> => {
      const found = await recogniser
        .read(() => readChecked(storage, page), page.image)
        .catch((error) => (error instanceof LostFile ? { failure: error.message } : Promise.reject(error)));
      const file = nameOf(page);
      if ('failure' in found) return { publication: id, file, reason: found.failure };
      return { file, sha256: page.sha256, recognised: found };
    }),
  );
  const read = outcomes.filter((outcome) => 'recognised' in outcome);
  const hocr = writeHocr(id, { engine: recogniser.name, languages: recogniser.languages, pages: read });
  const failures = outcomes.filter((outcome) => 'reason' in outcome);
  const publications = read.length > 0 ? 1 : 0;
  return { key, hocr, totals: { publications, pagesRead: read.length, pagesFailed: failures.length, failures } };
}

/** A page that OCR fails on, or that does not match its checksum, costs only its own text. */
export async function readPublications(
  publications: Unread[],
  storage: StorageReader,
  controls: RecogniserControls,
): Promise<Recognised[]> {
  const all: Recognised[] = [];
  for (const [languages, own] of groupBy(publications, (publication) => publication.languages)) {
    const read = await withRecogniser(languages, controls, (recogniser) =>
      Promise.all(own.map((publication) => readPublication(publication, storage, recogniser as Recogniser))),
    );
    all.push(...read);
  }
  return all;
}

/** The merge gives the words to the readings that hold those pages. */
export async function addRecognised(draft: Draft, { key, hocr, totals }: Recognised): Promise<void> {
  if (totals.pagesRead === 0) return;
  const at = await draft.storage.keep(Buffer.from(hocr));
  draft.newWords.set(key, [...(draft.newWords.get(key) ?? []), at]);
  draft.changedKeys.add(key);
}
