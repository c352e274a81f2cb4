// Original file: proto/unreel/v1/unreel.proto

import type { Document as _unreel_v1_Document, Document__Output as _unreel_v1_Document__Output } from '../../unreel/v1/Document.ts';
import type { Long } from '@grpc/proto-loader';

export interface ListDocumentsResponse {
  'documents'?: (_unreel_v1_Document)[];
  'nextPageToken'?: (string);
  'total'?: (number | string | Long);
}

export interface ListDocumentsResponse__Output {
  'documents': (_unreel_v1_Document__Output)[];
  'nextPageToken': (string);
  'total': (number);
}
