// Original file: proto/unreel/v1/unreel.proto


export interface GetOcrRequest {
  'collection'?: (string);
}

export interface GetOcrRequest__Output {
  'collection': (string);
}
