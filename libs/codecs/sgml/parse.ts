import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { type Grammar, LETTERS, NAME_CODE, NAME_CODES, type Rule, TRIE_ROOT } from '../../model/text/grammar.ts';
import { type Attributes, NO_ATTRIBUTES, type Node, type SgmlDocument } from '../../model/text/tree.ts';
import { CharacterReader } from './characters.ts';
import { codeUnitsOf } from './code-units.ts';
import { Declarations, SECTION_END } from './declarations.ts';
import { GREATER_THAN, LESS_THAN, type Markup, readAttributes, SLASH } from './markup.ts';
import { isNotEqualSign, restOfTag } from './short-tags.ts';
import { TreeBuilder } from './tree-builder.ts';

const MAX_NAME_LENGTH = 64;

const LINE_FEED = 1;
const SPECIAL = 2;
/** Text cannot simply be copied past controls, `&` and other line ends than LF. */
const CHARACTER_CLASS = Uint8Array.from({ length: 256 }, (_, code) => {
  if (code === 0x0a) return LINE_FEED;
  return (code < 0x20 && code !== 0x09) || code === 0x26 || code === 0x85 ? SPECIAL : 0;
});

/** EBD 6.2.10 closes BCHG ahead of its attributes. */
const LATE_ATTRIBUTES = /[\s\x85]{0,80}(?:DATE|STATUS)=/iy;
const TEXT_FOLLOWS = /[\s\x85]{0,80}[^<\s\x85]/y;

/** Reads one document in a dialect. It never throws: faults are reported, and the text is kept. */
export function parseSgml(source: string, grammar: Grammar, report: Report): SgmlDocument {
  return new Parser(withoutPadding(source), grammar, report).parse();
}

/** Records are filled up with NULs, and DOS ends a file with SUB. */
function withoutPadding(source: string): string {
  let end = source.length;
  while (end > 0 && (source.charCodeAt(end - 1) <= 0x20 || source.charCodeAt(end - 1) === 0x85)) end--;
  return source[end - 1] === '>' && end < source.length ? source.slice(0, end) : source;
}

class Parser implements Markup {
  readonly source: string;
  readonly codes: Uint16Array;
  readonly grammar: Grammar;
  private readonly report: Report;
  private readonly tree: TreeBuilder;
  private readonly characters: CharacterReader;
  private readonly unknownNames = new Set<string>();
  private patdoc: 'absent' | 'open' | 'closed' = 'absent';
  private readonly declarations: Declarations;
  /** Literal elements for which no end tag is left in the source. */
  private readonly neverEnded = new Set<Rule>();
  /** Elements that began as `<B/`, so that the next slash ends them. */
  private readonly slashed: Node[] = [];

  constructor(source: string, grammar: Grammar, report: Report) {
    this.source = source;
    this.codes = codeUnitsOf(source, LESS_THAN);
    this.grammar = grammar;
    this.report = report;
    this.tree = new TreeBuilder(grammar, report);
    this.characters = new CharacterReader(report);
    this.declarations = new Declarations(source);
  }

  parse(): SgmlDocument {
    const { source, codes, tree } = this;
    const { length } = source;
    let i = codes[0] === 0xfeff ? 1 : 0;
    while (i < length) {
      const from = i;
      let classes = 0;
      for (let code = codes[i] as number; code !== LESS_THAN; code = codes[++i] as number) {
        classes |= code < 256 ? (CHARACTER_CLASS[code] as number) : code >= 0xd800 ? SPECIAL : 0;
      }
      if (i > from && this.slashed.length > 0) this.textWithSlashes(from, i);
      else if (i > from) {
        const text = source.slice(from, i);
        const isPlain = classes === 0 || (classes === LINE_FEED && !text.includes(' \n'));
        tree.text(isPlain ? text : this.characters.read(text, from), from);
      }
      if (i < length) i = this.markup(i);
    }
    this.checkEnd();
    return tree.finish();
  }

  private textWithSlashes(from: number, to: number): void {
    const { tree, slashed } = this;
    let at = from;
    for (const [i, piece] of this.source.slice(from, to).split('/').entries()) {
      while (slashed.length > 0 && !tree.isOpen(slashed.at(-1) as Node)) slashed.pop();
      const ended = i > 0 ? slashed.pop() : undefined;
      if (ended) tree.end(ended.rule.name);
      const text = (i > 0 && !ended ? '/' : '') + this.characters.read(piece, at);
      if (text) tree.text(text, at);
      at += piece.length + 1;
    }
  }

  readonly read = (from: number, to: number): string => {
    const text = this.source.slice(from, to);
    for (let i = from; i < to; i++) {
      if (CHARACTER_CLASS[this.codes[i] as number] !== 0) return this.characters.read(text, from);
    }
    return text;
  };

  /** Reads what starts with the `<` at `at`, and says where it ends. */
  private markup(at: number): number {
    const { source, codes } = this;
    const { next, ruleAt } = this.grammar;
    const isEnd = codes[at + 1] === SLASH;
    const nameStart = at + (isEnd ? 2 : 1);
    let i = nameStart;
    let state = TRIE_ROOT;
    let code = 0;
    for (; ; i++) {
      code = codes[i] as number;
      const letter = code < 128 ? (NAME_CODE[code] as number) : 0;
      if (letter === 0) break;
      state = next[state * NAME_CODES + letter] as number;
    }
    const rule = ruleAt[state];
    if (rule && code === GREATER_THAN) return isEnd ? this.endTag(rule, at, i + 1) : this.startTag(rule, at, i + 1);

    if (i === nameStart && code === GREATER_THAN) return this.emptyTag(isEnd, at, i + 1);

    const first = NAME_CODE[codes[nameStart] as number] ?? 0;
    if (first === 0 || first > LETTERS || i - nameStart > MAX_NAME_LENGTH) return this.declaration(at);
    const tag = restOfTag(this, rule, isEnd, i);
    if (!tag) return this.bareLessThan(at);
    if (!rule) this.unknownTag(source.slice(nameStart, i).toUpperCase(), isEnd, at, tag.end);
    else if (isEnd) this.endTag(rule, at, tag.end);
    else {
      const end = this.startTag(rule, at, tag.end, tag.attributes, tag.selfClosed);
      if (source[tag.end - 1] === '/' && this.tree.current.at === at) this.slashed.push(this.tree.current);
      return end;
    }
    return tag.end;
  }

  /** `</>` ends the open element, and `<>` starts another like it, unless it is the sign for "not equal". */
  private emptyTag(isEnd: boolean, at: number, end: number): number {
    const { rule } = this.tree.current;
    if (isEnd) return this.endTag(rule, at, end);
    return isNotEqualSign(this.source, at, rule) ? this.bareLessThan(at) : this.startTag(rule, at, end);
  }

  /** The content of an element in which nothing is markup. Without an end tag it is read like any other. */
  private literal(rule: Rule, from: number): number {
    if (this.neverEnded.has(rule)) return from;
    const endTag = new RegExp(`</(?:${rule.name}\\b|>)`, 'gi');
    endTag.lastIndex = from;
    const end = endTag.exec(this.source)?.index;
    if (end === undefined) this.neverEnded.add(rule);
    else this.verbatim(from, end);
    return end ?? from;
  }

  private verbatim(from: number, to: number): void {
    this.tree.text(this.characters.read(this.source.slice(from, to).replaceAll('&', '&amp;'), from), from);
  }

  private startTag(
    rule: Rule,
    at: number,
    end: number,
    attributes: Attributes = NO_ATTRIBUTES,
    isEmpty = false,
  ): number {
    const { root } = this.tree.document;
    if (rule === root.rule) {
      if (this.patdoc === 'absent') root.attributes = attributes;
      else this.report('sgml-markup-repaired', at, 'A second <PATDOC> was read as part of the first.');
      this.patdoc = 'open';
      return end;
    }
    const late = rule.content === 'marker' && attributes.size === 0 && this.sees(LATE_ATTRIBUTES, end);
    const tag = late ? readAttributes(this, end) : null;
    if (tag) this.report('sgml-markup-repaired', at, `<${rule.name}> is closed ahead of its attributes.`);
    this.tree.start(rule, tag ? tag.attributes : attributes, at);
    if (tag) return tag.end;
    if (isEmpty && this.tree.current.at === at) this.tree.end(rule.name);
    return rule.content === 'flow' && !isEmpty && this.grammar.is('literal', rule) ? this.literal(rule, end) : end;
  }

  private endTag(rule: Rule, at: number, end: number): number {
    const { tree } = this;
    if (rule.content === 'wrapper' || tree.end(rule.name) || rule.content === 'empty' || rule.content === 'marker') {
      return end;
    }
    if (rule === tree.document.root.rule) {
      tree.closeTo(tree.document.root);
      this.patdoc = 'closed';
    } else if (rule.content === 'field' && tree.holderOf(rule) && this.sees(TEXT_FOLLOWS, end)) {
      this.report('sgml-markup-repaired', at, `</${rule.name}> was read as <${rule.name}>.`);
      tree.start(rule, NO_ATTRIBUTES, at);
    } else this.report('sgml-markup-repaired', at, `</${rule.name}> ends nothing that is open.`);
    return end;
  }

  private unknownTag(name: string, isEnd: boolean, at: number, end: number): void {
    const { source, tree } = this;
    // An element is reported at its start tag, and at its end tag only if it has no other.
    if (!isEnd || !this.unknownNames.has(name)) {
      this.report('sgml-unknown-element', at, `The element <${name}> is unknown.`);
    }
    if (isEnd) {
      tree.end(name);
      return;
    }
    this.unknownNames.add(name);
    const { current } = tree;
    if (inBibliography(current) && (current.rule.content === 'group' || /^B\d/.test(name))) {
      tree.startUnknownField(name, at);
      return;
    }
    // Around a few characters within running text it is a highlight; otherwise it parts words, as a cell would.
    const nextTag = source.indexOf('<', end);
    const closesNext = source.slice(nextTag, nextTag + name.length + 3).toUpperCase() === `</${name}>`;
    if (!closesNext || source[at - 1] === '>') tree.text(' ', at);
  }

  private declaration(at: number): number {
    if (this.source.startsWith(SECTION_END, at)) return at + SECTION_END.length;
    const found = this.declarations.startingAt(at);
    if (!found) return this.bareLessThan(at);
    const { content, from, to, end } = found;
    if (content === 'INCLUDE') {
      // The section is read like any text, and this stops the reading at its end.
      this.codes[to] = LESS_THAN;
      return from;
    }
    if (content === 'CDATA') this.verbatim(from, to);
    else if (content === 'RCDATA') this.tree.text(this.read(from, to), from);
    return end;
  }

  private bareLessThan(at: number): number {
    this.report('sgml-bare-delimiter', at, 'A < begins no tag.');
    this.tree.text('<', at);
    return at + 1;
  }

  private sees(sticky: RegExp, at: number): boolean {
    sticky.lastIndex = at;
    return sticky.test(this.source);
  }

  private checkEnd(): void {
    const { source, tree } = this;
    if (this.patdoc === 'closed' || (this.patdoc === 'absent' && !/<PATDOC/i.test(source))) return;
    const last = tree.current.children.at(-1);
    if (tree.current.parent || !last || last.rule.content === 'text') {
      this.report('sgml-cut-short', source.length, `The text stops within <${tree.current.rule.name}>.`);
    } else this.report('sgml-markup-repaired', source.length, `</PATDOC> is missing after </${last.rule.name}>.`);
  }
}

function inBibliography(node: Node | null): boolean {
  return node !== null && (node.rule.name === 'SDOBI' || inBibliography(node.parent));
}
