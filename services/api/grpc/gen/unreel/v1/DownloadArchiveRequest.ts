// Original file: proto/unreel/v1/unreel.proto


export interface DownloadArchiveRequest {
  'id'?: (string);
  'collection'?: (string);
}

export interface DownloadArchiveRequest__Output {
  'id': (string);
  'collection': (string);
}
