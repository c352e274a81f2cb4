// REST and gRPC read the result of a job and a version of a collection in the same way, through this class.
import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import pLimit from 'p-limit';
import {
  type AuthorityFile,
  type Check,
  type CheckOptions,
  checkCollection,
} from '../../libs/collection/authority/check.ts';
import type { DecisionOutcome, DecisionRequest } from '../../libs/collection/decisions.ts';
import type { Report } from '../../libs/collection/report/contents.ts';
import { type ReportOptions, reportOn } from '../../libs/collection/report/report.ts';
import type { ResultFiles } from '../../libs/collection/results.ts';
import { Finder, type Hit } from '../../libs/collection/search/finder.ts';
import type { Query } from '../../libs/collection/search/query.ts';
import { filesOfJob } from '../../libs/jobs/job-files.ts';
import type { Jobs, ResultPage, ResultPageRequest, StoredFile } from '../../libs/jobs/jobs.ts';
import type { ResultReader } from '../../libs/jobs/reader.ts';
import { hasCode } from '../../libs/jobs/store/store.ts';
import { type DocumentRecord, INDEX_PATH, MANIFEST_PATH } from '../../libs/model/result/format.ts';
import { parseIndex } from '../../libs/model/result/parse.ts';
import { ApiError } from './failure.ts';

/** A job by its id, or a collection by its name: in its latest version, unless one is given. */
export type ResultRef = { job: string } | { collection: string; version?: number };

export type DocumentPage = ResultPage<Hit> & { total?: number };

/** A cursor in a collection starts with the version that is being listed. */
const VERSIONED = /^v(\d{1,9})_(.+)$/s;
/** Put before the id of a collection's version, to tell it from the id of a job. */
const COLLECTIONS = 'collections/';
const CHECKS_AT_ONCE = 2;

/** One result, as it was when it was opened. */
export interface OpenResult {
  name: string;
  /** 0 for a job, whose result never changes. */
  version: number;
  /** Differs between any two results, and between the versions of a collection. */
  etag(): Promise<string>;
  files: ResultFiles;
  file(path: string): Promise<StoredFile>;
  whole(path: string): Promise<Buffer>;
  archive(): Promise<StoredFile>;
  document(id: string): Promise<DocumentRecord>;
  outline(): ReturnType<Finder['outline']>;
  /** Call before sending a file that a client may later resume. For the archive, `path` is empty. */
  noteDownload(path: string): Promise<void>;
  /** Whether a client may hold the start of that file from another version. */
  wasOtherVersionSent(path: string): Promise<boolean>;
}

export class ResultAccess {
  readonly #jobs: Jobs;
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

  async open(owner: string, ref: ResultRef): Promise<OpenResult> {
    const { id, version = 0 } = await this.#locate(owner, ref);
    const results = this.#results;
    const { collections } = this.#jobs;
    const versionId = id.slice(COLLECTIONS.length);
    return {
      name: 'job' in ref ? ref.job : ref.collection,
      version,
      etag: async () =>
        'job' in ref ? id : hash('sha256', `${id} ${(await results.get(owner, id)).endedAt}`).slice(0, 32),
      files: filesOfJob(results, owner, id),
      file: (path) => results.file(owner, id, path),
      whole: async (path) => buffer((await results.file(owner, id, path)).read()),
      archive: () => results.archive(owner, id),
      document: (document) => this.#finder.document(owner, id, document),
      outline: () => this.#finder.outline(owner, id),
      noteDownload: async (path) => ('job' in ref ? undefined : collections.noteDownload(owner, versionId, path)),
      wasOtherVersionSent: async (path) =>
        'collection' in ref && collections.wasOtherVersionSent(owner, versionId, path),
    };
  }

  /** Searches a result's documents, or lists them all if `query` is null. */
  async documents(
    owner: string,
    ref: ResultRef,
    query: Query | null,
    { limit, cursor: given }: ResultPageRequest,
    signal: AbortSignal,
  ): Promise<DocumentPage> {
    const [, wanted, cursor = given] = ('collection' in ref && VERSIONED.exec(given ?? '')) || [];
    const { id, version } = await this.#locate(owner, ref, wanted === undefined ? undefined : Number(wanted)).catch(
      (error) => {
        if (!wanted || !hasCode(error, 'version-gone')) throw error;
        throw new ApiError('invalid-request', 'The cursor has expired, because the collection changed. Start again.');
      },
    );
    const page = query
      ? await this.#finder.search(owner, id, query, { limit, cursor }, signal)
      : await this.#results.documents(owner, id, { limit, cursor });
    return version && page.next ? { ...page, next: `v${version}_${page.next}` } : page;
  }

  /** Checks take turns, because each sorts in memory. `list` is called only when this one's turn has come. */
  async check(
    owner: string,
    ref: ResultRef,
    list: () => AuthorityFile | Promise<AuthorityFile>,
    options: CheckOptions,
  ): Promise<Check> {
    const { file, files } = await this.open(owner, ref);
    const index = await file(INDEX_PATH);
    return this.#inTurn(async () => checkCollection(parseIndex(index.read()), await list(), { ...options, files }));
  }

  async deleteJob(owner: string, id: string): Promise<void> {
    await this.#jobs.delete(owner, id);
    await this.#finder.forget(owner, id);
  }

  async deleteCollection(owner: string, name: string): Promise<void> {
    await this.#jobs.collections.delete(owner, name);
    await this.#finder.forget(owner, COLLECTIONS + name);
  }

  async decide(owner: string, name: string, request: DecisionRequest): Promise<DecisionOutcome> {
    const outcome = await this.#jobs.collections.decide(owner, name, request);
    // The search index still has the text of a removed medium.
    if (request.action === 'remove' && !request.dryRun) await this.#finder.forget(owner, COLLECTIONS + name);
    return outcome;
  }

  async report(owner: string, ref: ResultRef, options: Omit<ReportOptions, 'name'>): Promise<Report> {
    // The jobs are read first, so that one that ends meanwhile is either in the report or named as still to come.
    const jobs = 'job' in ref ? undefined : await this.#jobs.collections.get(owner, ref.collection);
    const { name, version, files, file } = await this.open(owner, ref);
    // Throws for a job that has no result, which the report would describe as a broken one.
    await file(MANIFEST_PATH);
    const kept = jobs && (await (await this.#jobs.collections.review(owner, name)).reportOptions(version));
    // A list that comes with the request takes the place of the one that is kept, with its period.
    const against = options.against ? { verification: kept?.verification } : kept;
    return reportOn(files, { ...options, ...against, name, jobs });
  }

  async #locate(owner: string, ref: ResultRef, version?: number): Promise<{ id: string; version?: number }> {
    if ('job' in ref) {
      if (ref.job.startsWith(COLLECTIONS)) throw new ApiError('not-found', 'There is no such job.');
      return { id: ref.job };
    }
    const opened = await this.#jobs.collections.open(owner, ref.collection, version ?? ref.version);
    return { ...opened, id: COLLECTIONS + opened.id };
  }
}
