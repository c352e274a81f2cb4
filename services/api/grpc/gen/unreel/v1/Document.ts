// Original file: proto/unreel/v1/unreel.proto

import type { DocumentStatus as _unreel_v1_DocumentStatus, DocumentStatus__Output as _unreel_v1_DocumentStatus__Output } from '../../unreel/v1/DocumentStatus.ts';
import type { Place as _unreel_v1_Place, Place__Output as _unreel_v1_Place__Output } from '../../unreel/v1/Place.ts';
import type { ResultFile as _unreel_v1_ResultFile, ResultFile__Output as _unreel_v1_ResultFile__Output } from '../../unreel/v1/ResultFile.ts';
import type { Diagnostic as _unreel_v1_Diagnostic, Diagnostic__Output as _unreel_v1_Diagnostic__Output } from '../../unreel/v1/Diagnostic.ts';
import type { Passage as _unreel_v1_Passage, Passage__Output as _unreel_v1_Passage__Output } from '../../unreel/v1/Passage.ts';

export interface Document {
  'id'?: (string);
  'office'?: (string);
  'number'?: (string);
  'kind'?: (string);
  'publicationDate'?: (string);
  'status'?: (_unreel_v1_DocumentStatus);
  'source'?: (_unreel_v1_Place | null);
  'files'?: (_unreel_v1_ResultFile)[];
  'rejected'?: (_unreel_v1_ResultFile)[];
  'diagnostics'?: (_unreel_v1_Diagnostic)[];
  'partial'?: (_unreel_v1_ResultFile)[];
  'passages'?: (_unreel_v1_Passage)[];
}

export interface Document__Output {
  'id': (string);
  'office': (string);
  'number': (string);
  'kind': (string);
  'publicationDate': (string);
  'status': (_unreel_v1_DocumentStatus__Output);
  'source': (_unreel_v1_Place__Output | null);
  'files': (_unreel_v1_ResultFile__Output)[];
  'rejected': (_unreel_v1_ResultFile__Output)[];
  'diagnostics': (_unreel_v1_Diagnostic__Output)[];
  'partial': (_unreel_v1_ResultFile__Output)[];
  'passages': (_unreel_v1_Passage__Output)[];
}
