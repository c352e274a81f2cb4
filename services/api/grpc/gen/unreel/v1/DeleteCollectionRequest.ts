// Original file: proto/unreel/v1/unreel.proto


export interface DeleteCollectionRequest {
  'name'?: (string);
}

export interface DeleteCollectionRequest__Output {
  'name': (string);
}
