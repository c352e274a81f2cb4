// Original file: proto/unreel/v1/unreel.proto


export interface DownloadReportResponse {
  'chunk'?: (Buffer | Uint8Array | string);
}

export interface DownloadReportResponse__Output {
  'chunk': (Buffer);
}
