// Original file: proto/unreel/v1/unreel.proto

import type { NamedCount as _unreel_v1_NamedCount, NamedCount__Output as _unreel_v1_NamedCount__Output } from '../../unreel/v1/NamedCount.ts';

export interface CheckOutcome {
  'complete'?: (boolean);
  'verdict'?: (string);
  'counts'?: (_unreel_v1_NamedCount)[];
  'shortfalls'?: (string)[];
  'remarks'?: (string)[];
}

export interface CheckOutcome__Output {
  'complete': (boolean);
  'verdict': (string);
  'counts': (_unreel_v1_NamedCount__Output)[];
  'shortfalls': (string)[];
  'remarks': (string)[];
}
