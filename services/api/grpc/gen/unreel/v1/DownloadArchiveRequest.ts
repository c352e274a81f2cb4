// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface DownloadArchiveRequest {
  'id'?: (string);
  'collection'?: (string);
  'version'?: (number | string | Long);
}

export interface DownloadArchiveRequest__Output {
  'id': (string);
  'collection': (string);
  'version': (number);
}
