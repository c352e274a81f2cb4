export const BIBLIO_FORMS = ['sdobi', 'ice'] as const;
export const TIFF_TAG_FORMS = ['tiff6', 'literal'] as const;

/** Everything besides the input that decides a result's bytes. */
export interface Options {
  /** B tags as the EPO publishes them, or ST.36's common elements. */
  biblio: (typeof BIBLIO_FORMS)[number];
  /** Also write each facsimile document as one PDF. */
  pdf: boolean;
  /** Where ST.35 Appendix 4 and TIFF 6.0 disagree, which one to follow. */
  tiffTags: (typeof TIFF_TAG_FORMS)[number];
  /** The character set of SGML text, or null to detect it. */
  encoding: string | null;
}

export const DEFAULT_OPTIONS: Readonly<Options> = { biblio: 'sdobi', pdf: false, tiffTags: 'tiff6', encoding: null };
