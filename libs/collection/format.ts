// The stored form of a collection. Every later version must read it: add fields, never change or remove one.
//
// What was given and decided, which cannot be worked out again:
//   manifest.json       a result's manifest, whose inputs are the media, with `collection` added
//   history.ndjson      every reading of every delivered record, sorted by office and number
//   history/<id>/       the files of those readings that are not under documents/
//   corrections/        the files that people corrected, in a folder for each decision
//   rejected/, extras/  as in a result, in a folder for each medium
// What is derived from that:
//   documents.ndjson    each publication once, at its best and latest, in the same order
//   documents/<id>/     its files
//   authority/          as in a result
//   ranges.json         the indexes cut into ranges of numbers, each with its totals
// And, in a folder:
//   .collect/           work in progress, and copies of media that may have to be converted again
//
// Every file is listed with its checksum in an entry of the two indexes, or in the manifest. Equal files of one
// publication are stored once, so several entries may list one path.

import type { Identity } from '../model/document/identity.ts';
import type {
  Counts,
  DocumentRecord,
  InputSummary,
  Manifest,
  PartialFile,
  ResultFile,
} from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';

/** Raise it when the rules change: the next merge then derives every publication again. */
export const COLLECTION_VERSION = 2;
export const HISTORY_PATH = 'history.ndjson';
export const RANGES_PATH = 'ranges.json';
export const WORK_FOLDER = '.collect';
/** Copies of the media that are read together with others, such as the volumes of a set. */
export const COPIES_FOLDER = `${WORK_FOLDER}/volumes`;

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
  /** Which of its faults a person has accepted. */
  accepted?: { damage?: true; conflicts?: true };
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
 * - `unreadable`: it cannot be used until a stored file that is changed or missing has been restored.
 */
export type Outcome = 'current' | 'duplicate' | 'outvoted' | 'misread' | 'superseded' | 'unreadable';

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
  /** It is damaged, and no other reading, update or correction has mended that. */
  wanting?: true;
  /** A person has accepted that damage. */
  accepted?: true;
  /** The checksums of its files that were found changed or missing in the collection. */
  lost?: string[];
  /** A person has accepted that those cannot be restored. */
  isLossAccepted?: true;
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
}

export interface Landmark {
  office: string;
  number: string;
  kind: string;
  recordDate?: string;
  offset: number;
}

/** A file that belongs to no publication. */
export type KeptFile = CollectedFile & Manifest['rejected'][number];

/** What media and other files have in common. */
export interface GivenFile {
  name: string;
  size: number;
  sha256: string;
  /** The archive in which it came, if that was a shelf of several media. */
  within?: { name: string; sha256: string };
  rejected: KeptFile[];
  extras: KeptFile[];
}

/** A file that was given and is no medium. Its `sha256` is empty if it was refused. */
export interface OtherFile extends GivenFile {
  /** What it looks like, or why it was refused. */
  description: string;
  /** False only for a plain note. */
  mayHoldDocuments: boolean;
}

/** A tape, a file, a disc image or a disc's folder. Its `sha256` identifies it. */
export interface Medium extends InputSummary, GivenFile {
  /** The volume serial on its label. */
  label: string | null;
  /** What it was converted with. */
  options: Options;
  /** The release that converted it. Collections of version 1 do not record it. */
  convertedBy?: string;
  /** Of this medium as it was read, whatever others have supplied since. */
  counts: Counts;
  diagnosticCounts: Manifest['diagnosticCounts'];
  /** As in a result's manifest: those that belong to no document. */
  diagnostics: Manifest['diagnostics'];
  /** The media that it was converted with, itself included: the volumes of a set, or texts and their images. */
  set?: string[];
  /** The leading digits of the numbers of its texts whose images did not come with them. */
  awaitsImages?: string[];
  /** The leading digits of the numbers in the names of its images that came without their texts. */
  awaitsTexts?: string[];
  /** A person converted it with its set, although other tapes are labelled like them. */
  isSetConfirmed?: true;
  gaps: Gap[];
  /** By office, a day of each week whose weekly data it holds. */
  weeks: Record<string, string[]>;
  /** What is unresolved: damaged documents, gaps, and readings with a stored file that is changed or missing. */
  wanting: { documents: number; gaps: number; lost?: number };
  /** What would be unresolved if a person had not accepted it. */
  accepted?: { documents: number; gaps: number; lost?: number };
  /** `read again` while anything is unresolved. */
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
    /** `documents.ndjson`, `history.ndjson`, the authority files and `ranges.json`. */
    indexes: ResultFile[];
    missingWeeks: MissingWeeks[];
    /** Up to a limit. Each such publication also has the diagnostic `readings-differ`. */
    differences: Difference[];
    // Collections of version 1 have none of these four.
    otherFiles?: OtherFile[];
    /** Oldest first. */
    decisions?: Decision[];
    tally?: Tally;
    /** The publications that wait for another reading or a decision, up to a limit. */
    open?: OpenPublication[];
  };
}

export interface OpenPublication {
  id: string;
  /** What is wrong with it, as sentences. */
  message: string;
}

/** Counts of publications, which the verdict rests on. A count of 0 is left out. */
export interface Tally {
  counts: Partial<Record<TallyCount, number>>;
  /** The earliest and the latest day of publication. */
  period?: { first: string; last: string };
  /** The ids of the publications that have a fault which a person has accepted. */
  accepted?: string[];
  /** The paths of the stored files whose loss a person has accepted. */
  lostFiles?: string[];
}

export type TallyCount =
  | 'documents'
  | 'images'
  | 'damaged'
  | 'deleted'
  /** Those with a description or claims as text. */
  | 'searchable'
  /** Those of them whose description or claims are OCR. */
  | 'recognised'
  /** Damaged, or with a conflict, and not accepted. */
  | 'unresolved'
  | 'conflicting'
  /** Sound readings differ, and most of them agree. */
  | 'outvoted'
  /** The sender marked all of it, or a part of it, as missing. */
  | 'undelivered'
  | 'partlyUndelivered'
  | 'lackingImages';

export interface Verdict {
  /** Nothing is open. */
  ready: boolean;
  /** What prevents a sign-off, as sentences. */
  open: string[];
  /** What whoever signs should know, although no other reading can mend it. */
  reservations: string[];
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
  /** Of a job: the names of its inputs. */
  inputs?: string[];
  /** Of a publication. */
  publication?: Identity;
  /** The media whose faults in a publication were accepted. A fault that another medium brings later is open. */
  media?: string[];
  /** The checksums of the stored files that were changed or missing when it was accepted. */
  lost?: string[];
  /** The file that a correction brought, and what it corrects. */
  file?: CollectedFile;
  corrects?: Identity & { publicationDate: string | null; name: string };
  withdrawn?: Signature;
}

export const isCollection = (manifest: Manifest): manifest is CollectionManifest => 'collection' in manifest;
