import { attribute, type Node } from '../../model/text/tree.ts';
import type { Flow } from './flow.ts';
import { isLayout } from './place.ts';
import { attr, element, serial } from './xml.ts';

/** One claim: its item, and any text around it, each part a `claim-text`. */
interface Claim {
  item: Node | undefined;
  parts: Node[][];
}

const isList = ({ rule }: Node): boolean => /^(OL|UL|SL)$/.test(rule.name);
const isItem = ({ rule }: Node): boolean => rule.name === 'LI' || rule.name === 'CLM';
const isParagraph = ({ rule }: Node): boolean => rule.name === 'P';

/** Claims are the items of the outer list or, where there is none, the paragraphs. */
function claimsIn(nodes: readonly Node[]): Claim[] {
  // A list that is all of its paragraph stands for itself.
  const unwrapped = nodes.flatMap((node) =>
    isParagraph(node) && node.children.every((part) => isList(part) || isLayout(part)) ? node.children : [node],
  );
  const pieces = unwrapped.flatMap((node) => (isList(node) ? node.children : [node]));
  const startsClaim = pieces.some(isItem) ? isItem : isParagraph;
  let claim: Claim = { item: undefined, parts: [] };
  let loose: Node[] | null = null;
  const claims = [claim];
  for (const node of pieces) {
    if (startsClaim(node)) {
      if (claim.item) {
        claim = { item: node, parts: [] };
        claims.push(claim);
      }
      claim.item = node;
      claim.parts.push([...node.children]);
      loose = null;
    } else if (loose) loose.push(node);
    else if (!isLayout(node)) {
      loose = [node];
      claim.parts.push(loose);
    }
  }
  return claims;
}

/** `prefix` makes the ids of this set of claims unique, as in `c-en-01-`. */
export function writeClaims(flow: Flow, nodes: readonly Node[], prefix: string): string {
  const claims = claimsIn(nodes);
  claims.forEach(({ item }, i) => {
    if (attribute(item, 'ID')) flow.claimIds.set(attribute(item, 'ID').toUpperCase(), prefix + serial(i + 1));
  });
  return claims
    .map(({ item, parts }, i) => {
      const texts = parts.map((part) => element('claim-text', flow.content(part, 'claim-text')));
      const stated = (/^CLM-(\d{1,9})$/i.exec(attribute(item, 'ID')) ?? /^(\d{1,9})$/.exec(attribute(item, 'N')))?.[1];
      const num = item ? serial(stated ? Number(stated) : i + 1) : '';
      const attributes = attr('id', prefix + serial(i + 1)) + attr('num', num);
      return `${element('claim', `\n${texts.join('\n') || '<claim-text/>'}`, attributes)}\n`;
    })
    .join('');
}
