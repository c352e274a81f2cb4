import { LIMITS } from '../model/limits.ts';

/** What makes nodes of a text's tree, and how much memory each takes compared with a tag. */
const MARKUP: [pattern: RegExp, weight: number][] = [
  // Tags and attributes.
  [/[<=]/g, 1],
  // The Green Book's scripts, and its named lines.
  [/\.s(?:u[bp]|[bp]s[bp])\./g, 1],
  [/^[A-Z][A-Z\d]{2} /gm, 2],
];

/** Whether a text's tree would be too large to convert. This is found without building the tree. */
export function hasTooMuchMarkup(text: string): boolean {
  if (text.length <= LIMITS.textMarkup) return false;
  let total = 0;
  for (const [pattern, weight] of MARKUP) {
    for (pattern.lastIndex = 0; total <= LIMITS.textMarkup && pattern.test(text); ) total += weight;
  }
  return total > LIMITS.textMarkup;
}
