// Original file: proto/unreel/v1/unreel.proto

import type { DecisionAction as _unreel_v1_DecisionAction, DecisionAction__Output as _unreel_v1_DecisionAction__Output } from '../../unreel/v1/DecisionAction.ts';
import type { ResultFile as _unreel_v1_ResultFile, ResultFile__Output as _unreel_v1_ResultFile__Output } from '../../unreel/v1/ResultFile.ts';

export interface _unreel_v1_Decision_Withdrawal {
  'by'?: (string);
  'reason'?: (string);
  'time'?: (string);
}

export interface _unreel_v1_Decision_Withdrawal__Output {
  'by': (string);
  'reason': (string);
  'time': (string);
}

export interface Decision {
  'id'?: (string);
  'action'?: (_unreel_v1_DecisionAction);
  'subject'?: (string);
  'target'?: (string);
  'sha256'?: (string);
  'file'?: (_unreel_v1_ResultFile | null);
  'by'?: (string);
  'reason'?: (string);
  'time'?: (string);
  'withdrawn'?: (_unreel_v1_Decision_Withdrawal | null);
}

export interface Decision__Output {
  'id': (string);
  'action': (_unreel_v1_DecisionAction__Output);
  'subject': (string);
  'target': (string);
  'sha256': (string);
  'file': (_unreel_v1_ResultFile__Output | null);
  'by': (string);
  'reason': (string);
  'time': (string);
  'withdrawn': (_unreel_v1_Decision_Withdrawal__Output | null);
}
