// Original file: proto/unreel/v1/unreel.proto


export interface DownloadFileRequest {
  'id'?: (string);
  'path'?: (string);
  'collection'?: (string);
}

export interface DownloadFileRequest__Output {
  'id': (string);
  'path': (string);
  'collection': (string);
}
