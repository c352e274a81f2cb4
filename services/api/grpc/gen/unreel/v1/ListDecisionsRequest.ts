// Original file: proto/unreel/v1/unreel.proto


export interface ListDecisionsRequest {
  'collection'?: (string);
}

export interface ListDecisionsRequest__Output {
  'collection': (string);
}
