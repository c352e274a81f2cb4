// The groups that hold running text: the abstract, the description and the claims.
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { plainText } from '../../model/text/plain.ts';
import { StringBuilder } from '../../model/text/string-builder.ts';
import { append, child, compact, createNode, type Node } from '../../model/text/tree.ts';
import { add, addText, claimId } from '../red-book/tree.ts';
import type { Claims } from './claims.ts';
import type { Codes } from './codes.ts';
import { type Field, type Group, isTable } from './fields.ts';

/** The Red Book's element for each section of the description. */
const SECTIONS = new Map(
  Object.entries({ GOVT: 'GOVINT', PARN: 'RELAPP', BSUM: 'BRFSUM', DRWD: 'DRWDESC', DETD: 'DETDESC' }),
);
/** Its cells run on without columns, so it has no layout to keep, and its scripts can be elements. */
const RUN_ON_TABLE = 'TBL3';
const LINES = /[^\n]*\n|[^\n]+/g;

export const isClaimsGroup = (name: string): boolean => name === 'CLMS' || name === 'DCLM';
export const isDescriptionGroup = (name: string): boolean => SECTIONS.has(name);
export const isTextGroup = (name: string): boolean => name === 'ABST' || SECTIONS.has(name) || isClaimsGroup(name);

/** Paragraphs by their indentation, tables, equations, footnotes, and the claims' statement and numbers. */
export const isTextField = (name: string): boolean => /^(PA[RLC\d]|TBL\d?|EQU|FNT|STM|NUM)$/.test(name);

export class Text {
  private readonly root: Node;
  private readonly codes: Codes;
  private readonly report: Report;
  private readonly claimNumbers = new Set<number>();

  constructor(root: Node, codes: Codes, report: Report) {
    this.root = root;
    this.codes = codes;
    this.report = report;
  }

  /** The abstract, or a section of the description. */
  readParagraphs(group: Group): void {
    const subdocument = this.open(group.name === 'ABST' ? 'SDOAB' : 'SDODE', group);
    const section = SECTIONS.get(group.name);
    const parent = section ? add(subdocument, section, group.at) : subdocument;
    for (const field of group.fields) this.block(parent, field.name === 'PAC' ? 'H' : 'P', field);
  }

  readClaims(group: Group, { statement, claims }: Claims): void {
    const sdocl = this.open('SDOCL', group);
    if (statement) this.block(sdocl, 'H', statement);
    for (const { number, at, fields } of claims) {
      const claim = add(sdocl, 'CLM', at);
      // Where a number comes twice, references lead to the first claim.
      claim.attributes = new Map([this.claimNumbers.has(number) ? ['N', String(number)] : ['ID', claimId(number)]]);
      this.claimNumbers.add(number);
      for (const field of fields) {
        const level = /^PA(\d)$/.exec(field.name)?.[1];
        const block = this.block(claim, level && claim.children.length > 0 ? 'CLMSTEP' : 'P', field);
        if (level) block.attributes = new Map([['LVL', level]]);
      }
    }
  }

  /** The sub-document that a group's text goes in. */
  private open(tag: string, { name, at, fields }: Group): Node {
    for (const field of fields) {
      if (!isTextField(field.name))
        this.report('green-book-unknown-field', field.at, `${name} has no field ${field.name}.`);
    }
    return child(this.root, tag) ?? add(this.root, tag, at);
  }

  private block(parent: Node, tag: string, { name, at, value }: Field): Node {
    const block = add(parent, tag, at);
    if (name === RUN_ON_TABLE) {
      for (const [i, line] of value.split('\n').entries()) {
        if (i > 0) add(block, 'BR', at);
        const first = block.children.length;
        this.codes.read(block, line, at, true);
        block.children.slice(first).forEach(compact);
      }
    } else if (isTable(name)) this.preformatted(add(block, 'LTL', at), value, at);
    else this.codes.read(block, value, at);
    return block;
  }

  /** A table becomes `pre`, which has characters for scripts. Each line is made text at once, to keep the tree small. */
  private preformatted(table: Node, value: string, at: number): void {
    let text = new StringBuilder();
    for (const [source] of value.matchAll(LINES)) {
      const line = createNode(table.rule, at, null);
      this.codes.read(line, source, at, true);
      for (const node of line.children) {
        const isReissueMark = node.rule.content === 'empty';
        if (isReissueMark) {
          addText(table, text.toString(), at);
          append(table, node);
          text = new StringBuilder();
        } else text.add(plainText(node));
      }
    }
    addText(table, text.toString(), at);
  }
}
