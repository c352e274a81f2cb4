import { namesIn } from '../../model/text/grammar.ts';
import { SEQUENCE_LINES } from '../../model/text/names.ts';
import { attribute, child, type Node, textOf } from '../../model/text/tree.ts';
import { type Image, img } from './images.ts';
import { writeList } from './lists.ts';
import { writeMath } from './mathml.ts';
import { HIGHLIGHTS, holds, isLayout, isPlain, lineBreak, outside, type Place } from './place.ts';
import { writeTable } from './tables.ts';
import { attr, comment, element, escapeText, serial } from './xml.ts';

/** By EMI's TI, or by the element around it: the element to wrap the image in, and its `img-content`. */
const IMAGE_TYPES = new Map<string, [wrapper: string, content: string]>([
  ['CF', ['chemistry', 'chem']],
  ['CHEM-US', ['chemistry', 'chem']],
  ['MF', ['maths', 'math']],
  ['MATH-US', ['maths', 'math']],
  ['TB', ['tables', 'table']],
  ['AD', ['', 'drawing']],
  ['DR', ['', 'drawing']],
  ['RTI', ['', 'character']],
  ['CUSTOM-CHARACTER', ['', 'character']],
]);

const ID_PREFIXES: Record<string, string> = { chemistry: 'chem', maths: 'math', tables: 'tabl' };

type Write = (flow: Flow, node: Node, place: Place) => string;

const each = (names: string, write: Write): [string, Write][] => namesIn(names).map((name) => [name, write]);

/** What becomes of each element of running text. Any other leaves its text, apart from the words around it. */
const WRITERS = new Map<string, Write>([
  ...each(Object.keys(HIGHLIGHTS).join(' '), highlight),
  ...each('BR', (_, __, place) => lineBreak(place)),
  ...each('P H', (flow, node, place) => flow.line(node, place)),
  ...each('OL UL SL DL', writeList),
  ...each('EMI RTI CUSTOM-CHARACTER', image),
  ...each('TABLE', writeTable),
  ...each('MATH MATH-US', formula),
  ...each('CLMSTEP', (flow, node, place) => flow.step(node, place)),
  ...each('FGREF', (flow, node, place) => reference(flow, node, place, 'figref', '')),
  ...each('CLREF', (flow, node, place) => {
    const id = flow.claimIds.get(attribute(node, 'ID').toUpperCase());
    return id ? reference(flow, node, place, 'claim-ref', attr('idref', id)) : flow.within(node.children, place);
  }),
  // What ST.36 has no element for, and a reader may still need to know.
  ...each('INS-S INS-E DEL-S DEL-E CHEMCDX CHEMMOL MATHEMATICA S-2', (_, node) => {
    const detail = attribute(node, 'FILE') || attribute(node, 'DATE') || attribute(node, 'SEQ-NO');
    return comment(detail ? `${node.rule.name}: ${detail}` : node.rule.name);
  }),
  ...each(SEQUENCE_LINES, (flow, node, place) => {
    const label = node.rule.name.replace(/^S(\d+)$/, '&lt;$1&gt;');
    return `${label} ${flow.within(node.children, place)}${lineBreak(place)}`;
  }),
]);

/** Writes running text, numbering what it holds through one document. */
export class Flow {
  /** The images still to be placed. */
  readonly images: Map<Node, Image>;
  /** From the source's id of a claim to ours. */
  readonly claimIds = new Map<string, string>();
  /** The EPO numbers the abstract's paragraphs and formulae apart: `pa01`, `chema01`. */
  inAbstract = false;
  private readonly counts = new Map<string, number>();

  constructor(images: Map<Node, Image>) {
    this.images = images;
  }

  /** The next id of a series, and its number. */
  next(prefix: string): { id: string; num: string } {
    const series = this.inAbstract ? `${prefix}a` : prefix;
    const count = (this.counts.get(series) ?? 0) + 1;
    this.counts.set(series, count);
    return { id: attr('id', series + serial(count, this.inAbstract ? 2 : 4)), num: serial(count) };
  }

  /** The content of a host element, without the layout at its ends. */
  content(nodes: readonly Node[], host: string): string {
    return trimLayout(this.within(nodes, { host, inner: host, starts: '', ends: '' }));
  }

  within(nodes: readonly Node[], place: Place): string {
    let xml = '';
    for (const node of nodes) {
      const write = WRITERS.get(node.rule.name);
      if (node.rule.content === 'text') xml += escapeText(node.text);
      else if (write) xml += write(this, node, place);
      else if (node.children.length > 0) xml += ` ${this.within(node.children, place)} `;
      else if (node.text !== '') xml += ` ${escapeText(node.text)} `;
    }
    return xml;
  }

  /** A paragraph where none may stand starts a new line. */
  line(node: Node, place: Place): string {
    const isFirst = node.parent?.children.find((sibling) => !isLayout(sibling))?.at === node.at;
    return `${isFirst ? ' ' : lineBreak(place)}${this.within(node.children, place)} `;
  }

  /** A part of a claim: an element of its own where the DTD allows one, and else a line. */
  step(node: Node, place: Place): string {
    if (!holds(place.host, 'claim-text')) return this.line(node, place);
    return outside(place, `${element('claim-text', this.content(node.children, 'claim-text'))}\n`);
  }

  /** A table, formula or structure, numbered in its series. */
  numbered(name: string, content: string): string {
    const { id, num } = this.next(ID_PREFIXES[name] ?? name);
    return element(name, content, id + attr('num', num));
  }
}

/** Unlike `trim`, this keeps the wide and fixed spaces that the text asks for. */
function trimLayout(xml: string): string {
  let [from, to] = [0, xml.length];
  while (from < to && xml.charCodeAt(from) <= 0x20) from++;
  while (from < to && xml.charCodeAt(to - 1) <= 0x20) to--;
  return xml.slice(from, to);
}

function highlight(flow: Flow, node: Node, place: Place): string {
  const [plain, attributes = ''] = HIGHLIGHTS[node.rule.name] as [string, string?];
  const name = [plain, `${plain}2`].find((candidate) => holds(place.inner, candidate));
  if (!name) return flow.within(node.children, place);
  const [start, end] = [`<${name}${attributes}>`, `</${name}>`];
  const inner = { host: place.host, inner: name, starts: place.starts + start, ends: end + place.ends };
  return start + flow.within(node.children, inner) + end;
}

function reference(flow: Flow, node: Node, place: Place, name: string, attributes: string): string {
  if (!holds(place.host, name) || !isPlain(node)) return flow.within(node.children, place);
  const inner = { host: name, inner: name, starts: '', ends: '' };
  return outside(place, element(name, flow.within(node.children, inner), attributes));
}

function image(flow: Flow, node: Node, place: Place): string {
  // RTI's content is the text that the image stands in for.
  const text = flow.within(node.children, place);
  const picture = flow.images.get(node);
  if (!picture || !holds(place.host, 'img')) return text;
  flow.images.delete(node);
  const type = [attribute(node, 'TI').toUpperCase(), node.rule.name, node.parent?.rule.name ?? ''];
  const [wrapper, content] = type.map((key) => IMAGE_TYPES.get(key)).find(Boolean) ?? ['', 'undefined'];
  const xml = img(picture, content, content === 'character' ? ' inline="yes"' : '');
  return outside(place, holds(place.host, wrapper) ? flow.numbered(wrapper, xml) : xml) + text;
}

/** MathML, with the image of it that the USPTO gives beside it. */
function formula(flow: Flow, node: Node, place: Place): string {
  if (!holds(place.host, 'maths')) return ` ${escapeText(textOf(node))} `;
  if (node.rule.name === 'MATH') return outside(place, flow.numbered('maths', writeMath(node)));
  const math = node.children.findLast(({ rule }) => rule.name === 'MATH');
  const tag = child(node, 'EMI');
  const picture = tag && flow.images.get(tag);
  if (!math || !picture) return flow.within(node.children, place);
  flow.images.delete(tag);
  const others = node.children.filter((part) => part !== math && part !== tag);
  return flow.within(others, place) + outside(place, flow.numbered('maths', writeMath(math) + img(picture, 'math')));
}
