import type { DocumentRecord } from '../../../libs/model/result/format.ts';

export interface DocumentProps {
  /** As `jobPath` or `collectionPath` gives it. */
  resultPath: string;
  record: DocumentRecord;
}
