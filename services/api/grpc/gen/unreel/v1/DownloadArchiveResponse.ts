// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface DownloadArchiveResponse {
  'chunk'?: (Buffer | Uint8Array | string);
  'version'?: (number | string | Long);
}

export interface DownloadArchiveResponse__Output {
  'chunk': (Buffer);
  'version': (number);
}
