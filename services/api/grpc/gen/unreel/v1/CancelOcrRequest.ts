// Original file: proto/unreel/v1/unreel.proto


export interface CancelOcrRequest {
  'collection'?: (string);
}

export interface CancelOcrRequest__Output {
  'collection': (string);
}
