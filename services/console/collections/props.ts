import type { CollectionDetails } from '../../../libs/jobs/collections.ts';

export interface CollectionProps {
  collection: CollectionDetails;
  /** Call after anything that may have changed the collection or its verdict. */
  onChanged(): void;
}
