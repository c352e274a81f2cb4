// ST.36's MathML 2 as ST.96's MathML 3. The elements are the same, but a schema checks what a DTD could not: the
// number of an element's arguments and the form of its attributes.
import type { XmlElement } from '../../model/xml/tree.ts';
import { hasText, isElement, textContent } from '../../model/xml/tree.ts';
import { ANY, type AttributeForms, copied, listOf, oneOf } from './attributes.ts';
import { type Content, carried, type Element, element, text } from './element.ts';
import { elementsIn, hasOwnText } from './source.ts';

const LENGTH_PATTERN =
  '-?(\\d+(\\.\\d*)?|\\.\\d+)(e[mx]|in|cm|mm|p[xtc]|%)?|(negative)?((very){0,2}thi(n|ck)|medium)mathspace';
const LENGTH = oneOf(LENGTH_PATTERN);
const FLAG = oneOf('true', 'false');
const ROW_ALIGNMENT = 'top|bottom|center|baseline|axis';
const COLUMN_ALIGNMENT = 'left|center|right';
const LINE = 'none|solid|dashed';

const each = (names: string, form: RegExp): AttributeForms =>
  Object.fromEntries(names.split(' ').map((name) => [name, form]));

const FONT = {
  mathvariant: oneOf(
    'normal|bold|italic|bold-italic|double-struck|(bold-)?(fraktur|script|sans-serif)|sans-serif-(bold-)?italic|monospace',
  ),
  mathsize: oneOf(LENGTH_PATTERN, 'small', 'normal', 'big'),
  fontsize: LENGTH,
  fontfamily: ANY,
  fontweight: oneOf('normal', 'bold'),
  fontstyle: oneOf('normal', 'italic'),
};
const OPERATOR = {
  ...FONT,
  ...each('lspace rspace minsize maxsize', LENGTH),
  ...each('fence separator stretchy symmetric largeop movablelimits accent', FLAG),
  form: oneOf('prefix', 'infix', 'postfix'),
};
const ROW = { rowalign: oneOf(ROW_ALIGNMENT), columnalign: listOf(COLUMN_ALIGNMENT) };

/** The attributes that bear on how a formula reads. */
const FORMS: Record<string, AttributeForms> = {
  math: { display: oneOf('block', 'inline') },
  mi: FONT,
  mn: FONT,
  mtext: FONT,
  ms: { ...FONT, ...each('lquote rquote', ANY) },
  mo: OPERATOR,
  mstyle: { ...OPERATOR, scriptlevel: /^[+-]?\d{1,2}$/, displaystyle: FLAG },
  mspace: { ...each('width height depth', LENGTH), linebreak: oneOf('auto|newline|nobreak|goodbreak|badbreak') },
  mfrac: {
    ...each('numalign denomalign', oneOf(COLUMN_ALIGNMENT)),
    linethickness: oneOf(LENGTH_PATTERN, 'thin', 'medium', 'thick'),
    bevelled: FLAG,
  },
  menclose: { notation: ANY },
  munder: { accentunder: FLAG },
  mover: { accent: FLAG },
  munderover: each('accent accentunder', FLAG),
  mtable: {
    ...each('rowlines columnlines', listOf(LINE)),
    rowalign: listOf(ROW_ALIGNMENT),
    columnalign: listOf(COLUMN_ALIGNMENT),
    frame: oneOf(LINE),
  },
  mtr: ROW,
  mlabeledtr: ROW,
  mtd: { ...ROW, columnalign: oneOf(COLUMN_ALIGNMENT), ...each('rowspan columnspan', /^[1-9]\d{0,3}$/) },
};

const TOKENS = oneOf('mi', 'mn', 'mo', 'mtext', 'ms');
const EMPTY = oneOf('mspace', 'maligngroup', 'malignmark');
const ROWS = oneOf('mrow', 'msqrt', 'mstyle', 'merror', 'mpadded', 'mphantom', 'menclose', 'mfenced');
const ARGUMENTS = new Map(
  Object.entries({ mfrac: 2, mroot: 2, msub: 2, msup: 2, munder: 2, mover: 2, msubsup: 3, munderover: 3 }),
);
/** Elements that are valid only within a certain parent, or that only wrap others. Elsewhere they are a row. */
const WRAPPERS = oneOf('math', 'mtr', 'mlabeledtr', 'mtd', 'none', 'mprescripts', 'maction', 'semantics');

const mathml = (name: string, content: Content = [], node?: XmlElement): Element =>
  element(`mathml:${name}`, content, node && attributesOf(name, node));

function attributesOf(name: string, node: XmlElement): Element['attributes'] {
  // An empty fence or separator says that there is none, where an absent one means a parenthesis or a comma.
  const fence = (key: string): [string, string | undefined] => [key, node.attributes[key]];
  if (name === 'mfenced') return Object.fromEntries(['open', 'close', 'separators'].map(fence));
  return copied(node, FORMS[name] ?? {});
}

const localName = (node: XmlElement): string => node.name.replace(/^.*:/, '');

/** White space is kept, since it keeps 10³ from reading as 103 for whoever takes only the text. */
function contentOf(node: XmlElement, write: (member: XmlElement) => Element = expression): Content {
  return node.children.map((member) => {
    if (typeof member !== 'string') return isElement(member) ? write(member) : [];
    return hasText(member) ? [] : text(member);
  });
}

function expression(node: XmlElement): Element {
  const name = localName(node);
  if (TOKENS.test(name)) return mathml(name, text(textContent(node), node), node);
  if (hasOwnText(node)) return mathml('mtext', text(textContent(node), node));
  if (EMPTY.test(name)) return mathml(name, carried(node), node);
  if (ROWS.test(name)) return mathml(name, contentOf(node), node);
  if (ARGUMENTS.has(name)) return withArguments(name, node, ARGUMENTS.get(name) ?? 0);
  if (name === 'mtable') return mathml(name, contentOf(node, tableRow), node);
  if (name === 'mmultiscripts') return multiscripts(node);
  if (WRAPPERS.test(name)) return mathml('mrow', contentOf(node));
  // Content MathML is written in the notation of functions, as in the ST.36 that Unreel writes: plus(a, 1).
  const hasArguments = elementsIn(node).length > 0;
  return mathml('mrow', [mathml('mtext', text(` ${name} `)), hasArguments ? mathml('mfenced', contentOf(node)) : []]);
}

/** Missing arguments are left empty, and those beyond the last follow the element. */
function withArguments(name: string, node: XmlElement, count: number): Element {
  const members = elementsIn(node);
  if (members.length === count) return mathml(name, contentOf(node), node);
  const given = members.map(expression);
  const spaced = (piece: Element): Content => [piece, text(' ')];
  const taken = Array.from({ length: count }, (_, i) => given[i] ?? mathml('mrow'));
  return mathml('mrow', [mathml(name, taken.map(spaced), node), given.slice(count).map(spaced)]);
}

function tableRow(node: XmlElement): Element {
  const name = localName(node);
  const cell = (member: XmlElement): Element =>
    localName(member) === 'mtd' ? mathml('mtd', contentOf(member), member) : mathml('mtd', expression(member));
  const isRow = (name === 'mtr' || name === 'mlabeledtr') && elementsIn(node).length > 0;
  return isRow ? mathml(name, contentOf(node, cell), node) : mathml('mtr', cell(node));
}

/** A base, then pairs of a subscript and a superscript, then `mprescripts` and more pairs. */
function multiscripts(node: XmlElement): Element {
  const [base, ...scripts] = elementsIn(node);
  if (!base) return mathml('mrow', contentOf(node));
  const pairs = (members: XmlElement[]): Content => [
    members.map((member) => [text(' '), localName(member) === 'none' ? mathml('none') : expression(member)]),
    members.length % 2 === 1 ? mathml('none') : [],
  ];
  const split = scripts.findIndex((member) => localName(member) === 'mprescripts');
  if (split === -1) return mathml('mmultiscripts', [expression(base), pairs(scripts)]);
  const [after, before] = [scripts.slice(0, split), scripts.slice(split + 1)];
  return mathml('mmultiscripts', [expression(base), pairs(after), mathml('mprescripts'), pairs(before)]);
}

export const math = (node: XmlElement): Element =>
  mathml('math', hasOwnText(node) ? expression(node) : contentOf(node), node);
