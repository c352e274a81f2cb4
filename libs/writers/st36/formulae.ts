import { mathmlOf, spacesAround } from '../../model/text/formula.ts';
import { floatsIn, foreignText, numberOf, plainText } from '../../model/text/plain.ts';
import { attribute, child, makeNode, type Node } from '../../model/text/tree.ts';
import { allows, type Context, hasOnlyHighlights, outsideHighlights } from './context.ts';
import { pictureOf } from './embedded.ts';
import type { Flow } from './flow.ts';
import { writeMath } from './mathml.ts';
import { GAP } from './pointers.ts';
import { element, escapeText } from './xml.ts';

function mathOf(node: Node): Node {
  if (node.rule.name === 'MATH') return node;
  const number = numberOf(node)
    ? [makeNode('MSPACE', [], { WIDTH: '2em' }), makeNode('MTEXT', numberOf(node).trim())]
    : [];
  return makeNode(
    'MATH',
    [...mathmlOf(node, foreignText), ...number],
    node.rule.name === 'DF' ? { DISPLAY: 'block' } : {},
  );
}

/** MathML holds no images or footnotes, so they follow it. */
function maths(flow: Flow, node: Node, context: Context, image = '', source = node): string {
  const math = mathOf(node);
  const slanted = context.starts.includes('<i>')
    ? [makeNode('MSTYLE', math.children, { MATHVARIANT: 'italic' })]
    : math.children;
  const xml = flow.numbered(
    'maths',
    writeMath(slanted === math.children ? math : { ...math, children: slanted }) + image,
    source,
  );
  const floats = floatsIn(node).map((float) =>
    float.rule.name === 'FOO' ? flow.postpone(float, context) : pictureOf(flow, float, context),
  );
  return outsideHighlights(context, xml) + floats.join('');
}

export function writeFormula(flow: Flow, node: Node, context: Context): string {
  const isApart = node.rule.name === 'DF' || node.rule.name === 'MATH';
  const [before, after] = isApart ? ['\n', '\n'] : spacesAround(node);
  return before + (allows(context, 'maths') ? maths(flow, node, context) : flow.plain(node)) + after;
}

/** An accented letter is written with a combining character where Unicode has one, and otherwise as MathML. */
export function writeCharacter(flow: Flow, node: Node, context: Context): string {
  const isCharacter = floatsIn(node).length === 0 && /^\s*.\p{M}+\s*$/u.test(plainText(node));
  return isCharacter ? flow.plain(node) : writeFormula(flow, node, context);
}

export function writeGroup(flow: Flow, group: Node, context: Context): string {
  const xml = flow.within(group.children, context);
  flow.pointers.alias(group, child(group, 'DF'), attribute(group, 'NUM'));
  return `${xml + escapeText(numberOf(group))}\n`;
}

/** The Red Book gives a formula as MathML, and as the image that was printed. */
export function writeWithImage(flow: Flow, node: Node, context: Context): string {
  const math = node.children.findLast(({ rule }) => rule.name === 'MATH');
  const tag = child(node, 'EMI');
  if (!math || !allows(context, 'maths')) return flow.within(node.children, context);
  const others = node.children.filter((part) => part !== math && part !== tag);
  return `${flow.within(others, context)}\n${maths(flow, math, context, tag && flow.images.element(tag), node)}\n`;
}

/** A chemical formula on one line, or a mathematical one in another notation, such as TeX. */
export function writeAsText(flow: Flow, node: Node, context: Context): string {
  const name = node.rule.name === 'ALTMATH' ? 'maths' : 'chemistry';
  const number = numberOf(node) && `${escapeText(numberOf(node))} `;
  const gap = node.rule.name === 'CHE' ? '' : GAP;
  if (!allows(context, name) || !hasOnlyHighlights(node)) {
    flow.pointers.alias(node, undefined, attribute(node, 'NUM'));
    return gap + flow.within(node.children, context) + number + gap;
  }
  const [before, after] = spacesAround(node);
  const text = element('formula-text', flow.content(node.children, 'formula-text'));
  return gap + before + outsideHighlights(context, flow.numbered(name, text, node)) + (number || after) + gap;
}
