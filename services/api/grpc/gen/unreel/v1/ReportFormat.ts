// Original file: proto/unreel/v1/unreel.proto

export const ReportFormat = {
  REPORT_FORMAT_UNSPECIFIED: 'REPORT_FORMAT_UNSPECIFIED',
  REPORT_FORMAT_HTML: 'REPORT_FORMAT_HTML',
  REPORT_FORMAT_CSV: 'REPORT_FORMAT_CSV',
  REPORT_FORMAT_JSON: 'REPORT_FORMAT_JSON',
} as const;

export type ReportFormat =
  | 'REPORT_FORMAT_UNSPECIFIED'
  | 0
  | 'REPORT_FORMAT_HTML'
  | 1
  | 'REPORT_FORMAT_CSV'
  | 2
  | 'REPORT_FORMAT_JSON'
  | 3

export type ReportFormat__Output = typeof ReportFormat[keyof typeof ReportFormat]
