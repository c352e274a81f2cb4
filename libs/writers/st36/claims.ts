import { claimNumber, printedNumber } from '../../model/text/claim-number.ts';
import { attribute, isBlankText, type Node, textOf, withChildren } from '../../model/text/tree.ts';
import type { Flow } from './flow.ts';
import { attr, element, serial } from './xml.ts';

/** One claim: the element that starts it, and the content of each of its `claim-text` elements. */
interface Claim {
  item: Node | undefined;
  parts: Node[][];
}

const isList = ({ rule }: Node): boolean => /^(OL|UL|SL)$/.test(rule.name);
const isItem = ({ rule }: Node): boolean => rule.name === 'LI' || rule.name === 'CLM';
const isParagraph = ({ rule }: Node): boolean => rule.name === 'P';

/** The Red Book lists a claim's steps one after another. Each belongs within the last one of a lower level. */
function nested(nodes: readonly Node[]): Node[] {
  const top: Node[] = [];
  const open: { level: number; children: Node[] }[] = [];
  for (const node of nodes) {
    if (isParagraph(node)) open.length = 0;
    if (node.rule.name !== 'CLMSTEP') {
      (open.at(-1)?.children ?? top).push(node);
      continue;
    }
    const level = Number(/^\d$/.exec(attribute(node, 'LVL'))?.[0] ?? open.at(-1)?.level ?? 0);
    while ((open.at(-1)?.level ?? -1) >= level) open.pop();
    const children = [...node.children];
    (open.at(-1)?.children ?? top).push(withChildren(node, children));
    open.push({ level, children });
  }
  return top;
}

/** Whether a paragraph is only a list, or leads up to a list of sentences, as "We claim:" does. */
function holdsClaims(node: Node): boolean {
  if (!isParagraph(node)) return false;
  if (node.children.every((part) => isList(part) || isBlankText(part))) return true;
  const items = claimNumber(node)
    ? []
    : node.children.flatMap((part) => (isList(part) ? part.children.filter(isItem) : []));
  return items.length > 1 && items.every((item) => textOf(item).trimEnd().endsWith('.'));
}

const printsNumber = (node: Node): boolean => isParagraph(node) && printedNumber(node) > 0;

/** Whether the first claim is a paragraph that prints its number: at most a statement comes before it. */
function startsNumbered(nodes: readonly Node[]): boolean {
  const [first, second] = nodes.filter((node) => isParagraph(node) || isList(node));
  if (!first || printsNumber(first)) return first !== undefined;
  const isStatement = isParagraph(first) && !claimNumber(first) && !first.children.some(isList);
  return isStatement && second !== undefined && printsNumber(second);
}

/** Claims are the paragraphs that print a number, or else the items of the outer list, or else all paragraphs. */
function claimsIn(nodes: readonly Node[]): Claim[] {
  const isNumbered = startsNumbered(nodes);
  const pieces = isNumbered
    ? nodes
    : nodes
        .flatMap((node) => (holdsClaims(node) ? node.children : [node]))
        .flatMap((node) => (isList(node) ? node.children : [node]));
  const startsClaim = pieces.some(isItem) ? isItem : isNumbered ? printsNumber : isParagraph;
  let claim: Claim = { item: undefined, parts: [] };
  let loose: Node[] | null = null;
  const claims = [claim];
  const last = pieces.findLastIndex(startsClaim);
  for (const [i, node] of pieces.entries()) {
    // A heading belongs to the claim that follows it.
    if (node.rule.name === 'H' && claim.item && i < last) {
      claim = { item: undefined, parts: [] };
      claims.push(claim);
      loose = null;
    }
    if (startsClaim(node)) {
      if (claim.item) {
        claim = { item: node, parts: [] };
        claims.push(claim);
      }
      claim.item = node;
      claim.parts.push(nested(node.children));
      loose = null;
    } else if (isParagraph(node)) {
      claim.parts.push([...node.children]);
      loose = null;
    } else if (loose) loose.push(node);
    else if (!isBlankText(node)) {
      loose = [node];
      claim.parts.push(loose);
    }
  }
  return claims;
}

/** `prefix` makes the ids of this set of claims unique, as in `c-en-01-`. */
export function writeClaims(flow: Flow, nodes: readonly Node[], prefix: string): string {
  let number = 0;
  return claimsIn(nodes)
    .map(({ item, parts }, i) => {
      const id = prefix + serial(i + 1);
      const text = (part: readonly Node[]): string => `\n${element('claim-text', flow.content(part, 'claim-text'))}`;
      if (item) flow.pointers.target(item, id);
      const texts = parts.map(text).join('');
      const notes = flow.writePostponed((note, content) => {
        flow.pointers.target(note, id);
        return text(content);
      });
      if (item) number = claimNumber(item) || number + 1;
      const num = item ? serial(number) : '';
      const attributes = attr('id', id) + attr('num', num);
      return `${element('claim', texts + notes || '<claim-text/>', attributes)}\n`;
    })
    .join('');
}
