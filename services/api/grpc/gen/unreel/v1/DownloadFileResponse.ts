// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface DownloadFileResponse {
  'chunk'?: (Buffer | Uint8Array | string);
  'version'?: (number | string | Long);
}

export interface DownloadFileResponse__Output {
  'chunk': (Buffer);
  'version': (number);
}
