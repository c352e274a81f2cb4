// Original file: proto/unreel/v1/unreel.proto


export interface MissingWeeks {
  'office'?: (string);
  'from'?: (string);
  'to'?: (string);
  'fromDate'?: (string);
  'toDate'?: (string);
  'count'?: (number);
}

export interface MissingWeeks__Output {
  'office': (string);
  'from': (string);
  'to': (string);
  'fromDate': (string);
  'toDate': (string);
  'count': (number);
}
