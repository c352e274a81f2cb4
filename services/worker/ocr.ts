// A collection's OCR goes in rounds. Its task plans a round, and is suspended while any workers read the parts. Then
// it merges their words and plans the next. Each step may be done again after a crash.
import { WaitingChildrenError } from 'bullmq';
import { addTotals } from '../../libs/collection/ocr/totals.ts';
import { commitNext } from '../../libs/jobs/collections/heads.ts';
import {
  finishedParts,
  OCR,
  type OcrError,
  type OcrStatus,
  type PartOutcome,
  readRun,
  type StoredRun,
} from '../../libs/jobs/collections/ocr/records.ts';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { COLLECTION, COLLECTION_INDEX, findCollection } from '../../libs/jobs/membership/layout.ts';
import { eraseCollection } from '../../libs/jobs/membership/life.ts';
import type { OcrPart, Task } from '../../libs/jobs/queue.ts';
import { encodeRecord, mark, readRecord } from '../../libs/jobs/records.ts';
import { hasCode, type Store } from '../../libs/jobs/store/store.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { INTERNAL, runAgain } from './tasks.ts';
import type { Threads } from './threads.ts';

const TRANSIENT = ['unavailable', 'storage-full', 'version-gone'];

export class OcrTasks {
  readonly #context: JobsContext;
  readonly #store: Store;
  readonly #threads: Threads;
  readonly #stopping: AbortSignal;

  constructor(context: JobsContext, threads: Threads, stopping: AbortSignal) {
    [this.#context, this.#store, this.#threads, this.#stopping] = [context, context.journal.store, threads, stopping];
  }

  async run(task: Task): Promise<void> {
    const { jobId: collection, ocrPart } = task.data;
    if (ocrPart) return this.#read(collection, ocrPart);
    if (await this.#context.queue.awaitParts(task)) throw new WaitingChildrenError();
    const run = await readRun(this.#store, collection);
    if (run && !run.status.endedAt) {
      const status = await this.#advance(collection, run).catch((err) =>
        ended(run.status, this.#failure(collection, err)),
      );
      await this.#store.write(OCR.status(collection), encodeRecord(status));
      // What a merge wrote after the collection was deleted must go too.
      const { owner, name } = run.request;
      if ((await findCollection(this.#store, owner, name))?.id !== collection)
        await eraseCollection(this.#store, collection);
      await runAgain(task);
    }
    await this.#store.removeAll(run ? OCR.round(collection) : COLLECTION.ocr(collection));
    await this.#store.remove(COLLECTION_INDEX.ocr + collection);
    await this.queueIfRunning(collection);
  }

  /** A request that came just as the task ended could not queue another. */
  async queueIfRunning(collection: string): Promise<void> {
    const run = await readRun(this.#store, collection);
    if (!run || run.status.endedAt) return;
    await mark(this.#store, COLLECTION_INDEX.ocr + collection);
    await this.#context.queue.addOcr(collection);
  }

  /** Takes one step, while no part is queued or being read, and gives the next status. */
  async #advance(collection: string, { request, status }: StoredRun): Promise<OcrStatus> {
    const { languages, cancelledAt } = request;
    if (status.parts.length === 0) {
      if (cancelledAt) return ended(status);
      await this.#store.removeAll(OCR.round(collection));
      const order = { collection, languages, after: status.after, totalPages: status.totalPages };
      const planned = { ...status, ...(await this.#onThread(() => this.#threads.planOcr(order, this.#stopping))) };
      return planned.parts.length > 0 ? planned : ended(planned);
    }
    const finished = await finishedParts(this.#store, collection, status);
    const left = status.parts.filter((part) => !finished.includes(part));
    if (left.length === 0 || cancelledAt) return this.#merge(collection, status, finished);
    await this.#context.queue.addOcrParts(collection, left);
    return status;
  }

  async #merge(collection: string, status: OcrStatus, parts: OcrPart[]): Promise<OcrStatus> {
    const next = { ...status, after: status.parts.at(-1)?.through ?? '', parts: [] };
    const ocrWords: string[] = [];
    let error: OcrError | undefined;
    for (const { id } of parts) {
      const outcome = (await readRecord<PartOutcome>(this.#store, OCR.outcomes(collection) + id)) as PartOutcome;
      if ('error' in outcome) error = outcome.error;
      else {
        next.totals = addTotals(next.totals, outcome);
        if (outcome.pagesRead > 0) ocrWords.push(OCR.words(collection, id));
      }
    }
    if (ocrWords.length > 0) {
      const { result } = await commitNext(this.#store, collection, (head) =>
        this.#onThread(() => this.#threads.merge({ collection, head, jobs: [], ocrWords }, this.#stopping)),
      );
      this.#context.log.info({ collection, version: result?.version, pages: next.totals.pagesRead }, 'OCR text merged');
    }
    return error ? ended(next, error) : next;
  }

  async #read(collection: string, part: OcrPart): Promise<void> {
    const run = await readRun(this.#store, collection);
    if (!run || run.request.cancelledAt || !run.status.parts.some(({ id }) => id === part.id)) return;
    const order = { collection, languages: run.request.languages, part };
    const outcome: PartOutcome = await this.#onThread(() => this.#threads.readOcr(order, this.#stopping)).catch(
      (err) => ({ error: this.#failure(collection, err) }),
    );
    await this.#store.write(OCR.outcomes(collection) + part.id, encodeRecord(outcome));
  }

  #onThread<T>(work: () => Promise<T>): Promise<T> {
    return this.#threads.reserve('one', work);
  }

  /** Throws a transient error on, so that the task runs again. Any other error fails the run. */
  #failure(collection: string, err: unknown): OcrError {
    if (this.#stopping.aborted || TRANSIENT.some((code) => hasCode(err, code))) throw err;
    if (err instanceof UnreelError) return { code: err.code, message: err.message };
    this.#context.log.error({ collection, err }, 'Unexpected error in OCR');
    return INTERNAL;
  }
}

function ended(status: OcrStatus, error?: OcrError): OcrStatus {
  return { ...status, parts: [], error, endedAt: new Date().toISOString() };
}
