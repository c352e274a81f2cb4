// Jobs and collections both hold a result, which REST and gRPC read through this alone.
import { buffer } from 'node:stream/consumers';
import type { Report } from '../../libs/collection/report/contents.ts';
import { type ReportOptions, reportOn } from '../../libs/collection/report/report.ts';
import type { ResultFiles } from '../../libs/collection/results.ts';
import { Finder } from '../../libs/collection/search/finder.ts';
import type { Query } from '../../libs/collection/search/query.ts';
import type { Collection } from '../../libs/jobs/collections.ts';
import { filesOfJob } from '../../libs/jobs/job-files.ts';
import type { Jobs, Page, PageRequest, StoredFile } from '../../libs/jobs/jobs.ts';
import type { Archive, ResultReader } from '../../libs/jobs/reader.ts';
import { type DocumentRecord, MANIFEST_PATH } from '../../libs/model/result/format.ts';
import { ApiError } from './failure.ts';

/** A job by its id, or a collection by its name. */
export type Holder = { job: string } | { collection: string };

export type DocumentPage = Page<DocumentRecord> & { total?: number };

/** A collection's cursor starts with the version that it pages through. */
const VERSIONED = /^v(\d{1,9})_(.+)$/s;
const COLLECTIONS = 'collections/';

/** One result, as it was when it was opened. */
export interface Opened {
  name: string;
  files: ResultFiles;
  file(path: string): Promise<StoredFile>;
  whole(path: string): Promise<Buffer>;
  archive(): Promise<Archive>;
  document(id: string): Promise<DocumentRecord>;
  outline(): ReturnType<Finder['outline']>;
}

interface Located {
  reader: ResultReader;
  id: string;
  version?: number;
  /** For the finder, the same for all versions, so that it indexes only what has changed. */
  name: string;
}

export class Holders {
  readonly #jobs: Jobs;
  readonly #finder: Finder;
  /** The finder opens the index as soon as it is called, and gets the version that its caller has located. */
  #asked?: Located;
  /** Later, it reads texts for its cache. Those are of the latest version, so that no old one is ever kept as new. */
  readonly #latest = new Map<string, Located>();

  constructor(jobs: Jobs) {
    this.#jobs = jobs;
    const latest = (owner: string, name: string): Located => this.#latest.get(keyOf(owner, name)) ?? this.#job(name);
    const asked = (owner: string, name: string): Located => this.#asked ?? latest(owner, name);
    this.#finder = new Finder({
      get(owner, name) {
        const { reader, id } = asked(owner, name);
        return reader.get(owner, id);
      },
      file(owner, name, path) {
        const { reader, id } = asked(owner, name);
        return reader.file(owner, id, path);
      },
      manifest(owner, name) {
        const { reader, id } = asked(owner, name);
        return reader.manifest(owner, id);
      },
    });
  }

  async open(owner: string, holder: Holder): Promise<Opened> {
    const located = await this.#locate(owner, holder);
    const { reader, id, name } = located;
    return {
      name: 'job' in holder ? holder.job : holder.collection,
      files: filesOfJob(reader, owner, id),
      file: (path) => reader.file(owner, id, path),
      whole: async (path) => buffer((await reader.file(owner, id, path)).read()),
      archive: () => reader.archive(owner, id),
      document: (document) => this.#find(located, (finder) => finder.document(owner, name, document)),
      outline: () => this.#find(located, (finder) => finder.outline(owner, name)),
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
    const located = await this.#locate(owner, holder, wanted === undefined ? undefined : Number(wanted));
    const { reader, id, name, version } = located;
    const page = query
      ? await this.#find(located, (finder) => finder.search(owner, name, query, { limit, cursor }, signal))
      : await reader.documents(owner, id, { limit, cursor });
    return version && page.next ? { ...page, next: `v${version}_${page.next}` } : page;
  }

  async report(owner: string, holder: Holder, options: Omit<ReportOptions, 'name'>): Promise<Report> {
    // In this order, a job that ends meanwhile is in the report or is named as joining.
    const open = 'job' in holder ? [] : notYetIn(await this.#jobs.collections.get(owner, holder.collection));
    const { name, files, file } = await this.open(owner, holder);
    // The report would take a job that is not there for a broken result.
    await file(MANIFEST_PATH);
    const report = await reportOn(files, { ...options, name });
    const { verdict } = report;
    return open.length === 0
      ? report
      : { ...report, verdict: { ...verdict, ready: false, open: [...verdict.open, ...open] } };
  }

  async #locate(owner: string, holder: Holder, version?: number): Promise<Located> {
    if ('job' in holder) {
      if (holder.job.startsWith(COLLECTIONS)) throw new ApiError('not-found', 'There is no such job.');
      return this.#job(holder.job);
    }
    const { collections } = this.#jobs;
    const opened = await collections.open(owner, holder.collection, version);
    const located = { ...opened, reader: collections.results, name: COLLECTIONS + holder.collection };
    const key = keyOf(owner, located.name);
    if (version === undefined || !this.#latest.has(key)) this.#latest.set(key, located);
    return located;
  }

  #job(id: string): Located {
    return { reader: this.#jobs, id, name: id };
  }

  #find<T>(located: Located, ask: (finder: Finder) => Promise<T>): Promise<T> {
    this.#asked = located;
    try {
      return ask(this.#finder);
    } finally {
      this.#asked = undefined;
    }
  }
}

const keyOf = (owner: string, name: string): string => JSON.stringify([owner, name]);

/** What a collection's own files cannot tell. */
function notYetIn({ joining, leftOut }: Collection): string[] {
  return [
    ...leftOut.map(({ inputs, error }) => `Nothing of ${inputs.join(', ')} is in the collection. ${error.message}`),
    ...(joining > 0 ? [`${joining} ${joining === 1 ? 'job is' : 'jobs are'} still being added.`] : []),
  ];
}
