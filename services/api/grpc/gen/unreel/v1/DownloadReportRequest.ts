// Original file: proto/unreel/v1/unreel.proto

import type { ReportFormat as _unreel_v1_ReportFormat, ReportFormat__Output as _unreel_v1_ReportFormat__Output } from '../../unreel/v1/ReportFormat.ts';

export interface DownloadReportRequest {
  'id'?: (string);
  'collection'?: (string);
  'format'?: (_unreel_v1_ReportFormat);
}

export interface DownloadReportRequest__Output {
  'id': (string);
  'collection': (string);
  'format': (_unreel_v1_ReportFormat__Output);
}
