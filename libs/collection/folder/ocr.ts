// `unreel ocr`: reads the pages of a collection in a folder, whose media need not be at hand.
import { availableParallelism } from 'node:os';
import { requiredLanguages } from '../../codecs/ocr/languages.ts';
import { checkLanguages } from '../../convert/ocr.ts';
import { addRecognised, PAGES_IN_BATCH, readPublications } from '../ocr/read.ts';
import { addTotals, type FailedPage, NOTHING_READ, type OcrTotals } from '../ocr/totals.ts';
import { countUnreadPages, nextBatches } from '../ocr/unread.ts';
import { withLock } from './lock.ts';
import { existingCollectionAt } from './open.ts';
import type { CollectOptions } from './options.ts';
import { Session } from './session.ts';

export interface OcrControls extends Pick<CollectOptions, 'signal' | 'threads' | 'onWait'> {
  /** Gets the pages that are done, and all that are to be read. */
  onPages?(done: number, total: number): void;
  onFailure?(page: FailedPage): void;
}

/** Whenever it is stopped, running it again goes on from the last batch that was merged. */
export async function readByOcr(folder: string, given: string, controls: OcrControls = {}): Promise<OcrTotals> {
  const languages = requiredLanguages(given);
  checkLanguages(languages);
  await existingCollectionAt(folder);
  const engines = Math.max(1, controls.threads ?? availableParallelism());

  return withLock(folder, controls, async (place) => {
    const session = await Session.open(place);
    // This upgrades a collection of an earlier release, and restores a damaged index.
    await session.commit();
    const total = await countUnreadPages(await session.intake.draft.indexes(), languages);
    let totals = NOTHING_READ;
    for (let after = ''; ; ) {
      const { draft } = session.intake;
      const wanted = { after, count: 1, pages: engines * PAGES_IN_BATCH };
      const [batch] = await nextBatches(await draft.indexes(), languages, wanted);
      if (!batch) break;
      let done = totals.pagesRead + totals.pagesFailed;
      controls.onPages?.(done, total);
      const reading = { engines, signal: place.signal, onPage: () => controls.onPages?.(++done, total) };
      for (const recognised of await readPublications(batch.publications, draft.storage, reading)) {
        await addRecognised(draft, recognised);
        totals = addTotals(totals, recognised.totals);
        for (const page of recognised.totals.failures) controls.onFailure?.(page);
      }
      after = batch.through;
      await session.commitIfDue();
    }
    await session.commit();
    return totals;
  });
}
