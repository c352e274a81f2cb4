// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface NamedCount {
  'name'?: (string);
  'count'?: (number | string | Long);
}

export interface NamedCount__Output {
  'name': (string);
  'count': (number);
}
