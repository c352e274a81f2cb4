// Original file: proto/unreel/v1/unreel.proto

import type { Publication as _unreel_v1_Publication, Publication__Output as _unreel_v1_Publication__Output } from '../../unreel/v1/Publication.ts';

export interface StreamPublicationsResponse {
  'publication'?: (_unreel_v1_Publication | null);
  'jsonChunk'?: (Buffer | Uint8Array | string);
  'part'?: "publication"|"jsonChunk";
}

export interface StreamPublicationsResponse__Output {
  'publication'?: (_unreel_v1_Publication__Output | null);
  'jsonChunk'?: (Buffer);
  'part'?: "publication"|"jsonChunk";
}
