import type { DocumentRecord } from '../../../libs/model/result/format.ts';

export interface DocumentProps {
  /** As `jobHolder` or `collectionHolder` gives it. */
  holder: string;
  record: DocumentRecord;
}
