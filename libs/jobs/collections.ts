import type { DecisionOutcome, DecisionRequest } from '../collection/decisions.ts';
import type { Decision, HistoryRecord, MissingWeeks, Verdict } from '../collection/format.ts';
import type { OcrTotals } from '../collection/ocr/totals.ts';
import type { MediumRow, OtherFileRow } from '../collection/verdict/rows.ts';
import type { Counts } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import type { ResultPage, ResultPageRequest } from '../model/result/reading.ts';
import type { ResultReader } from './reader.ts';
import type { Review } from './review.ts';

/** A job that ended and gave its collection nothing. */
export interface LeftOut {
  job: string;
  inputs: string[];
  error: { code: string; message: string };
}

/** A collection as clients see it. Times are ISO 8601. */
export interface Collection {
  name: string;
  /** Those of its first job, which every other must have too. */
  options: Pick<Options, 'biblio' | 'tiffTags'>;
  createdAt: string;
  /** Rises with each merge and decision. 0 until a job has joined. */
  version: number;
  updatedAt: string | null;
  counts: Counts;
  mediaCount: number;
  /** How many of the media are to be read again. */
  readAgain: number;
  /** How many jobs have ended and are not in it yet. */
  joining: number;
  /** How many of its jobs are queued or running. */
  converting: number;
  /** Jobs that failed or were cancelled, and that nobody has accepted or removed. */
  leftOut: LeftOut[];
  /** The same as `verdict.ready`. */
  complete: boolean;
  verdict: Verdict;
}

export interface CollectionDetails extends Collection {
  /** Those to read again come first. */
  media: MediumRow[];
  /** Files that were given and are no media, such as a delivery note or an archive that cannot be opened. */
  otherFiles: OtherFileRow[];
  missingWeeks: MissingWeeks[];
}

export const OCR_STATES = ['running', 'succeeded', 'partial', 'failed', 'cancelled'] as const;

/** A collection's latest OCR run, as clients see it. */
export interface OcrRun extends Omit<OcrTotals, 'pagesRead'> {
  state: (typeof OCR_STATES)[number];
  languages: string;
  /** Null until a worker has counted them. */
  totalPages: number | null;
  /** Read or failed. It runs ahead of the other counts, which rise when the text joins the collection. */
  pagesDone: number;
  error: { code: string; message: string } | null;
  startedAt: string;
  endedAt: string | null;
}

/** The OCR of a collection's pages, which workers do. */
export interface CollectionOcr {
  /** While a run is under way, asking for its languages changes nothing, and asking for others adds them to it. */
  start(owner: string, name: string, languages: string): Promise<OcrRun>;
  /** `not-found` if none was ever started. */
  get(owner: string, name: string): Promise<OcrRun>;
  /** What has been read still joins the collection. A run that has ended stays as it is. */
  cancel(owner: string, name: string): Promise<OcrRun>;
}

/** Another owner's collection is `not-found`. One is started by `create`, or by the first job that names it. */
export interface Collections {
  /** By name. */
  list(owner: string, page: ResultPageRequest): Promise<ResultPage<Collection>>;
  get(owner: string, name: string): Promise<CollectionDetails>;
  /** Starts an empty one. Throws `invalid-request` if the name is taken, in any case of letters. */
  create(owner: string, name: string, options: Options): Promise<Collection>;
  review(owner: string, name: string): Promise<Review>;
  /** Its jobs stay. What it kept of deleted ones goes. */
  delete(owner: string, name: string): Promise<void>;
  /** The id, for `results`, of one version: by default the latest. That never changes, so several reads agree. */
  open(owner: string, name: string, version?: number): Promise<{ id: string; version: number }>;
  results: ResultReader;
  ocr: CollectionOcr;
  /** Call before sending a file of the version that `open` gave as `id`. For its archive, `path` is empty. */
  noteDownload(owner: string, id: string, path: string): Promise<void>;
  /** Whether a client may hold the start of that file from another version. */
  wasOtherVersionSent(owner: string, id: string, path: string): Promise<boolean>;
  /** Oldest first, withdrawn ones included. */
  decisions(owner: string, name: string): Promise<Decision[]>;
  /** Resolves once the collection shows the decision. Throws `invalid-request`, or `not-found` for its target. */
  decide(owner: string, name: string, request: DecisionRequest): Promise<DecisionOutcome>;
  /** Every reading of a publication, earliest first. It is named by its id or as printed. `not-found` if there is none. */
  history(owner: string, name: string, publication: string): Promise<HistoryRecord[]>;
  /** Adds a job that has a result, and starts the collection if need be. Throws `no-result` for any other job. */
  addJob(owner: string, name: string, job: string): Promise<Collection>;
}
