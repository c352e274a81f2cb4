import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { UnreelError } from '../model/diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH, MANIFEST_PATH, type Manifest } from '../model/result/format.ts';
import { StoredCollections } from './collections/stored-collections.ts';
import type { Collections } from './collections.ts';
import type { JobsContext, Limits } from './context.ts';
import { checkKept, Intake } from './intake.ts';
import {
  hasEnded,
  type IncomingFiles,
  type Job,
  type JobListRequest,
  type JobRequest,
  type Jobs,
  type ResultPage,
  type ResultPageRequest,
  type StoredFile,
  type Uploads,
} from './jobs.ts';
import { CANCELLED, type Journal } from './journal.ts';
import { INDEX, isJobId } from './layout.ts';
import { hasResult, type JobRecord } from './records.ts';
import { badCursor, documentPage } from './result/documents.ts';
import { Results } from './result/results.ts';
import { inputSource } from './segments.ts';
import { firstKeys } from './store/store.ts';
import { withOutageTimeout } from './timeout.ts';
import { StoredUploads } from './uploads.ts';
import { type Found, findJob, latestKey, listJobs, lookEveryMs, readJob, viewOf } from './views.ts';

/** A deletion that takes longer than this continues in the background. */
const DELETE_MS = 5000;

const noSuchJob = (): UnreelError => new UnreelError('not-found', 'There is no such job.');

function owned(found: Found | null, owner: string): Job {
  if (found?.status.job.owner !== owner) throw noSuchJob();
  return viewOf(found);
}

export class StoredJobs implements Jobs {
  readonly uploads: Uploads;
  readonly collections: Collections;
  readonly #journal: Journal;
  readonly #queue: JobsContext['queue'];
  readonly #log: JobsContext['log'];
  readonly #intake: Intake;
  readonly #results: Results;

  constructor(context: JobsContext, limits: Limits) {
    this.#journal = context.journal;
    this.#queue = context.queue;
    this.#log = context.log;
    this.#intake = new Intake(context, limits);
    this.#results = new Results(context.journal.store);
    this.collections = new StoredCollections(context, this.#results);
    this.uploads = new StoredUploads(context.journal.store, this.#intake, limits.maxUploadBytes);
  }

  submit(owner: string, files: IncomingFiles, request: JobRequest): Promise<Job> {
    return this.#intake.receive(owner, files, request);
  }

  async get(owner: string, id: string): Promise<Job> {
    return owned(isJobId(id) ? await findJob(this.#journal.store, id) : null, owner);
  }

  async list(owner: string, page: JobListRequest): Promise<ResultPage<Job>> {
    if (page.cursor !== undefined && !isJobId(page.cursor)) throw badCursor();
    return listJobs(this.#journal.store, owner, page);
  }

  /** Sees this process's changes at once, and polls for those of other processes. */
  async *watch(owner: string, id: string, signal: AbortSignal): AsyncIterable<Job> {
    if (!isJobId(id)) throw noSuchJob();
    const { store } = this.#journal;
    let changed = new AbortController();
    const wake = (): void => changed.abort();
    this.#journal.changes.on(id, wake);
    signal.addEventListener('abort', wake);
    try {
      let seen: { key: string | null; job: Job } | undefined;
      while (!signal.aborted) {
        changed = new AbortController();
        const key = await latestKey(store, id);
        if (!key || key !== seen?.key) {
          const job = owned(await readJob(store, id, key), owner);
          if (!isDeepStrictEqual(job, seen?.job)) yield job;
          if (hasEnded(job.state)) return;
          seen = { key, job };
        }
        await sleep(lookEveryMs(store), null, { signal: changed.signal }).catch(() => {});
      }
    } finally {
      this.#journal.changes.off(id, wake);
      signal.removeEventListener('abort', wake);
    }
  }

  /** Workers watch the store for the outcome, and stop when they see it. */
  async cancel(owner: string, id: string): Promise<Job> {
    const job = await this.#find(owner, id);
    const cancelled = await this.#journal.end(id, CANCELLED);
    if (cancelled) {
      this.#log.info({ jobId: id }, 'Job cancelled');
      // The job's task would do this too, but it may be far back in the queue.
      await this.#journal.tidy(id, false).catch(() => {});
    }
    return this.#journal.view(job);
  }

  async retry(owner: string, id: string): Promise<Job> {
    return this.#intake.retry(await this.#find(owner, id));
  }

  async delete(owner: string, id: string): Promise<void> {
    const deletion = await this.#journal.forget(await this.#find(owner, id));
    this.#log.info({ jobId: id }, 'Job deleted');
    const tidying = this.#queue
      .has(id)
      .catch(() => true)
      .then((queued) => this.#journal.erase(deletion, !queued))
      .catch((err) => this.#log.warn({ jobId: id, err }, 'The next sweep will remove the files of this job'));
    await Promise.race([tidying, sleep(DELETE_MS, null, { ref: false })]);
  }

  async input(owner: string, id: string, index: number): Promise<StoredFile & { name: string }> {
    const { store } = this.#journal;
    const { inputs } = await this.#find(owner, id);
    const input = inputs[index];
    if (!input) throw new UnreelError('not-found', `The job's inputs are numbered from 0 to ${inputs.length - 1}.`);
    await checkKept(store, input, 'not-found');
    const source = inputSource(store, input);
    return { name: input.name, size: input.bytes, read: (start = 0, end = input.bytes) => source.read(start, end) };
  }

  async manifest(owner: string, id: string): Promise<Manifest> {
    return (await json((await this.file(owner, id, MANIFEST_PATH)).read())) as Manifest;
  }

  async documents(owner: string, id: string, page: ResultPageRequest): Promise<ResultPage<DocumentRecord>> {
    return documentPage(await this.file(owner, id, INDEX_PATH), page);
  }

  async file(owner: string, id: string, path: string): Promise<StoredFile> {
    await this.#withResult(owner, id);
    return this.#results.file(id, path);
  }

  async archive(owner: string, id: string): Promise<StoredFile> {
    return this.#results.archive(await this.#withResult(owner, id));
  }

  checkReady(): Promise<void> {
    return this.#intake.checkReady();
  }

  async checkReadable(): Promise<void> {
    await withOutageTimeout('The store', firstKeys(this.#journal.store, INDEX.open, 1));
  }

  async #find(owner: string, id: string): Promise<JobRecord> {
    const job = isJobId(id) ? await this.#journal.request(id) : null;
    if (job?.owner !== owner) throw noSuchJob();
    return job;
  }

  async #withResult(owner: string, id: string): Promise<JobRecord> {
    const job = await this.#find(owner, id);
    const outcome = await this.#journal.outcome(id);
    if (hasResult(outcome)) return job;
    const reason = outcome ? `its state is ${outcome.state}` : 'it has not ended yet';
    throw new UnreelError('no-result', `The job has no result: ${reason}.`);
  }
}
