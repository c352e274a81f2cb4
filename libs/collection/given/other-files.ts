// Files that are given with media and are no media. A plain note does no harm. Any other may hold documents that
// Unreel cannot read, so a person has to decide about it.
import type { MemberSummary } from '../../model/result/format.ts';

/** How a conversion describes a file that no drive wrote. Noise is not among these: it may be a tape that read badly. */
const FOREIGN = /^(plain text|JSON text|an HTML page|a file of type|XML or SGML with the root)/;
const TEXT = /^(plain text|JSON text|an HTML page)/;
/** With no extension, or one that people give to notes and lists. */
const NOTE_NAME = /(^|\/)\.?[^./]*$|\.(txt|text|md|rst|me|nfo|csv|tsv|json|html?|log|lst|md5|sha\d*|sfv|ya?ml|ini)$/i;
const MAX_NOTE_BYTES = 64 << 10;
/** What the text of a patent has, in English, French or German, and a delivery note has not. */
const PATENT_WORDING =
  /\((?:54|57)\)|^PATN|\b(?:what is claimed|(?:we|I) claim|claim 1\b|the (?:present )?invention|revendications?|patentanspr|die erfindung)/im;

export const isForeign = ({ detected, labels }: MemberSummary): boolean =>
  !detected.format && !labels && FOREIGN.test(detected.description);

/** By its name and size. `readsAsNote` then looks at its words. */
export const hasNoteForm = (name: string, bytes: number): boolean => bytes <= MAX_NOTE_BYTES && NOTE_NAME.test(name);

export const mayBeNote = ({ name, detected, bytes }: MemberSummary): boolean =>
  TEXT.test(detected.description) && hasNoteForm(name, bytes.total);

/** Without its zero bytes, UTF-16 reads like any other encoding. */
export const readsAsNote = (data: Buffer): boolean =>
  !PATENT_WORDING.test(data.toString('latin1').replaceAll('\0', ''));
