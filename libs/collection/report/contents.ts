import type { Counts } from '../../model/result/format.ts';
import type { Check } from '../authority/check.ts';
import type { Finding } from '../authority/compare.ts';
import type { Decision, MissingWeeks, Tally, Verdict } from '../format.ts';
import type { MediumRow, OtherFileRow } from '../verdict/rows.ts';
import type { Problem } from '../verify/listings.ts';
import type { Verification } from '../verify/verify.ts';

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
  /** The manifest has the checksums of the indexes, and those have all others: so this identifies every byte. */
  manifestSha256: string;
  verdict: Verdict;
  /**
   * `deleted` are publications that the office withdrew. `lackingImages` refer to images that never came.
   * `searchable` have their description or claims as text, and of those the `recognised` have them from OCR.
   */
  counts: Counts & { deleted: number; lackingImages: number; searchable: number; recognised: number };
  /** The earliest and the latest day of publication that it holds. */
  period: NonNullable<Tally['period']> | null;
  /** Those to read again come first. */
  media: MediumRow[];
  otherFiles: OtherFileRow[];
  /** Oldest first. */
  decisions: Decision[];
  years: Year[];
  damaged: Listing<{
    id: string;
    publicationDate: string | null;
    medium: string;
    reasons: string[];
    accepted: boolean;
  }>;
  /** Documents that their sender marked as missing, in whole or in part. */
  undelivered: Listing<{ id: string; publicationDate: string | null; medium: string }>;
  /** Publications of which sound readings differ, or whose records contradict each other. */
  differing: Listing<{ id: string; message: string }>;
  /** The engines that recognised text, and the pages that they read with low confidence or, if that is null, not at all. */
  ocr: { engines: string[]; pages: Listing<{ id: string; file: string; confidence: number | null }> };
  missingWeeks: MissingWeeks[];
  /** `from` and `to` are the period that was compared, if one was given. */
  against: (Check & { name: string; from?: string; to?: string; findings: Listing<Finding> }) | null;
  verification: (Verification & { problems: Problem[] }) | null;
}
