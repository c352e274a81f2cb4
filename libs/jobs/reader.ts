import type { DocumentRecord, Manifest } from '../model/result/format.ts';
import type { ResultPage, ResultPageRequest, StoredFile } from '../model/result/reading.ts';

/** Reads results that never change: those of jobs, or the versions of collections. */
export interface ResultReader {
  /** The id and `endedAt` together identify a result. */
  get(owner: string, id: string): Promise<{ endedAt: string | null }>;
  // These four throw `no-result` for a job that is not `succeeded` or `partial`.
  manifest(owner: string, id: string): Promise<Manifest>;
  documents(owner: string, id: string, page: ResultPageRequest): Promise<ResultPage<DocumentRecord>>;
  file(owner: string, id: string, path: string): Promise<StoredFile>;
  archive(owner: string, id: string): Promise<StoredFile>;
}
