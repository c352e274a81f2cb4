import { namesIn } from '../../model/text/grammar.ts';
import { FORMULA_PARTS, IMAGES, SEQUENCE_LINES } from '../../model/text/names.ts';
import { floatsIn, plainText } from '../../model/text/plain.ts';
import { StringBuilder } from '../../model/text/string-builder.ts';
import { attribute, isBlankText, type Node } from '../../model/text/tree.ts';
import { type Aside, commentOn } from './asides.ts';
import { writeCitation } from './citations.ts';
import {
  allows,
  type Context,
  contextIn,
  HIGHLIGHTS,
  hasOnlyHighlights,
  lineBreak,
  mayHold,
  outsideHighlights,
} from './context.ts';
import { Embedded, writeCompanion, writeImage } from './embedded.ts';
import * as formulae from './formulae.ts';
import { writeHighlight } from './highlights.ts';
import type { Image } from './images.ts';
import { writeList } from './lists.ts';
import { GAP, keyOf, Pointers } from './pointers.ts';
import { writeLiteral, writeSequenceLine } from './preformatted.ts';
import { writeTable } from './tables.ts';
import { attr, comment, element, escapeText, serial } from './xml.ts';

const ID_PREFIXES: Record<string, string> = { chemistry: 'chem', maths: 'math', tables: 'tabl' };

type Write = (flow: Flow, node: Node, context: Context) => string;

const each = (names: string, write: Write): [string, Write][] => namesIn(names).map((name) => [name, write]);

/** What becomes of each element of running text. Any other element is replaced by its text, with spaces around it. */
export const WRITERS = new Map<string, Write>([
  ...each(Object.keys(HIGHLIGHTS).join(' '), writeHighlight),
  // Wide and narrow Japanese type.
  ...each('BAI HAN', (flow, node, context) => flow.within(node.children, context)),
  ...each('LST TABLE-US CHEM-US SEQLST-US', (flow, node, context) => ` ${flow.within(node.children, context)} `),
  ...each('IN-LINE-FORMULA', (flow, node, context) => flow.separated(flow.within(node.children, context))),
  ...each('BR', (_, __, context) => lineBreak(context)),
  ...each('P H ELE', (flow, node, context) => flow.line(node, context)),
  ...each('CLMSTEP', (flow, node, context) => flow.step(node, context)),
  ...each('OL UL SL DL', writeList),
  ...each(IMAGES, writeImage),
  ...each('TAB TABLE', writeTable),
  ...each(`F DF MATH ${FORMULA_PARTS}`, formulae.writeFormula),
  ...each('DFG', formulae.writeGroup),
  ...each('MATH-US', formulae.writeWithImage),
  ...each('CHF FLA', formulae.writeCharacter),
  ...each('CHE CHR ALTMATH', formulae.writeAsText),
  ...each('LTL SEQ-EMBD', writeLiteral),
  ...each(`S-2 ${SEQUENCE_LINES}`, writeSequenceLine),
  ...each('CIT NCIT ARTCIT BOOKCIT DBASECIT OTHCIT', writeCitation),
  ...each('FOO', (flow, node, context) => flow.postpone(node, context)),
  ...each('FGREF', (flow, node, context) =>
    allows(context, 'figref') && hasOnlyHighlights(node)
      ? outsideHighlights(context, element('figref', flow.within(node.children, contextIn('figref'))))
      : flow.within(node.children, context),
  ),
  ...each('CLREF FOR CRF DFREF LSTREF PAREF SEQREF TBLREF', reference),
  // Placeholders, which ST.32 declares empty.
  ...each('BIOSEQ CALSTAB', (flow, node) => flow.separated(flow.setAside(node, attribute(node, 'N')))),
  ...each('CHEMCDX CHEMMOL MATHEMATICA', writeCompanion),
  ['#NOTE', (_, node) => comment(attribute(node, 'TEXT'))],
]);

/** Writes one document's running text, and numbers the elements in it. `pointers.resolve` must finish its output. */
export class Flow {
  readonly images: Embedded;
  readonly pointers = new Pointers();
  /** Footnotes, and tables that may not stand where they are. They follow their table, paragraph or claim. */
  postponed: Node[] = [];
  /** The EPO numbers the abstract's paragraphs and formulae apart: `pa01`, `chema01`. */
  inAbstract = false;
  /** Text for which the DTD has no element where it stands. */
  readonly asides: Aside[] = [];
  private readonly counts = new Map<string, number>();

  constructor(images: Map<Node, Image>) {
    this.images = new Embedded(images);
  }

  /** The next id of a series, and its number. References to `source` lead to it. */
  next(prefix: string, source?: Node): { id: string; num: string } {
    const series = this.inAbstract ? `${prefix}a` : prefix;
    const count = (this.counts.get(series) ?? 0) + 1;
    this.counts.set(series, count);
    const id = series + serial(count, this.inAbstract ? 2 : 4);
    if (source) this.pointers.target(source, id, attribute(source, 'NUM'));
    return { id, num: serial(count) };
  }

  /** The content of a host element, without white space at its ends. */
  content(nodes: readonly Node[], host: string): string {
    return trimBlanks(this.within(nodes, contextIn(host)));
  }

  within(nodes: readonly Node[], context: Context): string {
    if (nodes.length === 1) return this.write(nodes[0] as Node, context);
    const xml = new StringBuilder();
    for (const node of nodes) xml.add(this.write(node, context));
    return xml.toString();
  }

  private write(node: Node, context: Context): string {
    if (node.rule.content === 'text') return escapeText(node.text);
    const write = WRITERS.get(node.rule.name);
    if (write) return write(this, node, context);
    const content = node.children.length > 0 ? this.within(node.children, context) : escapeText(node.text);
    return ` ${content}${GAP}`;
  }

  /** Collects elements that each end with a line end, such as rows or paragraphs. See `Pointers.store`. */
  lines(): StringBuilder {
    return new StringBuilder((batch) => this.pointers.store(batch));
  }

  /** Leaves a comment in the node's place. */
  setAside(node: Node, text: string): string {
    const aside = { path: node.rule.name, text, at: node.at };
    this.asides.push(aside);
    return commentOn(aside);
  }

  /** With a space at either end, if words would otherwise run together. */
  separated(xml: string): string {
    return GAP + xml + GAP;
  }

  /** A node as plain text, for where the DTD does not allow its markup. */
  plain(node: Node): string {
    for (const float of floatsIn(node)) if (float.rule.name === 'FOO') this.postponed.push(float);
    return escapeText(plainText(node));
  }

  /** Leaves a reference in the node's place. */
  postpone(node: Node, context: Context): string {
    this.postponed.push(node);
    const leavesReference = allows(context, 'crossref') && context.host !== 'entry';
    return leavesReference ? outsideHighlights(context, this.pointers.point('crossref', node, '')) : GAP;
  }

  /** Writes every postponed node, including any that is postponed meanwhile. */
  writePostponed(write: (node: Node, content: readonly Node[]) => string): string {
    let xml = '';
    while (this.postponed.length > 0) {
      for (const node of this.postponed.splice(0))
        xml += write(node, node.rule.name === 'FOO' ? node.children : [node]);
    }
    return xml;
  }

  /** A paragraph, where the DTD allows none, is written as a new line. */
  line(node: Node, context: Context): string {
    const isFirst = node.parent?.children.find((sibling) => !isBlankText(sibling))?.at === node.at;
    return `${isFirst ? ' ' : lineBreak(context)}${this.within(node.children, context)} `;
  }

  /** A step of a claim: an element of its own where the DTD allows one, and otherwise a line. */
  step(node: Node, context: Context): string {
    if (!mayHold(context.host, 'claim-text')) return this.line(node, context);
    return outsideHighlights(context, `\n${element('claim-text', this.content(node.children, 'claim-text'))}\n`);
  }

  /** A table, formula or structure, with the number that the source gives it, or else the next in its series. */
  numbered(name: string, content: string, source?: Node): string {
    const { id, num } = this.next(ID_PREFIXES[name] ?? name, source);
    return element(name, content, attr('id', id) + attr('num', attribute(source, 'NUM') || num));
  }
}

const GAP_CODE = GAP.charCodeAt(0);
const isSpace = (code: number): boolean => code <= 0x20 || code === GAP_CODE;

/** Unlike `trim`, this keeps the wide and fixed spaces that the text asks for. */
function trimBlanks(xml: string): string {
  let [from, to] = [0, xml.length];
  while (from < to && isSpace(xml.charCodeAt(from))) from++;
  while (from < to && isSpace(xml.charCodeAt(to - 1))) to--;
  return xml.slice(from, to);
}

function reference(flow: Flow, node: Node, context: Context): string {
  const name = node.rule.name === 'CLREF' && mayHold(context.host, 'claim-ref') ? 'claim-ref' : 'crossref';
  const ids = attribute(node, 'FNREF') || attribute(node, 'REFID') || attribute(node, 'ID');
  const [key = '', ...more] = ids.split(/\s+/).map(keyOf);
  const isLink = allows(context, name) && hasOnlyHighlights(node);
  const point = (to: string, content: string): string => flow.pointers.point(isLink ? name : '', to, content);
  const content = flow.within(node.children, isLink ? contextIn(name) : context);
  const xml = point(key, content) + more.map((other) => point(other, '')).join('');
  // A footnote's number is not part of the word or number before it.
  const apart = node.rule.name === 'FOR' && node.children[0]?.rule.name !== 'SP' ? GAP : '';
  return apart + (isLink ? outsideHighlights(context, xml) : xml) + apart;
}
