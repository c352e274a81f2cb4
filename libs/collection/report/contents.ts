import type { Counts } from '../../model/result/format.ts';
import type { Check } from '../authority/check.ts';
import type { Finding } from '../authority/compare.ts';
import type { MissingWeeks } from '../format.ts';
import type { Problem } from '../verify/listings.ts';
import type { Verification } from '../verify/verify.ts';
import type { MediumRow } from './media.ts';

export interface Listing<Item> {
  total: number;
  items: Item[];
}

export interface Year {
  /** Null for those with no date. */
  year: number | null;
  sound: number;
  damaged: number;
  /** Marked so by the sender, or listed by the office and not held. */
  missing: number;
}

export interface Report {
  name: string;
  type: 'result' | 'collection';
  date: string;
  /** The version that wrote this report, and the one that made the result, which the first did not record. */
  reportedBy: string;
  madeBy: string | null;
  /** The manifest has the checksums of the indexes, and those have all others: so this stands for every byte. */
  manifestSha256: string;
  verdict: Verdict;
  /** `deleted` are publications that the office withdrew. `lackingImages` refer to images that never came. */
  counts: Counts & { deleted: number; lackingImages: number };
  /** Those to read again come first. */
  media: MediumRow[];
  years: Year[];
  damaged: Listing<{ id: string; publicationDate: string | null; medium: string; reasons: string[] }>;
  /** Documents that their sender marked as missing. */
  undelivered: Listing<{ id: string; publicationDate: string | null; medium: string }>;
  /** Publications of which sound readings differ. */
  differing: Listing<{ id: string; message: string }>;
  missingWeeks: MissingWeeks[];
  against: (Check & { name: string; findings: Listing<Finding> }) | null;
  verification: (Verification & { problems: Problem[] }) | null;
}

export interface Verdict {
  /** Nothing is damaged, lost or to be read again. */
  ready: boolean;
  /** What stands in the way. */
  open: string[];
  /** What whoever signs should know, although no medium can mend it. */
  reservations: string[];
}
