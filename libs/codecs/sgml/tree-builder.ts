import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { type Grammar, namesIn, type Rule } from '../../model/text/grammar.ts';
import type { SgmlDocument } from '../../model/text/tree.ts';
import {
  type Attributes,
  append,
  child,
  childrenNamed,
  compact,
  createNode,
  isBlank,
  makeNode,
  merge,
  NO_ATTRIBUTES,
  type Node,
} from '../../model/text/tree.ts';
import { fieldValue } from './field.ts';
import { mayBeOriginal, Originals } from './originals.ts';
import { runOn, showRevisions } from './revisions.ts';

/** Real documents stay under 50, in formulae. Common XML parsers stop at 256, which the output must not reach. */
export const MAX_DEPTH = 100;

/** The field that bare text at the start of a group was meant for, if the text has the right form. */
const UNTAGGED: [string, RegExp][] = [
  ['DATE', /^\s*\d{8}\s*$/],
  ['CTRY', /^\s*[A-Z]{2}(\s+[A-Z]{2}){0,250}\s*$/],
  ['SNM', /\p{L}/u],
  ['STR', /\p{L}/u],
];

const IMAGES = new Set(namesIn('EMI RTI GAI CUSTOM-CHARACTER'));
const REVISIONS = new Set(namesIn('CHG INS-S INS-E DEL-S DEL-E'));
const CELLS = new Set(namesIn('CEL TSB TCH TSH ENTRY'));
/** The symbol of a chemical element, or else a letter. */
const LAST_SYMBOL = /(?:\p{Lu}\p{Ll}?|\p{L})$/u;

/** Nests tags and text by a grammar, supplying the tags that the source omits. */
export class TreeBuilder {
  readonly document: SgmlDocument;
  /** The innermost open element. */
  current: Node;
  private depth = 0;
  private isRevised = false;
  /** The last CHG that a paragraph or item ended ahead of its end tag. */
  private interrupted: Node | null = null;
  /** Null until a change is met that may hold original data. */
  private originals: Originals | null = null;
  private readonly textRule: Rule;
  private readonly report: Report;

  constructor(grammar: Grammar, report: Report) {
    this.current = createNode(grammar.rule('PATDOC'), 0, null);
    this.document = { grammar, root: this.current, changes: [], images: [] };
    this.textRule = grammar.rule('#TEXT');
    this.report = report;
  }

  text(text: string, at: number): void {
    const { current, originals } = this;
    if (current.rule.content === 'field' && current.children.length === 0 && !originals) {
      current.text += text;
      return;
    }
    const last = current.children.at(-1);
    if (last?.rule === this.textRule && !originals) last.text += text;
    else if (current.rule.content !== 'group' || !isBlank(text)) {
      this.add(createNode(this.textRule, at, current, text));
    }
  }

  start(rule: Rule, attributes: Attributes, at: number): void {
    if (rule.content === 'wrapper') return;
    if (rule.content === 'marker') {
      this.marker(rule, attributes, at);
      return;
    }
    if (rule.name === 'BR' && this.current.rule.content === 'group') return;
    if (this.current.rule.accepts[rule.id] === 0) this.openParentFor(rule, at);
    this.open(rule, attributes, at);
  }

  /** An unknown tag in the bibliography, which ends the field before it like any other. */
  startUnknownField(name: string, at: number): void {
    while (this.current.rule.content !== 'group') this.close();
    this.open({ ...this.document.grammar.rule('#UNKNOWN'), name }, NO_ATTRIBUTES, at);
  }

  /** Closes the innermost open element of that name and all within it. False if there is none. */
  end(name: string): boolean {
    for (let open = this.current; open.parent; open = open.parent) {
      if (open.rule.name !== name) continue;
      this.closeTo(open);
      this.close(true);
      return true;
    }
    if (name !== 'CHG' || !this.interrupted) return false;
    // The change continues up to here, like one between the Red Book's marks.
    this.add(runOn(this.interrupted));
    this.interrupted = null;
    return true;
  }

  isOpen(node: Node): boolean {
    let open: Node | null = this.current;
    while (open && open !== node) open = open.parent;
    return open !== null;
  }

  /** The innermost open element that may hold this one. */
  holderOf(rule: Rule): Node | null {
    let open: Node | null = this.current;
    while (open && open.rule.accepts[rule.id] === 0) open = open.parent;
    return open;
  }

  closeTo(ancestor: Node): void {
    while (this.current !== ancestor) this.close();
  }

  finish(): SgmlDocument {
    const { root, grammar } = this.document;
    this.closeTo(root);
    const [first, ...more] = childrenNamed(root, 'SDOBI');
    if (!first) append(root, createNode(grammar.rule('SDOBI'), 0, root));
    for (const sdobi of more) merge(first as Node, sdobi);
    this.originals?.takeOut(this.document.changes);
    if (this.isRevised) this.document.revisions = showRevisions(root, this.report);
    return this.document;
  }

  private marker({ name }: Rule, attributes: Attributes, at: number): void {
    if (name === 'ECHG') this.originals?.end();
    else if (name === 'BCHG') {
      const change = { at, within: this.current, attributes };
      this.document.changes.push(change);
      this.originals?.end();
      if (!mayBeOriginal(change)) return;
      this.originals ??= new Originals();
      this.originals.begin(change);
    } else this.text('\n', at);
  }

  /** Adds a node to the open element. If that is a field, its text so far becomes its first child. */
  private add(node: Node): Node {
    const parent = this.current;
    if (parent.text !== '') {
      append(parent, createNode(this.textRule, parent.at, parent, parent.text));
      parent.text = '';
    }
    this.originals?.note(node);
    return append(parent, node);
  }

  private openParentFor(rule: Rule, at: number): void {
    const holder = this.holderOf(rule);
    if (holder) {
      this.closeTo(holder);
      return;
    }
    const parent = this.missingParent(rule);
    if (parent) {
      if (!this.document.grammar.is('implied', parent)) {
        this.report('sgml-markup-repaired', at, `<${rule.name}> stands outside <${parent.name}>, which was supplied.`);
      }
      this.start(parent, NO_ATTRIBUTES, at);
    } else {
      this.report('sgml-markup-repaired', at, `<${rule.name}> does not belong in <${this.current.rule.name}>.`);
      if (this.current.rule.content === 'field') this.close();
    }
  }

  /** A parent that an open element can take, directly or through further missing parents. */
  private missingParent(rule: Rule): Rule | null {
    for (let home = rule.home; home; home = home.home) if (this.holderOf(home)) return rule.home;
    const [first] = this.current.rule.children;
    return this.current.rule.content === 'group' && first?.content === 'group' && first.accepts[rule.id] ? first : null;
  }

  private open(rule: Rule, attributes: Attributes, at: number): void {
    const parent = this.current;
    if (this.depth === MAX_DEPTH && rule.content !== 'empty') {
      this.report('sgml-too-deep', at, `Elements are nested more than ${MAX_DEPTH} deep.`);
      this.text(' ', at);
      return;
    }
    const node = this.add(createNode(rule, at, parent));
    node.attributes = attributes;
    if (rule.content !== 'field' && rule.content !== 'group') {
      if (IMAGES.has(rule.name)) this.document.images.push(node);
      if (REVISIONS.has(rule.name)) this.isRevised = true;
      if (rule.content === 'empty') return;
    }
    this.current = node;
    this.depth++;
  }

  private close(byEndTag = false): void {
    const node = this.current;
    const parent = node.parent as Node;
    if (node.rule.content === 'field') {
      if (node.children.length > 0 && node.rule.name === 'DATE') moveOut(node, ({ rule }) => rule.name === 'TIME');
      node.text = fieldValue(node);
    } else if (node.rule.content === 'group') {
      if (node.children[0]?.rule === this.textRule) this.tagBareText(node);
    } else if (node.attributes.size > 0) {
      if (!byEndTag && node.rule.name === 'CHG') this.interrupted = node;
      if (!byEndTag && this.document.grammar.is('emptyUnlessEnded', node.rule)) moveOut(node, () => true);
      if (node.attributes.get('POS')?.toUpperCase() === 'PRE' && /^S[BP]$/.test(node.rule.name)) putFirst(node, parent);
    }
    // An array that has grown keeps room for more, which in a large table is half of all the memory.
    if (node.children.length > 1) node.children = node.children.slice();
    if (CELLS.has(node.rule.name) && !this.isRevised && !this.originals) compact(node);
    this.originals?.closed(node);
    this.current = parent;
    this.depth--;
  }

  private tagBareText(group: Node): void {
    const bare = group.children[0] as Node;
    if (group.rule.name === 'DNUM' && group.children.length === 1) {
      // DNUM holds either a number or tagged numbers.
      group.text = fieldValue(bare);
      group.children = [];
      return;
    }
    for (const [name, shape] of UNTAGGED) {
      const rule = group.rule.children.find((candidate) => candidate.name === name);
      if (!rule || child(group, name) || !shape.test(bare.text)) continue;
      if (name === 'SNM' && group.rule.name === 'ADR') continue;
      this.report('sgml-markup-repaired', bare.at, `Text in <${group.rule.name}> lacks <${name}>, which was supplied.`);
      bare.rule = rule;
      bare.text = fieldValue(bare);
      return;
    }
  }
}

/** Moves some children of an element that is being closed out of it, to follow it. */
function moveOut(node: Node, moves: (part: Node) => boolean): void {
  const moved = node.children.filter(moves);
  node.children = node.children.filter((part) => !moves(part));
  for (const part of moved) append(node.parent as Node, part);
}

/** `C<SP POS=PRE>14</SP>` prints as ¹⁴C. */
function putFirst(script: Node, parent: Node): void {
  const before = parent.children.at(-2);
  if (!before) return;
  const symbol = LAST_SYMBOL.exec(before.text.slice(-4))?.[0];
  if (symbol) {
    before.text = before.text.slice(0, -symbol.length);
    append(parent, makeNode('#TEXT', symbol));
  } else if (/^[BIUO]$/.test(before.rule.name)) (parent.children as Node[]).splice(-2, 2, script, before);
  else return;
  // In a formula, too, it now stands where it prints.
  script.attributes = NO_ATTRIBUTES;
}
