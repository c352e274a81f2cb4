// Original file: proto/unreel/v1/unreel.proto


export interface _unreel_v1_Passage_Mark {
  'start'?: (number);
  'end'?: (number);
}

export interface _unreel_v1_Passage_Mark__Output {
  'start': (number);
  'end': (number);
}

export interface Passage {
  'section'?: (string);
  'ocr'?: (boolean);
  'page'?: (string);
  'number'?: (string);
  'text'?: (string);
  'marks'?: (_unreel_v1_Passage_Mark)[];
}

export interface Passage__Output {
  'section': (string);
  'ocr': (boolean);
  'page': (string);
  'number': (string);
  'text': (string);
  'marks': (_unreel_v1_Passage_Mark__Output)[];
}
