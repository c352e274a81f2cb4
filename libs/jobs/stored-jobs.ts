import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { zip } from '../codecs/zip/write.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { type DocumentRecord, MANIFEST_PATH, type Manifest } from '../model/result/format.ts';
import { archiveEntries } from './archive.ts';
import type { JobsContext, Limits } from './context.ts';
import { Intake } from './intake.ts';
import {
  hasEnded,
  type IncomingFile,
  type Job,
  type JobRequest,
  type Jobs,
  type Page,
  type PageRequest,
  type StoredFile,
  type Uploads,
} from './jobs.ts';
import type { Journal } from './journal.ts';
import { INDEX, isJobId, JOB } from './layout.ts';
import { hasResult, type JobRecord } from './records.ts';
import { badCursor, documentPage, resultFile } from './results.ts';
import { collect, readWhole } from './store/store.ts';
import { StoredUploads } from './uploads.ts';

/** How soon a watcher sees a change made by another process. It sees this process's at once. */
const WATCH_MS = 250;
/** A deletion that takes longer goes on after the answer. */
const DELETE_MS = 5000;

export class StoredJobs implements Jobs {
  readonly uploads: Uploads;
  readonly #journal: Journal;
  readonly #log: JobsContext['log'];
  readonly #intake: Intake;

  constructor(context: JobsContext, limits: Limits) {
    this.#journal = context.journal;
    this.#log = context.log;
    this.#intake = new Intake(context, limits);
    this.uploads = new StoredUploads(context.journal.store, this.#intake, limits.maxUploadBytes);
  }

  submit(
    owner: string,
    files: AsyncIterable<IncomingFile> | Iterable<IncomingFile>,
    request: JobRequest,
  ): Promise<Job> {
    return this.#intake.receive(owner, files, request);
  }

  async get(owner: string, id: string): Promise<Job> {
    return this.#journal.view(await this.#find(owner, id));
  }

  async list(owner: string, { limit, cursor }: PageRequest): Promise<Page<Job>> {
    if (cursor !== undefined && !isJobId(cursor)) throw badCursor();
    const journal = this.#journal;
    const keys = await collect(
      journal.store.list(INDEX.owned(owner), cursor && INDEX.ownedEntry(owner, cursor)),
      limit + 1,
    );
    const ids = keys.slice(0, limit).map(INDEX.ownedId);
    const found = await pLimit(16).map(ids, async (id) => {
      const job = await journal.request(id);
      return job ? journal.view(job) : [];
    });
    return { items: found.flat(), next: keys.length > limit ? (ids.at(-1) ?? null) : null };
  }

  async *watch(owner: string, id: string, signal: AbortSignal): AsyncIterable<Job> {
    let changed = new AbortController();
    const wake = (): void => changed.abort();
    this.#journal.changes.on(id, wake);
    signal.addEventListener('abort', wake);
    try {
      for (let last = ''; !signal.aborted; ) {
        changed = new AbortController();
        const job = await this.get(owner, id);
        if (JSON.stringify(job) !== last) yield job;
        if (hasEnded(job.state)) return;
        last = JSON.stringify(job);
        await sleep(WATCH_MS, null, { signal: changed.signal }).catch(() => {});
      }
    } finally {
      this.#journal.changes.off(id, wake);
      signal.removeEventListener('abort', wake);
    }
  }

  /** Workers watch the store for the outcome, and stop and clear up when they see it. */
  async cancel(owner: string, id: string): Promise<Job> {
    const job = await this.#find(owner, id);
    const cancelled =
      !(await this.#journal.outcome(id)) &&
      (await this.#journal.end(id, { state: 'cancelled', counts: null, error: null }));
    if (cancelled) this.#log.info({ jobId: id }, 'Job cancelled');
    return this.#journal.view(job);
  }

  async delete(owner: string, id: string): Promise<void> {
    await this.#journal.forget(await this.#find(owner, id));
    this.#log.info({ jobId: id }, 'Job deleted');
    const tidying = this.#journal
      .tidy(id)
      .catch((err) => this.#log.warn({ jobId: id, err }, 'The next sweep will remove the files of this job'));
    await Promise.race([tidying, sleep(DELETE_MS, null, { ref: false })]);
  }

  async manifest(owner: string, id: string): Promise<Manifest> {
    const bytes = await readWhole(this.#journal.store, (await this.#result(owner, id)) + MANIFEST_PATH);
    return JSON.parse(bytes.toString());
  }

  async documents(owner: string, id: string, page: PageRequest): Promise<Page<DocumentRecord>> {
    return documentPage(this.#journal.store, await this.#result(owner, id), page);
  }

  async file(owner: string, id: string, path: string): Promise<StoredFile> {
    return resultFile(this.#journal.store, await this.#result(owner, id), path);
  }

  async archive(owner: string, id: string): Promise<AsyncIterable<Uint8Array>> {
    const entries = archiveEntries(this.#journal.store, await this.#result(owner, id));
    const find = (): Promise<JobRecord> => this.#find(owner, id);
    async function* checked(): typeof entries {
      yield* entries;
      // A job deleted meanwhile must break the download off, not end it with files missing.
      await find();
    }
    return zip(checked(), new Date((await find()).createdAt));
  }

  checkReady(): Promise<void> {
    return this.#intake.checkReady();
  }

  async #find(owner: string, id: string): Promise<JobRecord> {
    const job = isJobId(id) ? await this.#journal.request(id) : null;
    if (job?.owner !== owner) throw new UnreelError('not-found', 'There is no such job.');
    return job;
  }

  /** The prefix of a finished job's result. */
  async #result(owner: string, id: string): Promise<string> {
    await this.#find(owner, id);
    const outcome = await this.#journal.outcome(id);
    if (hasResult(outcome)) return JOB.result(id);
    const reason = outcome ? `its state is ${outcome.state}` : 'it has not ended yet';
    throw new UnreelError('no-result', `The job has no result: ${reason}.`);
  }
}
