// Original file: proto/unreel/v1/unreel.proto

import type { Decision as _unreel_v1_Decision, Decision__Output as _unreel_v1_Decision__Output } from '../../unreel/v1/Decision.ts';

export interface ListDecisionsResponse {
  'decision'?: (_unreel_v1_Decision | null);
}

export interface ListDecisionsResponse__Output {
  'decision': (_unreel_v1_Decision__Output | null);
}
