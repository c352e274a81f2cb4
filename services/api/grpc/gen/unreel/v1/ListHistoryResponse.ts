// Original file: proto/unreel/v1/unreel.proto

import type { Document as _unreel_v1_Document, Document__Output as _unreel_v1_Document__Output } from '../../unreel/v1/Document.ts';

export interface ListHistoryResponse {
  'document'?: (_unreel_v1_Document | null);
  'medium'?: (string);
  'outcome'?: (string);
}

export interface ListHistoryResponse__Output {
  'document': (_unreel_v1_Document__Output | null);
  'medium': (string);
  'outcome': (string);
}
