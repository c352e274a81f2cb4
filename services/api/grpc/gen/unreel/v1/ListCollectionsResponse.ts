// Original file: proto/unreel/v1/unreel.proto

import type { Collection as _unreel_v1_Collection, Collection__Output as _unreel_v1_Collection__Output } from '../../unreel/v1/Collection.ts';

export interface ListCollectionsResponse {
  'collections'?: (_unreel_v1_Collection)[];
  'nextPageToken'?: (string);
}

export interface ListCollectionsResponse__Output {
  'collections': (_unreel_v1_Collection__Output)[];
  'nextPageToken': (string);
}
