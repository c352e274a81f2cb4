import type { Attributes } from '../../model/text/tree.ts';

/** Longer than any real tag, and what keeps the search for a tag's end from growing with the document. */
const MAX_TAG_LENGTH = 4096;

interface TagEnd {
  attributes: Attributes;
  /** Just past the `>`. */
  end: number;
  /** It ends in `/>`. */
  selfClosed: boolean;
  /** It holds words without a value, as SGML's `<OL COMPACT>` does, and also prose between `<` and `>`. */
  bareWords: boolean;
}

/** Also the no-break and wide spaces that word processors and web pages put in. */
const isSpace = (code: number): boolean =>
  code <= 0x20 || code === 0x85 || (code >= 0xa0 && /\s/.test(String.fromCharCode(code)));

/**
 * Reads from the end of a tag's name to its `>`, or gives null if another `<` comes first.
 * Values need no quotes, and go through `read`.
 */
export function readAttributes(
  source: string,
  from: number,
  read: (from: number, to: number) => string,
): TagEnd | null {
  const attributes = new Map<string, string>();
  const limit = Math.min(source.length, from + MAX_TAG_LENGTH);
  let bareWords = false;
  let i = from;
  const skipSpace = (): void => {
    while (i < limit && isSpace(source.charCodeAt(i))) i++;
  };
  const skipWord = (stop: string): void => {
    for (; i < limit; i++) {
      const c = source[i];
      if (c === stop || c === '>' || c === '<' || isSpace(source.charCodeAt(i))) return;
      if (c === '/' && source[i + 1] === '>') return;
    }
  };

  for (skipSpace(); i < limit && source[i] !== '<'; skipSpace()) {
    const selfClosed = source[i] === '/' && source[i + 1] === '>';
    if (selfClosed || source[i] === '>') return { attributes, end: i + (selfClosed ? 2 : 1), selfClosed, bareWords };
    const nameStart = i;
    skipWord('=');
    const name = read(nameStart, i).toUpperCase();
    skipSpace();
    if (source[i] !== '=') {
      bareWords = true;
      attributes.set(name, name);
      continue;
    }
    i++;
    skipSpace();
    const quote = source[i] === '"' || source[i] === "'" ? (source[i++] as string) : '';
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

/**
 * Where the comment, declaration or processing instruction at `from` ends, or -1 if it never does.
 * Nothing in a DOCTYPE is acted on, so no declared entity is ever expanded or fetched.
 */
export function declarationEnd(source: string, from: number): number {
  const after = (closer: string, at: number): number => {
    const found = source.indexOf(closer, at);
    return found < 0 ? -1 : found + closer.length;
  };
  if (source.startsWith('<?', from)) return after('>', from);
  if (source.startsWith('<!--', from)) return after('-->', from + 4);
  let inSubset = false;
  for (let i = from + 2; i >= 0 && i < source.length; ) {
    const c = source[i] as string;
    if (c === '>' && !inSubset) return i + 1;
    if (c === '[' || c === ']') inSubset = c === '[';
    if (c === '"' || c === "'") i = after(c, i + 1);
    else if (c === '-' && source[i + 1] === '-' && /[\s!\x85]/.test(source[i - 1] as string)) i = after('--', i + 2);
    else i++;
  }
  return -1;
}
