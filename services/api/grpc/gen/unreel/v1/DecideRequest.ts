// Original file: proto/unreel/v1/unreel.proto

import type { DecisionAction as _unreel_v1_DecisionAction, DecisionAction__Output as _unreel_v1_DecisionAction__Output } from '../../unreel/v1/DecisionAction.ts';

export interface DecideRequest {
  'collection'?: (string);
  'action'?: (_unreel_v1_DecisionAction);
  'target'?: (string);
  'reason'?: (string);
  'by'?: (string);
  'fileName'?: (string);
  'fileData'?: (Buffer | Uint8Array | string);
  'missing'?: (boolean);
  'dryRun'?: (boolean);
}

export interface DecideRequest__Output {
  'collection': (string);
  'action': (_unreel_v1_DecisionAction__Output);
  'target': (string);
  'reason': (string);
  'by': (string);
  'fileName': (string);
  'fileData': (Buffer);
  'missing': (boolean);
  'dryRun': (boolean);
}
