// The Green Book tags no reference from one claim to another, and the applications only some.
import { claimNumber } from '../../model/text/claim-number.ts';
import { append, attribute, childrenNamed, type Node, textOf } from '../../model/text/tree.ts';
import { add, addText } from './tree.ts';

/** `claim 4`, `claims 1, 2 or 5`, `claims 1-3`. A number after a comma counts only if the list goes on. */
const REFERENCE = /\bclaims?\s+\d{1,4}(?:(?:,\s*\d{1,4}){0,99},?\s*(?:or|and|to|through|[-–])\s*\d{1,4}){0,99}(?!\d)/gi;
const MEMBER = /(?:^\D+)?(\d+)/g;
const ENDS_IN_CLAIM = /\bclaims?\s+$/i;

/** Makes a CLREF of each mention of another claim in the claims of SDOCL. */
export function linkClaims(sdocl: Node): void {
  const claims = childrenNamed(sdocl, 'CLM');
  // References lead to the first claim of a number.
  const ids = new Map(claims.toReversed().map((claim) => [claimNumber(claim), attribute(claim, 'ID')]));
  for (const claim of claims) {
    link(claim, (number) => (ids.get(number) === attribute(claim, 'ID') ? undefined : ids.get(number)));
  }
}

function link(parent: Node, idOf: (number: number) => string | undefined): void {
  const nodes = parent.children;
  const reference = (number: string, at: number): Node | undefined => {
    const id = idOf(Number(number));
    return id ? Object.assign(add(parent, 'CLREF', at), { attributes: new Map([['ID', id]]) }) : undefined;
  };
  parent.children = [];
  nodes.forEach((node, i) => {
    const { rule, text, at } = node;
    if (rule.content !== 'text') {
      // The applications set numbers in bold.
      const isNumber = rule.name === 'B' && ENDS_IN_CLAIM.test(nodes[i - 1]?.text.slice(-20) ?? '');
      append((isNumber && reference(textOf(node), at)) || parent, node);
      if (/^(P|CLMSTEP|I)$/.test(rule.name)) link(node, idOf);
      return;
    }
    let from = 0;
    for (const list of text.matchAll(REFERENCE)) {
      for (const { 0: words, 1: number = '', index } of list[0].matchAll(MEMBER)) {
        addText(parent, text.slice(from, list.index + index), at);
        addText(reference(number, at) ?? parent, words, at);
        from = list.index + index + words.length;
      }
    }
    addText(parent, text.slice(from), at);
  });
}
