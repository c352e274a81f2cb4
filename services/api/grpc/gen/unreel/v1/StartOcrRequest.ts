// Original file: proto/unreel/v1/unreel.proto


export interface StartOcrRequest {
  'collection'?: (string);
  'languages'?: (string);
}

export interface StartOcrRequest__Output {
  'collection': (string);
  'languages': (string);
}
