// A document's ST.36 as a tree, and its text without the markup.
import { SaxesParser } from 'saxes';
import { plainText } from '../../model/text/plain.ts';
import { lowered, raised } from '../../model/text/scripts.ts';
import { attribute, fromXml, made, type Node } from '../../model/text/tree.ts';

export function parseXml(xml: string): Node {
  /** The content so far of each open element. */
  const open: Node[][] = [[]];
  const parser = new SaxesParser();
  parser.on('opentag', () => void open.push([]));
  parser.on('text', (text) => void open.at(-1)?.push(made('#TEXT', text)));
  parser.on('closetag', ({ name, attributes }) => {
    const element = fromXml(name, Object.entries(attributes), open.pop() ?? []);
    open.at(-1)?.push(element);
  });
  parser.write(xml).close();
  return open[0]?.find(({ rule }) => rule.content !== 'text') as Node;
}

const BLOCKS = /^(P|HEADING|CLAIM|CLAIM-TEXT|BR|LI|D[TDL]|[UO]L|TABLES?|TITLE|ROW)$/;
/** They stand for the layout until the source's own white space has been dealt with. XML allows neither. */
const [NEW_LINE, NEW_CELL] = ['\x01', '\x02'];
const OVERLINES: Record<string, string> = { rightarrow: '\u20d7', leftarrow: '\u20d6', leftrightarrow: '\u20e1' };

function flatten(node: Node): string {
  const { name } = node.rule;
  if (name === 'MATH') return plainText(node);
  const text = node.text || node.children.map(flatten).join('');
  if (name === 'SUP' || name === 'SUP2') return raised(text);
  if (name === 'SUB' || name === 'SUB2') return lowered(text);
  if (name === 'O') return text.replace(/[\p{L}\p{N}]/gu, `$&${OVERLINES[attribute(node, 'OSTYLE')] ?? '\u0305'}`);
  if (name === 'IMG') return ` [${attribute(node, 'FILE')}] `;
  if (name === 'ENTRY') return text.replaceAll(NEW_LINE, ' ') + NEW_CELL;
  if (name === 'PRE') return NEW_LINE + text.replaceAll('\n', NEW_LINE) + NEW_LINE;
  if (name === 'MATHS' || name === 'CHEMISTRY') return ` ${text} `;
  return BLOCKS.test(name) ? NEW_LINE + text + NEW_LINE : text;
}

/** A line for each paragraph or row, tabs between cells, and an image's file name in brackets. */
export function textOf(element: Node): string {
  return flatten(element)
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
