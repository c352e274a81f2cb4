// Original file: proto/unreel/v1/unreel.proto


export interface StreamPublicationsRequest {
  'id'?: (string);
  'collection'?: (string);
  'from'?: (string);
  'to'?: (string);
  'since'?: (string);
}

export interface StreamPublicationsRequest__Output {
  'id': (string);
  'collection': (string);
  'from': (string);
  'to': (string);
  'since': (string);
}
