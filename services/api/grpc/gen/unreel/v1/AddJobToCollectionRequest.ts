// Original file: proto/unreel/v1/unreel.proto


export interface AddJobToCollectionRequest {
  'id'?: (string);
  'collection'?: (string);
}

export interface AddJobToCollectionRequest__Output {
  'id': (string);
  'collection': (string);
}
