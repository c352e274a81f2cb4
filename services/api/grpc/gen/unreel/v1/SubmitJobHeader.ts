// Original file: proto/unreel/v1/unreel.proto

import type { Input as _unreel_v1_Input, Input__Output as _unreel_v1_Input__Output } from '../../unreel/v1/Input.ts';
import type { Options as _unreel_v1_Options, Options__Output as _unreel_v1_Options__Output } from '../../unreel/v1/Options.ts';

export interface SubmitJobHeader {
  'inputs'?: (_unreel_v1_Input)[];
  'options'?: (_unreel_v1_Options | null);
  'idempotencyKey'?: (string);
  'packed'?: (boolean);
  'imports'?: (string)[];
  'collection'?: (string);
}

export interface SubmitJobHeader__Output {
  'inputs': (_unreel_v1_Input__Output)[];
  'options': (_unreel_v1_Options__Output | null);
  'idempotencyKey': (string);
  'packed': (boolean);
  'imports': (string)[];
  'collection': (string);
}
