// Whether a text has line ends of its own, or needs one after each record.

/** EBCDIC's line end decodes to U+0085. Before a single blank, that is more likely the "à" of a DOS code page. */
const LINE_ENDS = /[\r\n]|\x85(?! \S)/g;
/** Random bytes hold line ends and tags by chance, and control characters with them. */
export const NOISE = /[\0-\x08\x10-\x19\x1c-\x1f]/;
const CUT_TAG = /<\/?\w{0,10}$/;

/** Several lines of exactly one length above this were cut by a program. */
const MAX_TYPED_LINE = 255;
/** Line ends in a smaller share of the records are misread bytes, unless nearly all records are full. */
const FEW = 0.1;

export const BLANK = { ascii: 0x20, ebcdic: 0x40 };
export const LINE_END = { ascii: Buffer.of(0x0a), ebcdic: Buffer.of(0x15) };

export const countLineEnds = (text: string): number => text.match(LINE_ENDS)?.length ?? 0;

/** The length from which a record continues in the next one, instead of ending a line. 0 means that all continue. */
export function wrapLength(sample: string[], mayCutLines = true): number {
  const records = sample.filter((record) => !NOISE.test(record));
  const longest = records.reduce((most, { length }) => Math.max(most, length), 0);
  const full = records.filter(({ length }) => length === longest);
  const lineEnds = records.map(countLineEnds).filter((count) => count > 0);
  const hasSeveralLineEnds = lineEnds.length > 1 || (lineEnds[0] ?? 0) > 1;
  const isStream = lineEnds.length > FEW * records.length || full.length > (1 - FEW) * records.length;
  if (hasSeveralLineEnds && isStream) return 0;
  const hasCutLines = (longest > MAX_TYPED_LINE && full.length > 1) || full.some((record) => CUT_TAG.test(record));
  return mayCutLines && hasCutLines ? longest : Number.POSITIVE_INFINITY;
}
