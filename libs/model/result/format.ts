// The stored form of a result. Every later version must read it: add fields, never change or remove one.

import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Facts } from '../document/facts.ts';
import type { Frame } from '../document/frame.ts';
import type { Identity } from '../document/identity.ts';
import type { StatedFields } from '../document/stated.ts';
import type { DataSet, Place } from '../place.ts';
import type { Options } from './options.ts';

export type { DataSet, Place };

export const FORMAT_VERSION = 1;
export const MANIFEST_PATH = 'manifest.json';
export const INDEX_PATH = 'documents.ndjson';

export interface ResultFile {
  /** From the result's root. */
  path: string;
  bytes: number;
  sha256: string;
  /** On a TIFF: its size and its place on the paper. */
  image?: Frame;
}

/**
 * A TIFF of the rows before the fault in a damaged image. It does not count as a page, and the XML does not refer to
 * it.
 */
export interface PartialFile extends ResultFile {
  rows: number;
  /** The image as it should have been. */
  of: Frame;
}

/** An index entry: one line of `documents.ndjson`. */
export interface DocumentRecord extends Identity, Facts, StatedFields {
  /** The name of its folder under `documents/`: `EP1667425A1`, or `EP1667425A1~2` for a repeated identity. */
  id: string;
  status: 'converted' | 'damaged';
  /** `facsimile` where the document is page images with no text. */
  form: 'text' | 'facsimile';
  /** Where it starts, and how many bytes of records it has. */
  source: Place & { bytes: number };
  files: ResultFile[];
  /** The raw bytes of its parts that could not be converted. */
  rejected?: ResultFile[];
  /** What can still be seen of its damaged images, under `partial/`. */
  partial?: PartialFile[];
  /** On a damaged document: whether its text is at fault, and the images that it has no file for. */
  damage?: {
    text: boolean;
    images: { name: string; page: number; frame: number }[];
    /** The images that a disc's index lists, and whose files are not on it. */
    absentFiles?: { page: number; frame: number }[];
  };
  /** `input` and `member` are given where they are not those of `source`. */
  diagnostics: (Diagnostic & Partial<Place>)[];
}

/** `converted`, `framing` and `rejected` add up to `total`, which counts a compressed input unpacked. */
export interface ByteCounts {
  total: number;
  converted: number;
  framing: number;
  rejected: number;
}

/** What an input was found to be. A layer that it does not have is null. */
export interface Detected {
  /** `gzip`, `zip` or `folder`. */
  wrapper: string | null;
  /** `aws`, `het`, `simh`, `e11`, `iso9660` or `file`. */
  container: string | null;
  /** `bdw+rdw`, `rdw`, `rdw-little-endian`, `none` and so on. */
  framing: string | null;
  /** `st35`, `st33`, `st40` or `sgml`; several are joined by `+`. */
  format: string | null;
  /** Of the record prefixes: `ebcdic` or `ascii`. */
  charset: string | null;
  /** Of the SGML text. */
  encoding: string | null;
  /** All of this in words or, for an input that holds no patents, what it looks like. */
  description: string;
}

/** What lies between two tape marks, labels included, as `hetmap` counts it. */
export interface TapeFile {
  blocks: number;
  minBlock: number;
  maxBlock: number;
  bytes: number;
}

export interface Labels {
  volume: string | null;
  owner: string | null;
  dataSets: DataSet[];
  files: TapeFile[];
}

export interface MemberSummary {
  name: string;
  detected: Detected;
  labels: Labels | null;
  bytes: ByteCounts;
  /** Of the member as it is unpacked. Results before release 1.2.0 have neither. */
  size?: number;
  sha256?: string;
}

export interface InputSummary extends MemberSummary {
  /** Of the input as it was given. */
  size: number;
  sha256: string;
  /** The tapes, SGML files and discs in a ZIP. */
  members?: MemberSummary[];
}

export interface Counts {
  /** Damaged ones included. */
  documents: number;
  images: number;
  damaged: number;
  warnings: number;
}

export interface Manifest {
  formatVersion: number;
  options: Options;
  inputs: InputSummary[];
  counts: Counts;
  /** Those that belong to no document, up to a limit; `diagnosticCounts` has the full number of every code. */
  diagnostics: (Diagnostic & Place)[];
  diagnosticCounts: Record<string, number>;
  /** Raw bytes that belong to no document. Release 1.0.0 listed only the first 1,000, and as many extras. */
  rejected: (ResultFile & Place)[];
  /** Files that came with a disc or archive and are no documents, such as its copyright notice, kept as they are. */
  extras: (ResultFile & Place)[];
  /** Paths of the authority files. */
  authority: string[];
  // Results of release 1.0.0 have none of these three.
  /** The index and the authority files. */
  indexes?: ResultFile[];
  /** The version that wrote it. */
  unreelVersion?: string;
  /** The SHA-256 of this file as it would be without this field. */
  checksum?: string;
}

/** Whether everything was converted (exit 0, `succeeded`) or something was lost (exit 3, `partial`). */
export function isWhole({ counts, inputs, diagnostics }: Manifest): boolean {
  return (
    counts.damaged === 0 &&
    inputs.every((input) => input.bytes.rejected === 0) &&
    diagnostics.every((found) => found.severity !== 'error')
  );
}

/** The entries in whole lines of `documents.ndjson`. */
export function recordsOf(lines: string): DocumentRecord[] {
  return lines.split('\n').flatMap((line) => (line === '' ? [] : [JSON.parse(line) as DocumentRecord]));
}
