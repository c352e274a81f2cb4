// Original file: proto/unreel/v1/unreel.proto

import type { Finding as _unreel_v1_Finding, Finding__Output as _unreel_v1_Finding__Output } from '../../unreel/v1/Finding.ts';
import type { CheckOutcome as _unreel_v1_CheckOutcome, CheckOutcome__Output as _unreel_v1_CheckOutcome__Output } from '../../unreel/v1/CheckOutcome.ts';

export interface CheckAuthorityFileResponse {
  'finding'?: (_unreel_v1_Finding | null);
  'outcome'?: (_unreel_v1_CheckOutcome | null);
  'chunk'?: (Buffer | Uint8Array | string);
  'part'?: "finding"|"outcome"|"chunk";
}

export interface CheckAuthorityFileResponse__Output {
  'finding'?: (_unreel_v1_Finding__Output | null);
  'outcome'?: (_unreel_v1_CheckOutcome__Output | null);
  'chunk'?: (Buffer);
  'part'?: "finding"|"outcome"|"chunk";
}
