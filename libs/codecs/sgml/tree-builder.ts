import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Grammar, Rule } from '../../model/text/grammar.ts';
import type { SgmlDocument } from '../../model/text/tree.ts';
import {
  type Attributes,
  append,
  child,
  childrenNamed,
  createNode,
  isBlank,
  merge,
  NO_ATTRIBUTES,
  type Node,
} from '../../model/text/tree.ts';
import { fieldValue } from './field.ts';

/** Real documents stay under 50, in formulae. Common XML parsers stop at 256, which the output must not reach. */
export const MAX_DEPTH = 100;

/** The field that bare text at the start of a group was meant for, if it looks the part. */
const UNTAGGED: [string, RegExp][] = [
  ['DATE', /^\s*\d{8}\s*$/],
  ['CTRY', /^\s*[A-Z]{2}(\s+[A-Z]{2}){0,250}\s*$/],
  ['SNM', /\p{L}/u],
  ['STR', /\p{L}/u],
];

/** Nests tags and text by a grammar, supplying the tags that the source omits. */
export class TreeBuilder {
  readonly document: SgmlDocument;
  /** The innermost open element. */
  current: Node;
  private depth = 0;
  private readonly textRule: Rule;
  private readonly report: Report;

  constructor(grammar: Grammar, report: Report) {
    this.current = createNode(grammar.rule('PATDOC'), 0, null);
    this.document = { grammar, root: this.current, changes: [], images: [] };
    this.textRule = grammar.rule('#TEXT');
    this.report = report;
  }

  text(text: string, at: number): void {
    const { current } = this;
    if (current.rule.content === 'field' && current.children.length === 0) {
      current.text += text;
      return;
    }
    const last = current.children[current.children.length - 1];
    if (last?.rule === this.textRule) last.text += text;
    else if (current.rule.content !== 'group' || !isBlank(text)) {
      append(current, createNode(this.textRule, at, current, text));
    }
  }

  start(rule: Rule, attributes: Attributes, at: number): void {
    if (rule.content === 'wrapper') return;
    if (rule.content === 'marker') {
      if (rule.name === 'BCHG') this.document.changes.push({ within: this.current, attributes });
      return;
    }
    if (this.current.rule.accepts[rule.id] === 0) {
      if (rule.name === 'BR' && this.current.rule.content === 'group') return;
      this.makeRoom(rule, at);
    }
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
      this.closeTo(open.parent);
      return true;
    }
    return false;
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
    return this.document;
  }

  private makeRoom(rule: Rule, at: number): void {
    const holder = this.holderOf(rule);
    // Text that strays into a list or table is no reason to end it.
    if (holder && this.current.rule.content === 'flow' && rule.name === 'BR') return;
    if (holder) {
      this.closeTo(holder);
      return;
    }
    const parent = this.missingParent(rule);
    if (parent) {
      this.report('sgml-markup-repaired', at, `<${rule.name}> stands outside <${parent.name}>, which was supplied.`);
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
    if (parent.text !== '') {
      append(parent, createNode(this.textRule, parent.at, parent, parent.text));
      parent.text = '';
    }
    const node = append(parent, createNode(rule, at, parent));
    node.attributes = attributes;
    if (rule.content !== 'field' && rule.content !== 'group') {
      if (rule.name === 'EMI' || rule.name === 'RTI' || rule.name === 'CUSTOM-CHARACTER')
        this.document.images.push(node);
      if (rule.content === 'empty') return;
    }
    this.current = node;
    this.depth++;
  }

  private close(): void {
    const node = this.current;
    if (node.rule.content === 'field') node.text = fieldValue(node);
    else if (node.rule.content === 'group' && node.children[0]?.rule === this.textRule) this.tagBareText(node);
    this.current = node.parent as Node;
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
