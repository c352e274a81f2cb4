// Original file: proto/unreel/v1/unreel.proto

import type { JobError as _unreel_v1_JobError, JobError__Output as _unreel_v1_JobError__Output } from '../../unreel/v1/JobError.ts';

export interface LeftOut {
  'job'?: (string);
  'inputs'?: (string)[];
  'error'?: (_unreel_v1_JobError | null);
}

export interface LeftOut__Output {
  'job': (string);
  'inputs': (string)[];
  'error': (_unreel_v1_JobError__Output | null);
}
