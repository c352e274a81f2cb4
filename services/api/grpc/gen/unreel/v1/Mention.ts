// Original file: proto/unreel/v1/unreel.proto


export interface Mention {
  'date'?: (string);
  'exception'?: (string);
}

export interface Mention__Output {
  'date': (string);
  'exception': (string);
}
