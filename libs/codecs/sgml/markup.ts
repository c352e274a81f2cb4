/** Longer than any real tag, and what keeps the search for a tag's end from growing with the document. */
const MAX_TAG_LENGTH = 4096;

/** Word processors curl the quotes, as in ST.32's own examples. */
const QUOTES = new Map([...'"\'‘“'].map((open, i) => [open, '"\'’”'[i] as string]));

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

/**
 * Reads from the end of a tag's name to its `closer`, or gives null if a `<` or `>` comes first. SGML's short tags end
 * in `/`, or at the `<` of the next tag.
 * Values need no quotes, and go through `read`.
 */
export function readAttributes(
  source: string,
  from: number,
  read: (from: number, to: number) => string,
  closer: '>' | '/' | '<' = '>',
): TagEnd | null {
  const attributes = new Map<string, string>();
  const limit = Math.min(source.length, from + MAX_TAG_LENGTH);
  const bareWords: string[] = [];
  let i = from;
  const skipSpace = (): void => {
    while (i < limit && isSpace(source.charCodeAt(i))) i++;
  };
  const skipWord = (stop: string): void => {
    for (; i < limit; i++) {
      const c = source[i];
      if (c === stop || c === closer || c === '>' || c === '<' || isSpace(source.charCodeAt(i))) return;
      if (c === '/' && source[i + 1] === '>') return;
    }
  };

  for (skipSpace(); i < limit; skipSpace()) {
    const selfClosed = closer === '>' && source[i] === '/' && source[i + 1] === '>';
    if (selfClosed) return { attributes, end: i + 2, selfClosed, bareWords };
    if (source[i] === closer) return { attributes, end: closer === '<' ? i : i + 1, selfClosed, bareWords };
    if (source[i] === '<' || source[i] === '>' || source.startsWith('/>', i)) return null;
    const nameStart = i;
    skipWord('=');
    const name = read(nameStart, i).toUpperCase();
    skipSpace();
    if (source[i] !== '=') {
      bareWords.push(name);
      continue;
    }
    i++;
    skipSpace();
    const quote = QUOTES.get(source[i] as string) ?? '';
    if (quote) i++;
    const valueStart = i;
    if (quote) while (i < limit && source[i] !== quote && source[i] !== '<') i++;
    if (!quote || source[i] !== quote) {
      // A quote that is never closed ends where an unquoted value would.
      i = valueStart;
      skipWord('');
    }
    attributes.set(name, read(valueStart, i).trim());
    if (source[i] === quote) i++;
  }
  return null;
}
