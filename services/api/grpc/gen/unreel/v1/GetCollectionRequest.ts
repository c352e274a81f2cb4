// Original file: proto/unreel/v1/unreel.proto


export interface GetCollectionRequest {
  'name'?: (string);
}

export interface GetCollectionRequest__Output {
  'name': (string);
}
