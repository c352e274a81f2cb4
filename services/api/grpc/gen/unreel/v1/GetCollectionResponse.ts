// Original file: proto/unreel/v1/unreel.proto

import type { Collection as _unreel_v1_Collection, Collection__Output as _unreel_v1_Collection__Output } from '../../unreel/v1/Collection.ts';
import type { Medium as _unreel_v1_Medium, Medium__Output as _unreel_v1_Medium__Output } from '../../unreel/v1/Medium.ts';
import type { MissingWeeks as _unreel_v1_MissingWeeks, MissingWeeks__Output as _unreel_v1_MissingWeeks__Output } from '../../unreel/v1/MissingWeeks.ts';
import type { OtherFile as _unreel_v1_OtherFile, OtherFile__Output as _unreel_v1_OtherFile__Output } from '../../unreel/v1/OtherFile.ts';

export interface GetCollectionResponse {
  'collection'?: (_unreel_v1_Collection | null);
  'media'?: (_unreel_v1_Medium)[];
  'missingWeeks'?: (_unreel_v1_MissingWeeks)[];
  'otherFiles'?: (_unreel_v1_OtherFile)[];
}

export interface GetCollectionResponse__Output {
  'collection': (_unreel_v1_Collection__Output | null);
  'media': (_unreel_v1_Medium__Output)[];
  'missingWeeks': (_unreel_v1_MissingWeeks__Output)[];
  'otherFiles': (_unreel_v1_OtherFile__Output)[];
}
