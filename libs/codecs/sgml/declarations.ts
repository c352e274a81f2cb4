// Markup other than tags: comments, declarations, processing instructions and marked sections.
// Nothing in a DOCTYPE is acted on, so no declared entity is ever expanded or fetched.

/** It may not hold a `<`: in `d<?m and <B>`, the `?` stands for a lost character. */
const INSTRUCTION = /<\?[A-Z][^<>]{0,4096}>/iy;
const DECLARATION = /<!(?:SGML|DOCTYPE|ENTITY|ELEMENT|ATTLIST|NOTATION|SHORTREF|USEMAP)\b/iy;
const COMMENT_END = /--[\s\x85]{0,80}>/g;
const SECTION = /<!\[((?:[\s\x85]{0,80}(?:R?CDATA|IGNORE|INCLUDE|TEMP)){0,5})[\s\x85]{0,80}\[/iy;
export const SECTION_END = ']]>';

/** Of several keywords of a marked section, the first of these applies (ISO 8879, 10.4.2). */
const KEYWORDS = ['IGNORE', 'CDATA', 'RCDATA'] as const;

export interface Declaration {
  /** How what lies between `from` and `to` is read. */
  content: (typeof KEYWORDS)[number] | 'INCLUDE';
  from: number;
  to: number;
  end: number;
}

/** Finds the declarations of one document, which must be asked for from front to back. */
export class Declarations {
  private readonly source: string;
  /** Once a declaration lacks its end, later ones are not read, so that the source is searched to its end only once. */
  private hasUnended = false;
  private sectionEnd = 0;

  constructor(source: string) {
    this.source = source;
  }

  /** Null if the `<` at `at` does not begin a declaration, or begins one that never ends. */
  startingAt(at: number): Declaration | null {
    const skipped = (end: number): Declaration | null => {
      this.hasUnended = end < 0;
      return end < 0 ? null : { content: 'IGNORE', from: at, to: end, end };
    };
    if (this.hasUnended) return null;
    if (this.match(INSTRUCTION, at)) return skipped(INSTRUCTION.lastIndex);
    if (this.source.startsWith('<!--', at))
      return skipped(this.match(COMMENT_END, at + 4) ? COMMENT_END.lastIndex : -1);
    if (this.match(DECLARATION, at)) return skipped(declarationEnd(this.source, at));

    const keywords = this.match(SECTION, at)?.[1]?.toUpperCase().split(/\W+/);
    if (!keywords) return null;
    const from = SECTION.lastIndex;
    if (this.sectionEnd < from) this.sectionEnd = this.source.indexOf(SECTION_END, from);
    if (this.sectionEnd < 0) return skipped(-1);
    const content = KEYWORDS.find((keyword) => keywords.includes(keyword)) ?? 'INCLUDE';
    return { content, from, to: this.sectionEnd, end: this.sectionEnd + SECTION_END.length };
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.source);
  }
}

/** Where the declaration at `from` ends, or -1 if it never does. */
function declarationEnd(source: string, from: number): number {
  const after = (closer: string, at: number): number => {
    const found = source.indexOf(closer, at);
    return found < 0 ? -1 : found + closer.length;
  };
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
