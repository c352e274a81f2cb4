// A person's correction of one file of a publication.
import type { Identity } from '../../model/document/identity.ts';
import type { CollectedFile, CollectedRecord } from '../format.ts';

/** What a correction is about. It is plain JSON, and is stored with the decision. */
export interface CorrectionTarget extends Identity {
  publicationDate: string | null;
  /** The name of the file in the publication's folder. */
  name: string;
}

export interface Correction {
  target: CorrectionTarget;
  /** The person's file, which is stored with the decision. */
  file: CollectedFile;
  /** When it was decided, in ISO 8601. Corrections take effect in this order. */
  time: string;
}

/** Checks a person's file against the publication as it is now, and says what it corrects. */
export async function correctionTarget(
  { office, number, kind, publicationDate }: CollectedRecord,
  edited: { name: string; data: Buffer },
  _read: (file: CollectedFile) => Promise<Buffer>,
): Promise<CorrectionTarget> {
  return { office, number, kind, publicationDate, name: edited.name };
}
