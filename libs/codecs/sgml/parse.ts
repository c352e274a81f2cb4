import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Grammar, Rule } from '../../model/text/grammar.ts';
import { matchesAt } from '../../model/text/matches-at.ts';
import { type Attributes, NO_ATTRIBUTES, type Node, type SgmlDocument } from '../../model/text/tree.ts';
import { CharacterReader } from './characters.ts';
import { Declarations, SECTION_END } from './declarations.ts';
import { type Markup, readAttributes } from './markup.ts';
import { isNotEqualSign, restOfTag } from './short-tags.ts';
import { TreeBuilder } from './tree-builder.ts';

const MAX_NAME_LENGTH = 64;
const MAX_SHARED_ATTRIBUTES = 10_000;
const NAME_CHARACTERS = /[A-Za-z\d.:_-]*/y;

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
  private readonly endedBySlash: Node[] = [];
  /** Where the last marked section ends whose content is read like any other. */
  private sectionEnd = -1;
  /** By the text of a tag. The cells of a large table mostly have the same few attributes, and can share them. */
  private readonly knownAttributes = new Map<string, Attributes>();

  constructor(source: string, grammar: Grammar, report: Report) {
    this.source = source;
    this.grammar = grammar;
    this.report = report;
    this.tree = new TreeBuilder(grammar, report);
    this.characters = new CharacterReader(report);
    this.declarations = new Declarations(source);
  }

  parse(): SgmlDocument {
    const { source, tree } = this;
    let i = source.startsWith('\ufeff') ? 1 : 0;
    while (i < source.length) {
      const from = i;
      i = source.indexOf('<', from);
      if (i < 0) i = source.length;
      if (from <= this.sectionEnd && this.sectionEnd < i) i = this.sectionEnd;
      if (i > from && this.endedBySlash.length > 0) this.textWithSlashes(from, i);
      else if (i > from) tree.text(this.read(from, i), from);
      if (i === this.sectionEnd) i += SECTION_END.length;
      else if (i < source.length) i = this.markup(i);
    }
    this.checkEnd();
    return tree.finish();
  }

  private textWithSlashes(from: number, to: number): void {
    const { tree, endedBySlash } = this;
    let at = from;
    for (const [i, piece] of this.source.slice(from, to).split('/').entries()) {
      while (endedBySlash.length > 0 && !tree.isOpen(endedBySlash.at(-1) as Node)) endedBySlash.pop();
      const ended = i > 0 ? endedBySlash.pop() : undefined;
      if (ended) tree.end(ended.rule.name);
      const text = (i > 0 && !ended ? '/' : '') + this.characters.read(piece, at);
      if (text) tree.text(text, at);
      at += piece.length + 1;
    }
  }

  readonly read = (from: number, to: number): string => this.characters.read(this.source.slice(from, to), from);

  /** Reads what starts with the `<` at `at`, and says where it ends. */
  private markup(at: number): number {
    const { source } = this;
    const isEnd = source[at + 1] === '/';
    const nameStart = at + (isEnd ? 2 : 1);
    matchesAt(NAME_CHARACTERS, this.source, nameStart);
    const i = NAME_CHARACTERS.lastIndex;
    const name = source.slice(nameStart, i).toUpperCase();
    const rule = this.grammar.tags.get(name);
    if (source[i] === '>') {
      if (rule) return isEnd ? this.endTag(rule, at, i + 1) : this.startTag(rule, at, i + 1);
      if (name === '') return this.emptyTag(isEnd, at, i + 1);
    }
    if (!/^[A-Z]/.test(name) || name.length > MAX_NAME_LENGTH) return this.declaration(at);
    const tag = restOfTag(this, rule, isEnd, i);
    if (!tag) return this.bareLessThan(at);
    if (!rule) this.unknownTag(name, isEnd, at, tag.end);
    else if (isEnd) this.endTag(rule, at, tag.end);
    else {
      const end = this.startTag(
        rule,
        at,
        tag.end,
        this.shared(source.slice(at, tag.end), tag.attributes),
        tag.selfClosed,
      );
      if (source[tag.end - 1] === '/' && this.tree.current.at === at) this.endedBySlash.push(this.tree.current);
      return end;
    }
    return tag.end;
  }

  private shared(tag: string, attributes: Attributes): Attributes {
    const known = this.knownAttributes.get(tag);
    if (!known && this.knownAttributes.size < MAX_SHARED_ATTRIBUTES) this.knownAttributes.set(tag, attributes);
    return known ?? attributes;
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
    const late = rule.content === 'marker' && attributes.size === 0 && matchesAt(LATE_ATTRIBUTES, this.source, end);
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
    } else if (rule.content === 'field' && tree.holderOf(rule) && matchesAt(TEXT_FOLLOWS, this.source, end)) {
      this.report('sgml-markup-repaired', at, `</${rule.name}> was read as <${rule.name}>.`);
      tree.start(rule, NO_ATTRIBUTES, at);
    } else this.report('sgml-markup-repaired', at, `</${rule.name}> has no start tag.`);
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
    // Around a few characters of running text it is taken for a highlight. Otherwise it separates words, like a cell.
    const nextTag = source.indexOf('<', end);
    const closesNext = source.slice(nextTag, nextTag + name.length + 3).toUpperCase() === `</${name}>`;
    if (!closesNext || source[at - 1] === '>') tree.text(' ', at);
  }

  private declaration(at: number): number {
    const found = this.declarations.startingAt(at);
    if (!found) return this.bareLessThan(at);
    const { content, from, to, end } = found;
    if (content === 'INCLUDE') {
      this.sectionEnd = to;
      return from;
    }
    if (content === 'CDATA') this.verbatim(from, to);
    else if (content === 'RCDATA') this.tree.text(this.read(from, to), from);
    return end;
  }

  private bareLessThan(at: number): number {
    this.report('sgml-bare-delimiter', at, 'A < does not begin a tag.');
    this.tree.text('<', at);
    return at + 1;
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
