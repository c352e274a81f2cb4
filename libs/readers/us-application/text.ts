// Rewrites the elements of an application's text that differ from the Red Book's in more than their names.
import { append, attribute, child, hasText, isBlankText, makeNode, type Node, textOf } from '../../model/text/tree.ts';
import { add, fieldAt, ruleOf } from '../red-book/tree.ts';

const MM_PER_POINT = 25.4 / 72;
const PARAGRAPH_NUMBER = /^\W*(\d+)\W*$/;

function set(node: Node, name: string, value: string): void {
  node.attributes = new Map(node.attributes).set(name, value);
}

function remove(parent: Node, node: Node): void {
  parent.children = parent.children.filter((part) => part !== node);
}

export function rewriteText(root: Node): void {
  for (const node of root.children) {
    const { name } = node.rule;
    if (name === 'SEQLST-US') {
      // A sequence listing follows the description, and in ST.36 is its last paragraph.
      remove(root, node);
      append(add(child(root, 'SDODE') ?? add(root, 'SDODE', node.at), 'P', node.at), node);
    } else if (name === 'SDODR') moveLabels(node, child(root, 'SDOBI') as Node);
  }
  for (const node of root.children) rewrite(node);
}

/** ST.36's drawings hold no text. */
function moveLabels(drawings: Node, sdobi: Node): void {
  for (const node of drawings.children) {
    const { name } = node.rule;
    if (!/^(H|REPRESENTATIVE-FIGURE|DRAWING-REFERENCE-CHARACTER)$/.test(name)) continue;
    if (!node.children.every(({ rule }) => rule.content === 'text')) continue;
    const text = textOf(node).trim();
    const isFigure = name === 'REPRESENTATIVE-FIGURE' && text !== 'NONE';
    if (text) fieldAt(sdobi, isFigure ? 'B500/B590/B598' : `SDODR/${name === 'H' ? 'HEADING' : name}`, node.at, text);
    node.children = [];
  }
}

function rewrite(node: Node): void {
  REWRITES.get(node.rule.name)?.(node);
  for (const part of node.children) if (part.rule.content !== 'text') rewrite(part);
}

/** The number of a table, formula or structure. */
function numbered(node: Node): void {
  const number = child(node, 'NUMBER');
  if (!number || !/^\s*\d*\s*$/.test(textOf(number))) return;
  remove(node, number);
  if (hasText(number)) set(child(node, 'TABLE') ?? node, 'NUM', textOf(number).trim());
}

/** Sizes are in points. */
function inMillimetres(image: Node): void {
  for (const name of ['WI', 'HE']) {
    const points = Number(attribute(image, name));
    if (points > 0) set(image, name, String(Math.max(1, Math.round(points * MM_PER_POINT))));
  }
}

const REWRITES = new Map<string, (node: Node) => void>(
  Object.entries({
    P(node: Node) {
      const first = node.children.find((part) => !isBlankText(part));
      const number = first?.rule.name === 'NUMBER' ? PARAGRAPH_NUMBER.exec(textOf(first))?.[1] : undefined;
      if (!first || !number) return;
      remove(node, first);
      set(node, 'N', number);
    },
    CLM(node: Node) {
      const preamble = child(node, 'CLMSTEP');
      if (preamble) preamble.rule = ruleOf('P');
    },
    CLREF(node: Node) {
      set(node, 'ID', attribute(node, 'DEPENDS_ON').trim());
      // Version 1.5 wraps its words in a claim-text.
      const words = node.children.flatMap((part) => (part.rule.name === 'CLMSTEP' ? part.children : [part]));
      node.children = [];
      for (const part of words) append(node, part);
    },
    FGREF(node: Node) {
      const target = attribute(node, 'TARGET').trim();
      if (/^(DRAWINGS|FIG|$)/i.test(target)) return;
      node.rule = makeNode('CRF').rule;
      set(node, 'REFID', target);
    },
    'TABLE-US': numbered,
    'MATH-US': numbered,
    'CHEM-US': numbered,
    EMI: inMillimetres,
    'CUSTOM-CHARACTER': inMillimetres,
  }),
);
