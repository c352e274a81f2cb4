// Jobs and collections both hold a result, which REST and gRPC read through this alone.
import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import pLimit from 'p-limit';
import {
  type AuthorityFile,
  type Check,
  type CheckOptions,
  checkCollection,
} from '../../libs/collection/authority/check.ts';
import type { Report } from '../../libs/collection/report/contents.ts';
import { type ReportOptions, reportOn } from '../../libs/collection/report/report.ts';
import type { ResultFiles } from '../../libs/collection/results.ts';
import { Finder } from '../../libs/collection/search/finder.ts';
import type { Query } from '../../libs/collection/search/query.ts';
import { filesOfJob } from '../../libs/jobs/job-files.ts';
import type { Jobs, Page, PageRequest, StoredFile } from '../../libs/jobs/jobs.ts';
import type { ResultReader } from '../../libs/jobs/reader.ts';
import { type DocumentRecord, INDEX_PATH, MANIFEST_PATH } from '../../libs/model/result/format.ts';
import { parseIndex } from '../../libs/model/result/parse.ts';
import { ApiError } from './failure.ts';

/** A job by its id, or a collection by its name: in its latest version, unless one is given. */
export type Holder = { job: string } | { collection: string; version?: number };

export type DocumentPage = Page<DocumentRecord> & { total?: number };

/** A collection's cursor starts with the version that it pages through. */
const VERSIONED = /^v(\d{1,9})_(.+)$/s;
const COLLECTIONS = 'collections/';
const CHECKS_AT_ONCE = 2;

/** One result, as it was when it was opened. */
export interface Opened {
  name: string;
  /** 0 for a job, whose result never changes. */
  version: number;
  /** Differs between any two results, and between the versions of a collection. */
  stamp(): Promise<string>;
  files: ResultFiles;
  file(path: string): Promise<StoredFile>;
  whole(path: string): Promise<Buffer>;
  archive(): Promise<StoredFile>;
  document(id: string): Promise<DocumentRecord>;
  outline(): ReturnType<Finder['outline']>;
}

export class Holders {
  readonly #jobs: Jobs;
  /** Knows a job by its id, and a version of a collection by that with `COLLECTIONS` before it. */
  readonly #results: ResultReader;
  readonly #finder: Finder;
  readonly #inTurn = pLimit(CHECKS_AT_ONCE);

  constructor(jobs: Jobs) {
    this.#jobs = jobs;
    const readerOf = (id: string): ResultReader => (id.startsWith(COLLECTIONS) ? jobs.collections.results : jobs);
    const own = (id: string): string => (id.startsWith(COLLECTIONS) ? id.slice(COLLECTIONS.length) : id);
    this.#results = {
      get: (owner, id) => readerOf(id).get(owner, own(id)),
      manifest: (owner, id) => readerOf(id).manifest(owner, own(id)),
      documents: (owner, id, page) => readerOf(id).documents(owner, own(id), page),
      file: (owner, id, path) => readerOf(id).file(owner, own(id), path),
      archive: (owner, id) => readerOf(id).archive(owner, own(id)),
    };
    this.#finder = new Finder(this.#results);
  }

  async open(owner: string, holder: Holder): Promise<Opened> {
    const { id, version = 0 } = await this.#locate(owner, holder);
    const results = this.#results;
    return {
      name: 'job' in holder ? holder.job : holder.collection,
      version,
      stamp: async () =>
        'job' in holder ? id : hash('sha256', `${id} ${(await results.get(owner, id)).endedAt}`).slice(0, 32),
      files: filesOfJob(results, owner, id),
      file: (path) => results.file(owner, id, path),
      whole: async (path) => buffer((await results.file(owner, id, path)).read()),
      archive: () => results.archive(owner, id),
      document: (document) => this.#finder.document(owner, id, document),
      outline: () => this.#finder.outline(owner, id),
    };
  }

  /** With no query, all of them. */
  async documents(
    owner: string,
    holder: Holder,
    query: Query | null,
    { limit, cursor: given }: PageRequest,
    signal: AbortSignal,
  ): Promise<DocumentPage> {
    const [, wanted, cursor = given] = ('collection' in holder && VERSIONED.exec(given ?? '')) || [];
    const { id, version } = await this.#locate(owner, holder, wanted === undefined ? undefined : Number(wanted));
    const page = query
      ? await this.#finder.search(owner, id, query, { limit, cursor }, signal)
      : await this.#results.documents(owner, id, { limit, cursor });
    return version && page.next ? { ...page, next: `v${version}_${page.next}` } : page;
  }

  /** Each sorts in memory before it spills to disk, so they take turns, and `list` is called only then. */
  async check(
    owner: string,
    holder: Holder,
    list: () => AuthorityFile | Promise<AuthorityFile>,
    options: CheckOptions,
  ): Promise<Check> {
    const { file, files } = await this.open(owner, holder);
    const index = await file(INDEX_PATH);
    return this.#inTurn(async () => checkCollection(parseIndex(index.read()), await list(), { ...options, files }));
  }

  async deleteCollection(owner: string, name: string): Promise<void> {
    await this.#jobs.collections.delete(owner, name);
    await this.#finder.forget(owner, COLLECTIONS + name);
  }

  async report(owner: string, holder: Holder, options: Omit<ReportOptions, 'name'>): Promise<Report> {
    // In this order, a job that ends meanwhile is in the report or is named as joining.
    const jobs = 'job' in holder ? undefined : await this.#jobs.collections.get(owner, holder.collection);
    const { name, files, file } = await this.open(owner, holder);
    // The report would take a job that is not there for a broken result.
    await file(MANIFEST_PATH);
    return reportOn(files, { ...options, name, jobs });
  }

  async #locate(owner: string, holder: Holder, version?: number): Promise<{ id: string; version?: number }> {
    if ('job' in holder) {
      if (holder.job.startsWith(COLLECTIONS)) throw new ApiError('not-found', 'There is no such job.');
      return { id: holder.job };
    }
    const opened = await this.#jobs.collections.open(owner, holder.collection, version ?? holder.version);
    return { ...opened, id: COLLECTIONS + opened.id };
  }
}
