// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface Medium {
  'name'?: (string);
  'label'?: (string);
  'sha256'?: (string);
  'size'?: (number | string | Long);
  'format'?: (string);
  'documents'?: (number | string | Long);
  'images'?: (number | string | Long);
  'damaged'?: (number | string | Long);
  'stillDamaged'?: (number | string | Long);
  'rejectedBytes'?: (number | string | Long);
  'readAgain'?: (boolean);
  'reasons'?: (string)[];
  'convertedBy'?: (string);
}

export interface Medium__Output {
  'name': (string);
  'label': (string);
  'sha256': (string);
  'size': (number);
  'format': (string);
  'documents': (number);
  'images': (number);
  'damaged': (number);
  'stillDamaged': (number);
  'rejectedBytes': (number);
  'readAgain': (boolean);
  'reasons': (string)[];
  'convertedBy': (string);
}
