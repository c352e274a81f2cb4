// Original file: proto/unreel/v1/unreel.proto

import type { Options as _unreel_v1_Options, Options__Output as _unreel_v1_Options__Output } from '../../unreel/v1/Options.ts';
import type { Counts as _unreel_v1_Counts, Counts__Output as _unreel_v1_Counts__Output } from '../../unreel/v1/Counts.ts';
import type { LeftOut as _unreel_v1_LeftOut, LeftOut__Output as _unreel_v1_LeftOut__Output } from '../../unreel/v1/LeftOut.ts';
import type { Verdict as _unreel_v1_Verdict, Verdict__Output as _unreel_v1_Verdict__Output } from '../../unreel/v1/Verdict.ts';
import type { Long } from '@grpc/proto-loader';

export interface Collection {
  'name'?: (string);
  'options'?: (_unreel_v1_Options | null);
  'version'?: (number | string | Long);
  'counts'?: (_unreel_v1_Counts | null);
  'mediaCount'?: (number | string | Long);
  'readAgain'?: (number | string | Long);
  'joining'?: (number | string | Long);
  'leftOut'?: (_unreel_v1_LeftOut)[];
  'complete'?: (boolean);
  'createdAt'?: (string);
  'updatedAt'?: (string);
  'converting'?: (number | string | Long);
  'verdict'?: (_unreel_v1_Verdict | null);
}

export interface Collection__Output {
  'name': (string);
  'options': (_unreel_v1_Options__Output | null);
  'version': (number);
  'counts': (_unreel_v1_Counts__Output | null);
  'mediaCount': (number);
  'readAgain': (number);
  'joining': (number);
  'leftOut': (_unreel_v1_LeftOut__Output)[];
  'complete': (boolean);
  'createdAt': (string);
  'updatedAt': (string);
  'converting': (number);
  'verdict': (_unreel_v1_Verdict__Output | null);
}
