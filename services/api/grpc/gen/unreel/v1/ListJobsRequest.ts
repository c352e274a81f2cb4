// Original file: proto/unreel/v1/unreel.proto

import type { JobState as _unreel_v1_JobState, JobState__Output as _unreel_v1_JobState__Output } from '../../unreel/v1/JobState.ts';

export interface ListJobsRequest {
  'pageSize'?: (number);
  'pageToken'?: (string);
  'states'?: (_unreel_v1_JobState)[];
  'collection'?: (string);
}

export interface ListJobsRequest__Output {
  'pageSize': (number);
  'pageToken': (string);
  'states': (_unreel_v1_JobState__Output)[];
  'collection': (string);
}
