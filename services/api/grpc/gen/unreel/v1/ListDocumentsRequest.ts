// Original file: proto/unreel/v1/unreel.proto


export interface ListDocumentsRequest {
  'id'?: (string);
  'pageSize'?: (number);
  'pageToken'?: (string);
  'collection'?: (string);
  'query'?: (string);
}

export interface ListDocumentsRequest__Output {
  'id': (string);
  'pageSize': (number);
  'pageToken': (string);
  'collection': (string);
  'query': (string);
}
