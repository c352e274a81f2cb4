// What the API does about a collection's OCR. The pages are read by workers.
import { randomUUID } from 'node:crypto';
import { requiredLanguages } from '../../../codecs/ocr/languages.ts';
import { UnreelError } from '../../../model/diagnostics/error.ts';
import type { CollectionOcr, OcrRun } from '../../collections.ts';
import type { JobsContext } from '../../context.ts';
import { COLLECTION_INDEX, type CollectionRecord } from '../../membership/layout.ts';
import { encodeRecord, mark } from '../../records.ts';
import { finishedParts, OCR, type OcrRequest, readRun, type StoredRun } from './records.ts';

function stateOf({ request, status }: StoredRun): OcrRun['state'] {
  if (request.cancelledAt) return 'cancelled';
  if (!status.endedAt) return 'running';
  if (status.error) return 'failed';
  return status.totals.pagesFailed > 0 ? 'partial' : 'succeeded';
}

export class OcrRequests implements CollectionOcr {
  readonly #context: JobsContext;
  readonly #find: (owner: string, name: string) => Promise<CollectionRecord>;

  constructor(context: JobsContext, find: (owner: string, name: string) => Promise<CollectionRecord>) {
    [this.#context, this.#find] = [context, find];
  }

  async start(owner: string, name: string, given: string): Promise<OcrRun> {
    const { journal, queue, log } = this.#context;
    const asked = requiredLanguages(given);
    const { id } = await this.#find(owner, name);
    const latest = await readRun(journal.store, id);
    const running = latest && stateOf(latest) === 'running' ? latest.request.languages : '';
    const languages = requiredLanguages(`${running},${asked}`);
    if (languages !== running) {
      const request: OcrRequest = { run: randomUUID(), owner, name, languages, startedAt: new Date().toISOString() };
      await journal.store.write(OCR.request(id), encodeRecord(request));
      log.info({ collection: id, languages }, 'OCR requested');
    }
    await mark(journal.store, COLLECTION_INDEX.ocr + id);
    // If this fails, the next sweep does it.
    await queue.addOcr(id).catch(() => {});
    return this.get(owner, name);
  }

  async get(owner: string, name: string): Promise<OcrRun> {
    const { id, run } = await this.#latest(owner, name);
    const { request, status } = run;
    const { pagesRead, ...totals } = status.totals;
    const unmerged = await finishedParts(this.#context.journal.store, id, status);
    const pagesDone = unmerged.reduce((sum, { pages }) => sum + pages, pagesRead + totals.pagesFailed);
    return {
      state: stateOf(run),
      languages: request.languages,
      // Jobs may bring more pages during the run.
      totalPages: status.totalPages === null ? null : Math.max(status.totalPages, pagesDone),
      pagesDone,
      ...totals,
      error: status.error ?? null,
      startedAt: request.startedAt,
      endedAt: status.endedAt ?? null,
    };
  }

  async cancel(owner: string, name: string): Promise<OcrRun> {
    const { id, run } = await this.#latest(owner, name);
    if (stateOf(run) === 'running') {
      const request: OcrRequest = { ...run.request, cancelledAt: new Date().toISOString() };
      await this.#context.journal.store.write(OCR.request(id), encodeRecord(request));
    }
    return this.get(owner, name);
  }

  async #latest(owner: string, name: string): Promise<{ id: string; run: StoredRun }> {
    const { id } = await this.#find(owner, name);
    const run = await readRun(this.#context.journal.store, id);
    if (!run) throw new UnreelError('not-found', 'OCR has not been started on this collection.');
    return { id, run };
  }
}
