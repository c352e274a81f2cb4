// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface OtherFile {
  'name'?: (string);
  'sha256'?: (string);
  'size'?: (number | string | Long);
  'description'?: (string);
  'state'?: (string);
}

export interface OtherFile__Output {
  'name': (string);
  'sha256': (string);
  'size': (number);
  'description': (string);
  'state': (string);
}
