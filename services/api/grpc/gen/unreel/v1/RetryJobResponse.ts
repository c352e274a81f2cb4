// Original file: proto/unreel/v1/unreel.proto

import type { Job as _unreel_v1_Job, Job__Output as _unreel_v1_Job__Output } from '../../unreel/v1/Job.ts';

export interface RetryJobResponse {
  'job'?: (_unreel_v1_Job | null);
}

export interface RetryJobResponse__Output {
  'job': (_unreel_v1_Job__Output | null);
}
