// Original file: proto/unreel/v1/unreel.proto


export interface DownloadInputRequest {
  'id'?: (string);
  'index'?: (number);
}

export interface DownloadInputRequest__Output {
  'id': (string);
  'index': (number);
}
