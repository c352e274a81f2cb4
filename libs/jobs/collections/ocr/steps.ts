// The steps of a collection's OCR that run on a worker's threads.
import { randomUUID } from 'node:crypto';
import { Indexes } from '../../../collection/merge/indexes.ts';
import { PAGES_IN_BATCH, readPublications } from '../../../collection/ocr/read.ts';
import { addTotals, NOTHING_READ, type OcrTotals } from '../../../collection/ocr/totals.ts';
import { countUnreadPages, nextBatches, unreadIn } from '../../../collection/ocr/unread.ts';
import type { StorageReader } from '../../../collection/storage.ts';
import { checkLanguages } from '../../../convert/ocr.ts';
import { UnreelError } from '../../../model/diagnostics/error.ts';
import { latestHead } from '../../membership/layout.ts';
import type { OcrPart } from '../../queue.ts';
import { encodeRecord } from '../../records.ts';
import { Results } from '../../result/results.ts';
import { collect, type Store } from '../../store/store.ts';
import { State } from '../state.ts';
import { OCR, type OcrStatus } from './records.ts';

/** A round ends with a merge. It has enough parts to keep many workers busy, and few enough for text to come soon. */
const PARTS_IN_ROUND = 64;

interface Order {
  collection: string;
  languages: string;
}
export type PlanOrder = Order & Pick<OcrStatus, 'after' | 'totalPages'>;
export type ReadOrder = Order & { part: OcrPart };
export type Round = Pick<OcrStatus, 'parts' | 'totalPages'>;

/** Follows the collection from version to version, since a part may outlast the one that it began with. */
class Latest implements StorageReader {
  readonly #store: Store;
  readonly #results: Results;
  readonly #id: string;
  #state?: State;

  constructor(store: Store, id: string) {
    [this.#store, this.#results, this.#id] = [store, new Results(store), id];
  }

  async #current(): Promise<State> {
    const head = await latestHead(this.#store, this.#id);
    if (!head) throw new UnreelError('no-result', 'No job has joined the collection yet.');
    if (this.#state?.head.state !== head.state) this.#state = new State(this.#store, this.#results, this.#id, head);
    return this.#state;
  }

  async indexes(): Promise<Indexes> {
    const state = await this.#current();
    return Indexes.open(state, await state.manifest());
  }

  async *read(path: string): AsyncGenerator<Uint8Array> {
    yield* (await this.#current()).read(path);
  }
}

/** There are no parts when nothing is left to read. */
export async function planRound(store: Store, { collection, languages, after, totalPages }: PlanOrder): Promise<Round> {
  checkLanguages(languages);
  const indexes = await new Latest(store, collection).indexes();
  const batches = await nextBatches(indexes, languages, { after, count: PARTS_IN_ROUND, pages: PAGES_IN_BATCH });
  return {
    totalPages: totalPages ?? (await countUnreadPages(indexes, languages)),
    parts: batches.map(({ after, through, pages }) => ({ id: randomUUID(), after, through, pages })),
  };
}

/** Stores the part's words for the merge. */
export async function readPart(store: Store, { collection, languages, part }: ReadOrder): Promise<OcrTotals> {
  const latest = new Latest(store, collection);
  const unread = await collect(unreadIn(await latest.indexes(), languages, part));
  const recognised = await readPublications(unread, latest, { engines: 1 });
  await store.write(OCR.words(collection, part.id), encodeRecord({ recognised }));
  return recognised.map(({ totals }) => totals).reduce(addTotals, NOTHING_READ);
}
