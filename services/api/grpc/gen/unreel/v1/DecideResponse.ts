// Original file: proto/unreel/v1/unreel.proto

import type { Decision as _unreel_v1_Decision, Decision__Output as _unreel_v1_Decision__Output } from '../../unreel/v1/Decision.ts';
import type { Verdict as _unreel_v1_Verdict, Verdict__Output as _unreel_v1_Verdict__Output } from '../../unreel/v1/Verdict.ts';

export interface DecideResponse {
  'decision'?: (_unreel_v1_Decision | null);
  'effects'?: (string)[];
  'verdict'?: (_unreel_v1_Verdict | null);
}

export interface DecideResponse__Output {
  'decision': (_unreel_v1_Decision__Output | null);
  'effects': (string)[];
  'verdict': (_unreel_v1_Verdict__Output | null);
}
