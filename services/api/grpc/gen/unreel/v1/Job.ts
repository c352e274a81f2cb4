// Original file: proto/unreel/v1/unreel.proto

import type { JobState as _unreel_v1_JobState, JobState__Output as _unreel_v1_JobState__Output } from '../../unreel/v1/JobState.ts';
import type { Input as _unreel_v1_Input, Input__Output as _unreel_v1_Input__Output } from '../../unreel/v1/Input.ts';
import type { Options as _unreel_v1_Options, Options__Output as _unreel_v1_Options__Output } from '../../unreel/v1/Options.ts';
import type { Progress as _unreel_v1_Progress, Progress__Output as _unreel_v1_Progress__Output } from '../../unreel/v1/Progress.ts';
import type { Counts as _unreel_v1_Counts, Counts__Output as _unreel_v1_Counts__Output } from '../../unreel/v1/Counts.ts';
import type { JobError as _unreel_v1_JobError, JobError__Output as _unreel_v1_JobError__Output } from '../../unreel/v1/JobError.ts';

export interface Job {
  'id'?: (string);
  'state'?: (_unreel_v1_JobState);
  'inputs'?: (_unreel_v1_Input)[];
  'options'?: (_unreel_v1_Options | null);
  'progress'?: (_unreel_v1_Progress | null);
  'counts'?: (_unreel_v1_Counts | null);
  'error'?: (_unreel_v1_JobError | null);
  'createdAt'?: (string);
  'startedAt'?: (string);
  'endedAt'?: (string);
  'packed'?: (boolean);
  'collection'?: (string);
}

export interface Job__Output {
  'id': (string);
  'state': (_unreel_v1_JobState__Output);
  'inputs': (_unreel_v1_Input__Output)[];
  'options': (_unreel_v1_Options__Output | null);
  'progress': (_unreel_v1_Progress__Output | null);
  'counts': (_unreel_v1_Counts__Output | null);
  'error': (_unreel_v1_JobError__Output | null);
  'createdAt': (string);
  'startedAt': (string);
  'endedAt': (string);
  'packed': (boolean);
  'collection': (string);
}
