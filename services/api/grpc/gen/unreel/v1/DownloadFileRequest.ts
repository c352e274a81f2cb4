// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface DownloadFileRequest {
  'id'?: (string);
  'path'?: (string);
  'collection'?: (string);
  'version'?: (number | string | Long);
}

export interface DownloadFileRequest__Output {
  'id': (string);
  'path': (string);
  'collection': (string);
  'version': (number);
}
