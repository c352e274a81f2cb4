// What the SDOBI of a reader's tree says, for the index and the common elements alike.
import { child, hasText, type Node, textOf } from '../../model/text/tree.ts';

/** ST.32 has no element around a priority or a title: each is a run of tags. */
export function prioritiesIn(b300: Node): { number: Node; date?: Node; office?: Node }[] {
  const priorities: ReturnType<typeof prioritiesIn> = [];
  for (const node of b300.children) {
    const last = priorities.at(-1);
    if (node.rule.name === 'B310') priorities.push({ number: node });
    else if (last && node.rule.name === 'B320') last.date ??= child(node, 'DATE');
    else if (last && node.rule.name === 'B330') last.office ??= child(node, 'CTRY');
  }
  return priorities;
}

/** A B540 that holds no B542 is the title itself. */
export function titlesIn(b540: Node | undefined): { title: Node; lang?: Node }[] {
  if (b540?.rule.content !== 'group') return b540 ? [{ title: b540 }] : [];
  const titles = [];
  let lang: Node | undefined;
  for (const node of b540.children) {
    if (node.rule.name === 'B542') titles.push({ title: node, lang });
    lang = node.rule.name === 'B541' ? node : undefined;
  }
  return titles;
}

/** Where each item is below SDOBI. */
const PATHS = {
  applicants: 'B700/B710/B711',
  inventors: 'B700/B720/B721',
  owners: 'B700/B730/B731',
  agents: 'B700/B740/B741',
  nationalClasses: 'B500/B520/B521|B522|B522US|B523|B524|B525',
  states: 'B800/B810|B840/CTRY',
};

export type Item = keyof typeof PATHS;

const STEPS = new Map(
  Object.entries(PATHS).map(([item, path]) => [item, path.split('/').map((step) => step.split('|'))]),
);

function follow(parent: Node, steps: string[][], depth: number, found: Node[]): Node[] {
  const names = steps[depth];
  if (!names) found.push(parent);
  else for (const node of parent.children) if (names.includes(node.rule.name)) follow(node, steps, depth + 1, found);
  return found;
}

export const itemsIn = (sdobi: Node | undefined, item: Item): Node[] =>
  sdobi ? follow(sdobi, STEPS.get(item) as string[][], 0, []) : [];

/** A grant names no applicant as such: a US patent was applied for by its inventors, and any other by its grantee. */
export function applicantsIn(sdobi: Node | undefined, office: string): Node[] {
  const stated = itemsIn(sdobi, 'applicants');
  return stated.length > 0 ? stated : itemsIn(sdobi, office === 'US' ? 'inventors' : 'owners');
}

export function oneLine(node: Node | undefined): string {
  const text = textOf(node).trim();
  return /\s\s|[\n\t]/.test(text) ? text.replace(/\s+/g, ' ') : text;
}

/** "Surname, given names", or else the one name that there is. */
export function nameOf(party: Node): string {
  const [surname, given, organisation] = ['SNM', 'FNM', 'ONM'].map((tag) => {
    const name = child(party, tag);
    return name && hasText(name) ? name : undefined;
  });
  return surname && given ? `${oneLine(surname)}, ${oneLine(given)}` : oneLine(surname ?? organisation ?? given);
}

/** Their spaces are kept, since a class and a subclass are told apart by position. */
export const nationalClassesIn = (sdobi: Node | undefined): string[] =>
  itemsIn(sdobi, 'nationalClasses')
    .map((symbol) => textOf(symbol).trimEnd())
    .filter(Boolean);
