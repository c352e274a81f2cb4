// What the service keeps beside a collection: an office's list, the last check of its files, and its exports' status.
import type { AuthorityFile, Check, CheckOptions } from '../collection/authority/check.ts';
import type { Finding } from '../collection/authority/compare.ts';
import type { ReportOptions } from '../collection/report/report.ts';
import type { ListedFiles } from '../collection/results.ts';
import type { Problem } from '../collection/verify/listings.ts';
import type { Verification } from '../collection/verify/verify.ts';

export type ListOptions = Pick<CheckOptions, 'from' | 'to' | 'dateOrder'>;

/** An office's authority file, kept with a collection. */
export interface AuthorityList extends ListOptions {
  name: string;
  addedAt: string;
  /** With the collection's latest version. Null while it is being made, and while the collection is empty. */
  comparison: Check | null;
}

export interface ListFinding extends Finding {
  /** A person has accepted that the publication is missing or incomplete. */
  accepted: boolean;
}

export interface FileCheck {
  running: { files: number; total: number } | null;
  /** Why the latest attempt did not finish. */
  error: string | null;
  /** The last check that finished, with the first of its problems. */
  last: (Verification & { version: number; endedAt: string; problems: Problem[] }) | null;
}

/** The latest export in one format. It is `cancelled` if the client left before the end. */
export interface ExportStatus {
  format: string;
  version: number;
  state: 'running' | 'succeeded' | 'failed' | 'cancelled';
  /** From 0 to 1. */
  share: number;
  error: string | null;
  updatedAt: string;
}

export type ExportWriter = (
  files: ListedFiles,
  onProgress: (done: number, total: number) => void,
) => AsyncIterable<Uint8Array>;

/** Of one collection. Its verdict and its report take account of both the list and the check. */
export interface Review {
  list(): Promise<AuthorityList | null>;
  /** Replaces the list. A faulty file is refused, and the earlier list then stays. */
  keepList(file: AuthorityFile, options: ListOptions): Promise<void>;
  deleteList(): Promise<void>;
  /** Waits for the comparison, and gives its findings in the order of their numbers. */
  findings(): Promise<AsyncIterable<ListFinding[]>>;
  fileCheck(): Promise<FileCheck>;
  /** Returns at once. Does nothing while a check is running. */
  startFileCheck(): Promise<void>;
  /** What a report on that version must take account of. */
  reportOptions(version: number): Promise<Pick<ReportOptions, 'against' | 'verification' | keyof ListOptions>>;
  /** Exports the latest version, and records the progress. The work starts when the returned bytes are read. */
  export(format: string, write: ExportWriter): Promise<AsyncIterable<Uint8Array>>;
  exports(): Promise<ExportStatus[]>;
}
