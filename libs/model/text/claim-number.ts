import { attribute, isBlank, type Node } from './tree.ts';

/** `7.`, `[7.` if it is deleted, or the run `7-9.`, but not `7.5 g`. */
const PRINTED = /^[\s[]*(\d{1,4})(?:\s*[-–]\s*\d{1,4})?\s*\.(?![^\s\p{Lu}([])/u;
/** Enough characters to hold a claim's number. */
const OPENING_LENGTH = 14;

function opening(node: Node, text = ''): string {
  if (node.text !== '')
    return isBlank(text) ? node.text.trimStart().slice(0, OPENING_LENGTH) : text + node.text.slice(0, OPENING_LENGTH);
  let start = text;
  for (const part of node.children) {
    if (start.length >= OPENING_LENGTH) break;
    start = opening(part, start);
  }
  return start;
}

/** The number that a claim's text starts with, or 0. */
export const printedNumber = (claim: Node): number => Number(PRINTED.exec(opening(claim))?.[1] ?? 0);

/** The number that other claims know it by, or 0. An id only counts the claims that are present, so the printed number comes first. */
export const claimNumber = (claim: Node): number =>
  printedNumber(claim) ||
  Number(/^(?:CLM-)?(\d{1,9})$/i.exec(attribute(claim, 'ID') || attribute(claim, 'N'))?.[1] ?? 0);
