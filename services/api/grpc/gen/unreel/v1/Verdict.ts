// Original file: proto/unreel/v1/unreel.proto


export interface Verdict {
  'ready'?: (boolean);
  'open'?: (string)[];
  'reservations'?: (string)[];
}

export interface Verdict__Output {
  'ready': (boolean);
  'open': (string)[];
  'reservations': (string)[];
}
