// Original file: proto/unreel/v1/unreel.proto


export interface ListHistoryRequest {
  'collection'?: (string);
  'document'?: (string);
}

export interface ListHistoryRequest__Output {
  'collection': (string);
  'document': (string);
}
