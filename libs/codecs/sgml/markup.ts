/** Longer than any real tag, and what keeps the search for a tag's end from growing with the document. */
const MAX_TAG_LENGTH = 4096;

/** Word processors curl the quotes, as in ST.32's own examples. */
const QUOTES = new Map(['""', "''", '‘’', '“”'].map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]));

/** A source that is being parsed. */
export interface Markup {
  source: string;
  /** The same, and a `<` after it that ends every loop. */
  codes: Uint16Array;
  /** The characters that a stretch stands for. */
  read(from: number, to: number): string;
}

export interface TagEnd {
  attributes: Map<string, string>;
  /** Just past the tag. */
  end: number;
  /** It ends in `/>`. */
  selfClosed: boolean;
  /** Words without a value, as in SGML's `<OL COMPACT>`, and also in prose between `<` and `>`. */
  bareWords: string[];
}

/** Also the no-break and wide spaces that word processors and web pages put in. */
const isSpace = (code: number): boolean =>
  code <= 0x20 || code === 0x85 || (code >= 0xa0 && /\s/.test(String.fromCharCode(code)));

export const LESS_THAN = 0x3c;
export const GREATER_THAN = 0x3e;
export const SLASH = 0x2f;
const EQUALS = 0x3d;

function afterSpace(codes: Uint16Array, from: number, limit: number): number {
  let i = from;
  while (i < limit && isSpace(codes[i] as number)) i++;
  return i;
}

/** Where a name or an unquoted value ends: at a space, at `stop`, or where the tag does. */
function afterWord(codes: Uint16Array, from: number, limit: number, stop: number, closer: number): number {
  for (let i = from; i < limit; i++) {
    const code = codes[i] as number;
    if (code === stop || code === closer || code === GREATER_THAN || code === LESS_THAN || isSpace(code)) return i;
    if (code === SLASH && codes[i + 1] === GREATER_THAN) return i;
  }
  return Math.max(from, limit);
}

/**
 * Reads from the end of a tag's name to its `closer`, or gives null if a `<` or `>` comes first. SGML's short tags end
 * in `/`, or at the `<` of the next tag.
 * Values need no quotes, and go through `read`.
 */
export function readAttributes(
  { source, codes, read }: Markup,
  from: number,
  closedBy: '>' | '/' | '<' = '>',
): TagEnd | null {
  const closer = closedBy.charCodeAt(0);
  const attributes = new Map<string, string>();
  const limit = Math.min(source.length, from + MAX_TAG_LENGTH);
  const bareWords: string[] = [];

  for (let i = afterSpace(codes, from, limit); i < limit; i = afterSpace(codes, i, limit)) {
    const code = codes[i];
    const selfClosed = code === SLASH && codes[i + 1] === GREATER_THAN;
    if (selfClosed && closer === GREATER_THAN) return { attributes, end: i + 2, selfClosed, bareWords };
    if (code === closer) return { attributes, end: closer === LESS_THAN ? i : i + 1, selfClosed: false, bareWords };
    if (code === LESS_THAN || code === GREATER_THAN || selfClosed) return null;
    const nameEnd = afterWord(codes, i, limit, EQUALS, closer);
    const name = read(i, nameEnd).toUpperCase();
    i = afterSpace(codes, nameEnd, limit);
    if (codes[i] !== EQUALS) {
      bareWords.push(name);
      continue;
    }
    i = afterSpace(codes, i + 1, limit);
    const quote = QUOTES.get(codes[i] as number);
    if (quote) i++;
    const valueStart = i;
    if (quote) while (i < limit && codes[i] !== quote && codes[i] !== LESS_THAN) i++;
    // A quote that is never closed ends where an unquoted value would.
    if (codes[i] !== quote) i = afterWord(codes, valueStart, limit, closer, closer);
    attributes.set(name, read(valueStart, i).trim());
    if (codes[i] === quote) i++;
  }
  return null;
}
