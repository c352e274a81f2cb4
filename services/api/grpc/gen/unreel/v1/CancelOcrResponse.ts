// Original file: proto/unreel/v1/unreel.proto

import type { OcrRun as _unreel_v1_OcrRun, OcrRun__Output as _unreel_v1_OcrRun__Output } from '../../unreel/v1/OcrRun.ts';

export interface CancelOcrResponse {
  'run'?: (_unreel_v1_OcrRun | null);
}

export interface CancelOcrResponse__Output {
  'run': (_unreel_v1_OcrRun__Output | null);
}
