import { type Node, textOf } from '../../../model/text/tree.ts';

/** EBD 7.6.5 and 7.13.5, by the code's digit. */
const MEANINGS = new Map([
  ['EPTAGS/B004EP', ['', '', 're-establishment of rights refused', 're-establishment of rights accepted']],
  [
    'B781/KIND',
    `opposition filed|opposition admissible|opposition inadmissible|opposition deemed not filed|opposition withdrawn|
    intervention|intervention admissible|intervention inadmissible|intervention deemed not filed|intervention withdrawn`.split(
      /\|\s*/,
    ),
  ],
]);

/** The code as a number, or -1. */
export const codeIn = (node: Node | undefined): number => Number(/^\s*(\d+)\s*$/.exec(textOf(node))?.[1] ?? -1);

/** A code's meaning in words, for codes that the common elements have no element for. */
export const meaningOf = (node: Node | undefined): string =>
  MEANINGS.get(`${node?.parent?.rule.name}/${node?.rule.name}`)?.[codeIn(node)] ?? '';
