import type { DocumentRecord } from '../../../libs/model/result/format.ts';

export interface DocumentProps {
  job: string;
  record: DocumentRecord;
}
