// Original file: proto/unreel/v1/unreel.proto

import type { Collection as _unreel_v1_Collection, Collection__Output as _unreel_v1_Collection__Output } from '../../unreel/v1/Collection.ts';

export interface AddJobToCollectionResponse {
  'collection'?: (_unreel_v1_Collection | null);
}

export interface AddJobToCollectionResponse__Output {
  'collection': (_unreel_v1_Collection__Output | null);
}
