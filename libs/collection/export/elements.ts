// A document's ST.36 as a tree, and its text without the markup.
import { SaxesParser } from 'saxes';

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: (Element | string)[];
}

export function parseXml(xml: string): Element {
  const top: Element = { name: '', attributes: {}, children: [] };
  const open = [top];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => void open.at(-1)?.children.push(text));
  parser.write(xml).close();
  return childrenOf(top)[0] ?? top;
}

/** All child elements, or those with one of the names. */
export function childrenOf(parent: Element | undefined, ...names: string[]): Element[] {
  const elements = (parent?.children ?? []).filter((child) => typeof child !== 'string');
  return names.length > 0 ? elements.filter(({ name }) => names.includes(name)) : elements;
}

/** The outermost elements below it that have one of the names. */
export function within(parent: Element | undefined, ...names: string[]): Element[] {
  return childrenOf(parent).flatMap((child) => (names.includes(child.name) ? child : within(child, ...names)));
}

const BLOCKS = new Set(
  'p heading claim claim-text claims-statement br li dt dd ul ol dl pre tables table title row'.split(' '),
);
/** They stand for the layout until the source's own white space has been dealt with. XML allows neither. */
const [NEW_LINE, NEW_CELL] = ['\x01', '\x02'];

const RAISED = { from: '0123456789+-−=()n', to: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ', sign: '^' };
const LOWERED = { from: '0123456789+-−=()', to: '₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎', sign: '_' };

/** Without the markup, 10³ would read 103. What Unicode has no small characters for is written `x^(a+b)`. */
function script(text: string, { from, to, sign }: typeof RAISED): string {
  const core = text.trim();
  const small = [...core].map((character) => to[from.indexOf(character)]);
  return core ? text.replace(core, () => (small.every(Boolean) ? small.join('') : `${sign}(${core})`)) : text;
}

const grouped = (text = ''): string => (/^[\p{L}\p{N}.]*$/u.test(text) ? text : `(${text})`);
const scripts = (base = '', lower = '', upper = ''): string => base + script(lower, LOWERED) + script(upper, RAISED);

/** MathML whose meaning lies in its layout, from the text of its children. */
const FORMULAE: Record<string, (parts: string[], attributes: Element['attributes']) => string> = {
  mfrac: ([above, below]) => `(${grouped(above)}/${grouped(below)})`,
  msqrt: (parts) => `√(${parts.join('')})`,
  mroot: ([base, degree]) => `${grouped(base)}^(1/${grouped(degree)})`,
  msub: ([base, lower]) => scripts(base, lower),
  munder: ([base, lower]) => scripts(base, lower),
  msup: ([base, upper]) => scripts(base, '', upper),
  mover: ([base, upper]) => scripts(base, '', upper),
  msubsup: (parts) => scripts(...parts),
  munderover: (parts) => scripts(...parts),
  mfenced: (parts, { open = '(', close = ')' }) => open + parts.join(', ') + close,
  mtr: (parts) => parts.join(', '),
  mtable: (parts) => `[${parts.join('; ')}]`,
};

function flatten(node: Element | string): string {
  if (typeof node === 'string') return node;
  const { name, attributes } = node;
  if (Object.hasOwn(FORMULAE, name)) return FORMULAE[name]?.(childrenOf(node).map(flatten), attributes) ?? '';
  const text = node.children.map(flatten).join('');
  if (name === 'sup' || name === 'sup2') return script(text, RAISED);
  if (name === 'sub' || name === 'sub2') return script(text, LOWERED);
  if (name === 'o') return text.replace(/[\p{L}\p{N}]/gu, '$&\u0305');
  if (name === 'img') return ` [${attributes.file}] `;
  if (name === 'entry') return text.replaceAll(NEW_LINE, ' ') + NEW_CELL;
  if (name === 'pre') return NEW_LINE + text.replaceAll('\n', NEW_LINE) + NEW_LINE;
  if (name === 'maths' || name === 'chemistry') return ` ${text} `;
  return BLOCKS.has(name) ? NEW_LINE + text + NEW_LINE : text;
}

/** A line for each paragraph or row, tabs between cells, and an image's file name in brackets. */
export function textOf(element: Element | undefined): string {
  return (element ? flatten(element) : '')
    .replace(/[ \t\r\n]+/g, ' ')
    .split(NEW_LINE)
    .map((line) =>
      line
        .split(NEW_CELL)
        .map((cell) => cell.trim())
        .join('\t')
        .trimEnd(),
    )
    .filter(Boolean)
    .join('\n');
}

export const lineOf = (element: Element | undefined): string => textOf(element).replace(/\s+/g, ' ');
