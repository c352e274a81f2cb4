// ST.36's running text without its markup, written so that it still means the same.
import { plainText } from '../text/plain.ts';
import { lowered, raised } from '../text/scripts.ts';
import { fromXml, makeNode, type Node } from '../text/tree.ts';
import { isElement, select, type XmlElement, type XmlNode } from '../xml/tree.ts';

const BLOCKS = new Set('p heading claim claim-text br li dt dd dl ul ol table tables title row'.split(' '));
/** They stand for the layout until the source's own white space has been dealt with. XML allows neither. */
const [NEW_LINE, NEW_CELL] = ['\x01', '\x02'];
const OVERLINES: Record<string, string> = { rightarrow: '\u20d7', leftarrow: '\u20d6', leftrightarrow: '\u20e1' };
/** White space other than a single space, which is the most common and needs no change. */
const EXTRA_SPACE = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;

/** MathML in the form that `plainText` takes, without any namespace prefix. */
function formulaOf(node: XmlNode): Node {
  if (typeof node === 'string') return makeNode('#TEXT', node);
  const { name, attributes } = node;
  const children: Node[] = [];
  for (const child of node.children) if (typeof child === 'string' || isElement(child)) children.push(formulaOf(child));
  const pairs: [string, string][] = [];
  // Several times quicker than Object.entries, which matters as a formula has an element for every symbol.
  for (const key in attributes) pairs.push([key, attributes[key] as string]);
  return fromXml(name.slice(name.indexOf(':') + 1), pairs, children);
}

function flatten(element: XmlElement): string {
  const { name, attributes } = element;
  if (name === 'math' || name === 'mml:math') return plainText(formulaOf(element));
  let text = '';
  for (const child of element.children) text += typeof child === 'string' ? child : flatten(child);
  switch (name) {
    case 'sup':
    case 'sup2':
      return raised(text);
    case 'sub':
    case 'sub2':
      return lowered(text);
    case 'o':
      return text.replace(/[\p{L}\p{N}]/gu, `$&${OVERLINES[attributes.ostyle ?? ''] ?? '\u0305'}`);
    case 'img':
      return ` [${attributes.file ?? ''}] `;
    case 'entry':
      return text.replaceAll(NEW_LINE, ' ') + NEW_CELL;
    case 'pre':
      return NEW_LINE + text.replaceAll('\n', NEW_LINE) + NEW_LINE;
    case 'maths':
    case 'chemistry':
      return ` ${text} `;
    // The matter that a US reissue deletes is printed in brackets.
    case '?delete-start':
      return '[';
    case '?delete-end':
      return ']';
    default:
      return BLOCKS.has(name) ? NEW_LINE + text + NEW_LINE : text;
  }
}

function tidyLine(line: string): string {
  if (!line.includes(NEW_CELL)) return line.trim();
  const cells = line.split(NEW_CELL).map((cell) => cell.trim());
  return cells.join('\t').trimEnd();
}

/** A line for each paragraph or row, tabs between cells, and an image's file name in brackets. */
export const textOf = (element: XmlElement): string =>
  flatten(element).replace(EXTRA_SPACE, ' ').split(NEW_LINE).map(tidyLine).filter(Boolean).join('\n');

export function lineOf(element: XmlElement | undefined): string {
  const text = element ? flatten(element).trim() : '';
  return /\s\s|[\n\t\x01\x02]/.test(text) ? text.replace(/[\s\x01\x02]+/g, ' ').trim() : text;
}

/** The first value at these paths that is not blank, on one line. Empty if there is none. */
export function valueAt(parent: XmlElement | undefined, ...paths: string[]): string {
  for (const element of select(parent, ...paths)) {
    const value = lineOf(element);
    if (value) return value;
  }
  return '';
}
