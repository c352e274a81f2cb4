// Original file: proto/unreel/v1/unreel.proto

import type { JobState as _unreel_v1_JobState, JobState__Output as _unreel_v1_JobState__Output } from '../../unreel/v1/JobState.ts';
import type { JobError as _unreel_v1_JobError, JobError__Output as _unreel_v1_JobError__Output } from '../../unreel/v1/JobError.ts';
import type { Long } from '@grpc/proto-loader';

export interface _unreel_v1_OcrRun_FailedPage {
  'publication'?: (string);
  'file'?: (string);
  'reason'?: (string);
}

export interface _unreel_v1_OcrRun_FailedPage__Output {
  'publication': (string);
  'file': (string);
  'reason': (string);
}

export interface OcrRun {
  'state'?: (_unreel_v1_JobState);
  'languages'?: (string);
  'totalPages'?: (number | string | Long);
  'pagesDone'?: (number | string | Long);
  'pagesFailed'?: (number | string | Long);
  'publications'?: (number | string | Long);
  'failures'?: (_unreel_v1_OcrRun_FailedPage)[];
  'error'?: (_unreel_v1_JobError | null);
  'startedAt'?: (string);
  'endedAt'?: (string);
}

export interface OcrRun__Output {
  'state': (_unreel_v1_JobState__Output);
  'languages': (string);
  'totalPages': (number);
  'pagesDone': (number);
  'pagesFailed': (number);
  'publications': (number);
  'failures': (_unreel_v1_OcrRun_FailedPage__Output)[];
  'error': (_unreel_v1_JobError__Output | null);
  'startedAt': (string);
  'endedAt': (string);
}
