/** Longer than any real tag, and what keeps the search for a tag's end from growing with the document. */
const MAX_TAG_LENGTH = 4096;

/** By opening quote. Word processors curl the quotes, as in ST.32's own examples. */
const CLOSING_QUOTES = new Map(Object.entries({ '"': '"', "'": "'", '‘': '’', '“': '”' }));

/** A source that is being parsed. */
export interface Markup {
  source: string;
  /** The characters that a range of the source stands for. */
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
const isSpace = (char: string): boolean => char <= ' ' || char === '\x85' || (char >= '\xa0' && /\s/.test(char));

function afterSpace(source: string, from: number, limit: number): number {
  let i = from;
  while (i < limit && isSpace(source.charAt(i))) i++;
  return i;
}

/** Where a name or an unquoted value ends: at a space, at `stop`, or where the tag does. */
function afterWord(source: string, from: number, limit: number, stop: string, closer: string): number {
  for (let i = from; i < limit; i++) {
    const char = source.charAt(i);
    if (char === stop || char === closer || char === '>' || char === '<' || isSpace(char)) return i;
    if (char === '/' && source[i + 1] === '>') return i;
  }
  return Math.max(from, limit);
}

/**
 * Reads from the end of a tag's name to its `closer`, or returns null if a `<` or `>` comes first. SGML's short tags
 * end in `/`, or at the `<` of the next tag. Values need no quotes.
 */
export function readAttributes({ source, read }: Markup, from: number, closer: '>' | '/' | '<' = '>'): TagEnd | null {
  const attributes = new Map<string, string>();
  const limit = Math.min(source.length, from + MAX_TAG_LENGTH);
  const bareWords: string[] = [];

  for (let i = afterSpace(source, from, limit); i < limit; i = afterSpace(source, i, limit)) {
    const char = source[i];
    const selfClosed = char === '/' && source[i + 1] === '>';
    if (selfClosed && closer === '>') return { attributes, end: i + 2, selfClosed, bareWords };
    if (char === closer) return { attributes, end: closer === '<' ? i : i + 1, selfClosed: false, bareWords };
    if (char === '<' || char === '>' || selfClosed) return null;
    const nameEnd = afterWord(source, i, limit, '=', closer);
    const name = read(i, nameEnd).toUpperCase();
    i = afterSpace(source, nameEnd, limit);
    if (source[i] !== '=') {
      bareWords.push(name);
      continue;
    }
    i = afterSpace(source, i + 1, limit);
    const quote = CLOSING_QUOTES.get(source.charAt(i));
    if (quote) i++;
    const valueStart = i;
    if (quote) while (i < limit && source[i] !== quote && source[i] !== '<') i++;
    // A quote that is never closed ends where an unquoted value would.
    if (!quote || source[i] !== quote) i = afterWord(source, valueStart, limit, closer, closer);
    attributes.set(name, read(valueStart, i).trim());
    if (quote && source[i] === quote) i++;
  }
  return null;
}
