const MiB = 1 << 20;

/** All are far above real use. A sequence listing of 9,999 pages is about 500 MB as images and 50 MB as text. */
export const LIMITS = {
  documentBytes: 1024 * MiB,
  documentRecords: 250_000,
  /**
   * A document's text, and the tags and attributes in it. A text at both limits converts within the 2 GB heap of a
   * worker's thread. Measure that again before raising either.
   */
  textBytes: 64 * MiB,
  textMarkup: 5_000_000,
  /** Files in one ZIP or one folder. */
  entries: 1_000_000,
  /** Archives within archives. */
  nesting: 4,
  /** An input may unpack to this many times its size, or to `expansionFloor` if that is more. */
  expansion: 500,
  expansionFloor: 64 * MiB,
  /** Diagnostics of one code that are listed, for a document and in the manifest. All are counted. */
  documentDiagnostics: 25,
  manifestDiagnostics: 100,
  /** Entries in the manifest's lists of members and of differences. */
  listed: 1000,
} as const;
