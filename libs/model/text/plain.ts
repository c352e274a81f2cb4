// Plain text, for where the DTD allows no markup. The text must keep the meaning that the markup gave it.

import { isContent, presented } from './content-mathml.ts';
import { mathmlOf, spacesAround } from './formula.ts';
import { namesIn } from './grammar.ts';
import { combining } from './layouts.ts';
import { CONSTRUCTS, IMAGES, MATH_LAYOUTS, MATH_TOKENS } from './names.ts';
import { lowered, raised } from './scripts.ts';
import { attribute, isBlank, isBlankText, makeNode, type Node } from './tree.ts';

const WITHIN_WORDS = new Set(
  namesIn('B I U O SB SP SUB SUP SUB2 SUP2 DULINE SMALLCAPS BAI HAN CHG CLREF FGREF F FLA CHE CHR LTL'),
);
const IS_IMAGE = new Set(namesIn(IMAGES));
const IS_CONSTRUCT = new Set(namesIn(CONSTRUCTS));
const IS_MATHML = new Set(
  namesIn(`${MATH_LAYOUTS} ${MATH_TOKENS} MATH MSPACE MPRESCRIPTS NONE MALIGNMARK MALIGNGROUP`),
);
const ENDS_WORD = /[\p{L}\p{N}]/u;

/** An underline or overline says only "look here"; a dot, a hat or an arrow is part of the symbol. */
export const isAccent = (node: Node): boolean =>
  (node.rule.name === 'O' || node.rule.name === 'U') &&
  node.attributes.size > 0 &&
  (!/^(bar|none|)$/i.test(attribute(node, 'TYPE')) || /^mid$/i.test(attribute(node, 'POS')));

/** A node's text, less its footnotes, with a space wherever an element would separate words. */
export function plainText(node: Node, lineBreak = '\n'): string {
  const { name, content } = node.rule;
  if (content === 'text' || (content === 'field' && node.children.length === 0)) return node.text;
  if (name === 'BR') return lineBreak;
  if (IS_MATHML.has(name)) return linear(node);
  if (isContent(node)) return linear(presented(node));
  if (IS_CONSTRUCT.has(name) || name === 'O' || isAccent(node)) {
    const [before, after] = spacesAround(node);
    return before + inLine(mathmlOf(node, foreignText)) + numberOf(node) + after;
  }
  const text = node.text || contentText(node, lineBreak);
  if (name === 'SP' || name === 'SUP' || name === 'SUP2') return raised(text);
  if (name === 'SB' || name === 'SUB' || name === 'SUB2') return lowered(text);
  if (IS_IMAGE.has(name)) return imageMark(node) + text;
  return text + numberOf(node);
}

/** The text of a node within a formula. A footnote has none there, as it follows the formula. */
export const foreignText = (node: Node): string => (node.rule.name === 'FOO' ? '' : plainText(node));

export const imageMark = (tag: Node): string => `[${`image ${attribute(tag, 'FILE') || attribute(tag, 'ID')}`.trim()}]`;

/** The number that a formula is printed with. */
export const numberOf = (node: Node): string =>
  attribute(node, 'NUM') && /^(DF|DFG|CHE|CHR)$/.test(node.rule.name) ? ` ${attribute(node, 'NUM')}` : '';

function contentText({ children }: Node, lineBreak: string): string {
  let text = '';
  let last = ' ';
  let apart = false;
  for (const part of children) {
    const { name, content } = part.rule;
    const within = content === 'text' || name === '#NOTE' || WITHIN_WORDS.has(name) || IS_IMAGE.has(name);
    const piece = name === 'FOO' ? '' : plainText(part, lineBreak);
    apart ||= !within;
    if (piece === '') continue;
    const needsSpace = within ? ENDS_WORD.test(piece[0] as string) : !isBlank(piece[0] as string);
    if (apart && needsSpace && !isBlank(last)) text += ' ';
    text += piece;
    last = piece.at(-1) as string;
    apart = !within;
  }
  return text;
}

/** The footnotes and images in a node, which `plainText` leaves out or only marks. Those within a field are already in its value. */
export function floatsIn(node: Node, found: Node[] = []): Node[] {
  for (const part of node.children) {
    if (part.rule.name === 'FOO' || IS_IMAGE.has(part.rule.name)) found.push(part);
    if (part.rule.name !== 'FOO' && part.rule.content !== 'field') floatsIn(part, found);
  }
  return found;
}

/** With its footnotes after it, in brackets. */
export function plainTextWithNotes(node: Node, lineBreak = '\n'): string {
  let text = plainText(node, lineBreak);
  for (const float of floatsIn(node)) {
    if (float.rule.name === 'FOO') text += ` [${plainTextWithNotes(float, lineBreak).trim()}]`;
  }
  return text;
}

/** MathML on one line. */
function inLine(nodes: readonly Node[]): string {
  let text = '';
  let last = '';
  for (const node of nodes) {
    const own = isBlankText(node) ? '' : foreignText(node);
    const piece = nodes.length > 1 && needsParentheses(node) ? `(${own})` : own;
    if (piece === '') continue;
    // Two numbers side by side are not one.
    text += /\d/.test(last) && /^\d/.test(piece) ? ` ${piece}` : piece;
    last = piece.at(-1) as string;
  }
  return text;
}

/** Whether it needs parentheses on a line: a fraction, or a root whose degree would be their exponent. */
function needsParentheses({ rule, children }: Node): boolean {
  const [only, ...more] = children.filter((part) => !isBlankText(part));
  return /^M(FRAC|ROOT)$/.test(rule.name) || (only !== undefined && more.length === 0 && needsParentheses(only));
}

/** One number or letter, with its marks and scripts. `1/2a` would be half of a. */
const ONE_SYMBOL = /^(?:[\d.]*|\p{L})[\p{M}\p{Lm}\p{No}]*$/u;
const grouped = (text = ''): string => (ONE_SYMBOL.test(text) ? text : `(${text})`);

function linear(node: Node): string {
  const { name } = node.rule;
  if (name === 'MSPACE' || name === 'MALIGNMARK') return ' ';
  if (node.text !== '') return node.text;
  if (/^M(I|N|O|TEXT|S)$/.test(name)) return contentText(node, ' ');
  const members = node.children.filter((part) => !isBlankText(part));
  if (!ARRANGED.test(name)) return inLine(members);
  const parts = members.map((part) => inLine([part]));
  const [first = '', ...rest] = parts;
  const base = name.startsWith('MSU') && members[0] && needsParentheses(members[0]) ? `(${first})` : first;
  const [second = '', ...others] = rest;
  switch (name) {
    case 'MFRAC':
      return [base, rest.join(' ')].map(grouped).join(/^0\D*$/.test(attribute(node, 'LINETHICKNESS')) ? '¦' : '/');
    case 'MSQRT':
      return `√${grouped(inLine(parts.map((part) => makeNode('MTEXT', part))))}`;
    case 'MROOT':
      return `${raised(rest.join(' '))}√${grouped(base)}`;
    case 'MENCLOSE':
      return attribute(node, 'NOTATION').endsWith('strike') && isCharacter(base)
        ? `${base}\u0336`
        : `[${parts.join('')}]`;
    case 'MFENCED': {
      const given = (side: string, usual: string): string => node.attributes.get(side) ?? usual;
      return given('OPEN', '(') + parts.join(`${given('SEPARATORS', ',')} `) + given('CLOSE', ')');
    }
    case 'MSUB':
    case 'MUNDER':
      return base + lowered(rest.join(' '));
    case 'MSUP':
      return base + raised(rest.join(' '));
    case 'MOVER':
      return over(base, rest.join(' '));
    case 'MSUBSUP':
    case 'MUNDEROVER':
      return base + lowered(second) + raised(others.join(' '));
    case 'MMULTISCRIPTS': {
      const found = members.findIndex(({ rule }) => rule.name === 'MPRESCRIPTS');
      const pre = found < 1 ? parts.length : found;
      const scripts = (run: string[]): string => run.map((text, i) => (i % 2 ? raised : lowered)(text)).join('');
      return scripts(parts.slice(pre + 1)) + base + scripts(parts.slice(1, pre));
    }
    case 'MTABLE':
      return parts.length === 1 ? base : `[${parts.join('; ')}]`;
    default:
      return parts.join(', ');
  }
}

const ARRANGED =
  /^M(FRAC|SQRT|ROOT|ENCLOSE|FENCED|SU[BP]|SUBSUP|UNDER|OVER|UNDEROVER|MULTISCRIPTS|TABLE|TR|LABELEDTR)$/;

const isCharacter = (text: string): boolean => /^.\p{M}*$/u.test(text);

function over(base: string, mark: string): string {
  if (combining(mark) && isCharacter(base)) return base + combining(mark);
  return mark === '¯' ? `‾(${base})` : grouped(base) + raised(mark);
}
