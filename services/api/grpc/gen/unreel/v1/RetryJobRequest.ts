// Original file: proto/unreel/v1/unreel.proto


export interface RetryJobRequest {
  'id'?: (string);
}

export interface RetryJobRequest__Output {
  'id': (string);
}
