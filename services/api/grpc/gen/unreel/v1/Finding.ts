// Original file: proto/unreel/v1/unreel.proto

import type { Mention as _unreel_v1_Mention, Mention__Output as _unreel_v1_Mention__Output } from '../../unreel/v1/Mention.ts';

export interface Finding {
  'type'?: (string);
  'office'?: (string);
  'number'?: (string);
  'kind'?: (string);
  'authority'?: (_unreel_v1_Mention | null);
  'collection'?: (_unreel_v1_Mention | null);
  'lacks'?: (string);
}

export interface Finding__Output {
  'type': (string);
  'office': (string);
  'number': (string);
  'kind': (string);
  'authority': (_unreel_v1_Mention__Output | null);
  'collection': (_unreel_v1_Mention__Output | null);
  'lacks': (string);
}
