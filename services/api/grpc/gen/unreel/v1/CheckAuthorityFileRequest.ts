// Original file: proto/unreel/v1/unreel.proto

import type { CheckAuthorityFileHeader as _unreel_v1_CheckAuthorityFileHeader, CheckAuthorityFileHeader__Output as _unreel_v1_CheckAuthorityFileHeader__Output } from '../../unreel/v1/CheckAuthorityFileHeader.ts';

export interface CheckAuthorityFileRequest {
  'header'?: (_unreel_v1_CheckAuthorityFileHeader | null);
  'chunk'?: (Buffer | Uint8Array | string);
  'part'?: "header"|"chunk";
}

export interface CheckAuthorityFileRequest__Output {
  'header'?: (_unreel_v1_CheckAuthorityFileHeader__Output | null);
  'chunk'?: (Buffer);
  'part'?: "header"|"chunk";
}
