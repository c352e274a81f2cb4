// Original file: proto/unreel/v1/unreel.proto

import type { Input as _unreel_v1_Input, Input__Output as _unreel_v1_Input__Output } from '../../unreel/v1/Input.ts';
import type { ReportFormat as _unreel_v1_ReportFormat, ReportFormat__Output as _unreel_v1_ReportFormat__Output } from '../../unreel/v1/ReportFormat.ts';

export interface CheckAuthorityFileHeader {
  'id'?: (string);
  'collection'?: (string);
  'file'?: (_unreel_v1_Input | null);
  'fromDate'?: (string);
  'toDate'?: (string);
  'dateOrder'?: (string);
  'report'?: (_unreel_v1_ReportFormat);
}

export interface CheckAuthorityFileHeader__Output {
  'id': (string);
  'collection': (string);
  'file': (_unreel_v1_Input__Output | null);
  'fromDate': (string);
  'toDate': (string);
  'dateOrder': (string);
  'report': (_unreel_v1_ReportFormat__Output);
}
