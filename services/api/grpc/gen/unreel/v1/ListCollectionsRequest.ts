// Original file: proto/unreel/v1/unreel.proto


export interface ListCollectionsRequest {
  'pageSize'?: (number);
  'pageToken'?: (string);
}

export interface ListCollectionsRequest__Output {
  'pageSize': (number);
  'pageToken': (string);
}
