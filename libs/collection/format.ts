// The stored form of a collection. Every later version must read it: add fields, never change or remove one.
//
//   manifest.json       a result's manifest, whose inputs are the media, with `collection` added
//   documents.ndjson    each publication once, at its best and latest, sorted by office and number
//   documents/<id>/     its files
//   history.ndjson      every reading of every record, in the same order, and what became of it
//   history/<id>/       the files of those readings that are not under documents/
//   authority/          as in a result
//   rejected/, extras/  as in a result, in a folder for each medium
//   .collect/           work in progress, which is no part of the collection
//
// Every file is listed with its checksum in the `files`, `rejected` or `partial` of a line of the two indexes, or in
// the manifest. Equal files of one publication are stored once, so several lines may list one path.
import type {
  Counts,
  DocumentRecord,
  InputSummary,
  Manifest,
  PartialFile,
  ResultFile,
} from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';

export const COLLECTION_VERSION = 1;
export const HISTORY_PATH = 'history.ndjson';
export const WORK_FOLDER = '.collect';
/** Copies of volumes whose set is not yet whole. */
export const VOLUMES = `${WORK_FOLDER}/volumes`;
/** While this exists, files are being moved into place. If that was interrupted, the next `collect` finishes it. */
export const JOURNAL_PATH = `${WORK_FOLDER}/journal`;

export interface CollectedFile extends ResultFile {
  /** The `sha256` of the medium that it came from. A file that was composed from several readings has none. */
  medium?: string;
  /** That medium's name. */
  input?: string;
  /** Where the bytes are, if not at `path`. Never set in a folder. */
  at?: string;
}

/** A line of `documents.ndjson`. `source` is that of the latest reading that it uses. */
export interface CollectedRecord extends DocumentRecord {
  files: CollectedFile[];
  rejected?: CollectedFile[];
  partial?: (CollectedFile & PartialFile)[];
  /** The `sha256` of each medium that it draws on. */
  media: string[];
  /** The `variants` of each file of which readings differ. */
  differences?: Difference['variants'][];
  /** What the rules could not settle. Each is open until a person accepts or corrects the publication. */
  conflicts?: Conflict[];
  /** The names of the files that a person has corrected. */
  corrected?: string[];
}

/** Two or more sides between which the standards do not decide. All of them are kept. */
export interface Conflict {
  /** Sound readings with no majority; records that contradict each other; a record that changes what was corrected. */
  code: 'readings-differ' | 'records-conflict' | 'correction-conflict';
  /** A sentence for a person, which names the media. */
  message: string;
  /** The first is the one in use. */
  variants: Difference['variants'];
}

/**
 * - `current`: the publication uses it, in whole or in part.
 * - `duplicate`: a sound reading that equals the one in use.
 * - `outvoted`: another reading of the same record is better.
 * - `misread`: too damaged to say what it is, and a sound reading of its medium has the same stretch.
 * - `superseded`: a later record has taken its place.
 */
export type Outcome = 'current' | 'duplicate' | 'outvoted' | 'misread' | 'superseded';

/** One document as one medium gave it. */
export interface Reading extends DocumentRecord {
  files: CollectedFile[];
  rejected?: CollectedFile[];
  partial?: (CollectedFile & PartialFile)[];
  /** The `sha256` of the medium on which it starts. */
  medium: string;
  /** The media on which its damage lies, if it runs over several volumes. */
  damagedOn?: string[];
}

/** A line of `history.ndjson`. The lines of one number are together, earliest first. */
export interface HistoryRecord extends Reading {
  /** The `id` of the publication that it belongs to, whose kind may have changed since. */
  id: string;
  outcome: Outcome;
  /** It is damaged, and nothing has made that good. */
  wanting?: true;
}

/** A stretch of a medium where whole documents may have been lost. */
export interface Gap {
  /** The diagnostic that tells of it, or `misread` for a document too damaged to say what it is. */
  code: string;
  /** Offsets in the medium. `to` is null where it runs to the end. */
  from: number;
  to: number | null;
  /** Documents around it, the nearest first, by which another reading of the same stretch is known. */
  landmarks: Landmark[];
  /** Nothing shows that anything was lost, but it cannot vouch for another reading. */
  harmless?: true;
}

export interface Landmark {
  office: string;
  number: string;
  kind: string;
  recordDate?: string;
  offset: number;
}

/** A tape, a file, a disc image or a disc's folder. Its `sha256` identifies it. */
export interface Medium extends InputSummary {
  /** The volume serial on its label. */
  label: string | null;
  /** What it was converted with. */
  options: Options;
  /** Of this medium as it was read, whatever others have made good since. */
  counts: Counts;
  diagnosticCounts: Manifest['diagnosticCounts'];
  /** As in a result's manifest: those that belong to no document. */
  diagnostics: Manifest['diagnostics'];
  rejected: (CollectedFile & Manifest['rejected'][number])[];
  extras: (CollectedFile & Manifest['extras'][number])[];
  /** The volumes that it was converted with, itself included, if there were several. */
  set?: string[];
  gaps: Gap[];
  /** By office, a day of each week whose weekly data it holds. */
  weeks: Record<string, string[]>;
  /** How many of its damaged documents, and of its gaps, no other medium has made good. */
  wanting: { documents: number; gaps: number };
  /** `read again` while anything is wanting. */
  action: 'none' | 'read again';
}

/** A run of weeks that no medium holds, between two that are held. */
export interface MissingWeeks {
  office: string;
  /** Year and week, as the EPO numbers its bulletins: `199627`. */
  from: string;
  to: string;
  /** The office's day of publication in those two weeks, `YYYY-MM-DD`. */
  fromDate: string;
  toDate: string;
  count: number;
}

/** A file of which sound readings differ. */
export interface Difference {
  id: string;
  /** Each form of it, with the media that gave it. The first is the one that was preferred. */
  variants: { path: string; sha256: string; media: string[] }[];
}

/**
 * `counts` and `diagnosticCounts` are of the current publications. `diagnostics` has those of the media that are
 * still to be read again, and `rejected` and `extras` those of all media.
 */
export interface CollectionManifest extends Manifest {
  /** Sorted by name. */
  inputs: Medium[];
  collection: {
    version: number;
    /** `documents.ndjson`, `history.ndjson` and the authority files. */
    indexes: ResultFile[];
    missingWeeks: MissingWeeks[];
    /** Up to a limit. Each such publication also has the diagnostic `readings-differ`. */
    differences: Difference[];
  };
}

/** Who decided something, why, and when (ISO 8601). */
export interface Signature {
  by: string;
  reason: string;
  time: string;
}

/** What a person decided. Decisions are never deleted, and all of them are printed in the report. */
export interface Decision extends Signature {
  id: string;
  action: 'remove' | 'accept' | 'correct';
  /** A `medium` is any file that was given. A `job` is one that gave the collection nothing. */
  subject: 'medium' | 'publication' | 'job';
  /** The medium's name, the publication's id or the job's id. */
  target: string;
  /** Of a medium. */
  sha256?: string;
  /** The file that a correction brought. */
  file?: CollectedFile;
  withdrawn?: Signature;
}

export const isCollection = (manifest: Manifest): manifest is CollectionManifest => 'collection' in manifest;

/** Whether nothing is still damaged or lost. Missing weeks do not count: a collection need not be a series. */
export function isComplete({ counts, inputs }: CollectionManifest): boolean {
  return counts.damaged === 0 && inputs.every(({ action }) => action === 'none');
}
