// What a bibliography says, for the index, the common elements, the export and the console alike. It is a reader's
// SDOBI, or either form of ST.36's, read back into a tree.
import { plainText } from '../../model/text/plain.ts';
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

/** Where each item is in SDOBI, and in common elements. `*` is any element. */
const PLACES = {
  applicants: ['B700/B710/B711', 'parties/applicants/applicant'],
  inventors: ['B700/B720/B721', 'parties/inventors/inventor'],
  owners: ['B700/B730/B731', 'assignees/assignee'],
  agents: ['B700/B740/B741', 'parties/agents/agent'],
  designation: ['B100/B120/B121', 'plain-language-designation'],
  nationalClasses: [
    'B500/B520/B521|B522|B522US|B523|B524|B525',
    'classification-national/main-classification|further-classification',
  ],
  locarnoClasses: ['', 'classification-locarno/main-classification|further-classification'],
  citations: ['B500/B560/B561|B562', 'references-cited/citation/patcit|nplcit'],
  related: ['B600/*', 'related-documents/*'],
  states: ['B800/B810|B840/CTRY', 'designation-of-states/designation-pct/regional|national/country'],
  pctFiling: ['B800/B860/B861', 'pct-or-regional-filing-data'],
  pctPublication: ['B800/B870/B871', 'pct-or-regional-publishing-data'],
};

export type Item = keyof typeof PLACES;

const stepsOf = (path: string): string[][] => path.split('/').map((step) => step.toUpperCase().split('|'));
const PATHS = new Map(Object.entries(PLACES).map(([item, paths]) => [item, paths.map(stepsOf)]));

function follow(parent: Node, steps: string[][], depth: number, found: Node[]): Node[] {
  const names = steps[depth];
  if (!names) found.push(parent);
  else {
    for (const node of parent.children) {
      const fits = names[0] === '*' ? node.rule.content !== 'text' : names.includes(node.rule.name);
      if (fits) follow(node, steps, depth + 1, found);
    }
  }
  return found;
}

export function itemsIn(bibliography: Node | undefined, item: Item): Node[] {
  const steps = PATHS.get(item)?.[bibliography?.rule.name === 'SDOBI' ? 0 : 1];
  return bibliography && steps ? follow(bibliography, steps, 0, []) : [];
}

/** A grant names no applicant as such: a US patent was applied for by its inventors, and any other by its grantee. */
export function applicantsIn(bibliography: Node | undefined, office: string): Node[] {
  const stated = itemsIn(bibliography, 'applicants');
  return stated.length > 0 ? stated : itemsIn(bibliography, office === 'US' ? 'inventors' : 'owners');
}

export function oneLine(node: Node | undefined): string {
  const text = textOf(node).trim();
  return /\s\s|[\n\t]/.test(text) ? text.replace(/\s+/g, ' ') : text;
}

/** The first of these parts that says anything. */
function partOf(parent: Node | undefined, ...names: string[]): Node | undefined {
  for (const name of names) {
    const part = child(parent, name);
    if (part && hasText(part)) return part;
  }
  return undefined;
}

const detailsOf = (party: Node): Node => child(party, 'ADDRESSBOOK') ?? party;

/** A surname and given names, or else the one name that there is. */
function namesOf(party: Node): Node[] {
  const details = detailsOf(party);
  const [surname, given] = [partOf(details, 'SNM', 'LAST-NAME', 'NAME'), partOf(details, 'FNM', 'FIRST-NAME')];
  const name = surname ?? partOf(details, 'ONM', 'ORGNAME') ?? given;
  return surname && given ? [surname, given] : name ? [name] : [];
}

export const nameOf = (party: Node): string => namesOf(party).map(oneLine).join(', ');

export function placeOf(party: Node): { city: string | null; country: string | null } {
  const address = partOf(detailsOf(party), 'ADR', 'ADDRESS');
  return {
    city: oneLine(child(address, 'CITY')) || null,
    country: oneLine(partOf(address, 'CTRY', 'COUNTRY')) || null,
  };
}

/** Their spaces are kept, since a class and a subclass are told apart by position. */
export const nationalClassesIn = (bibliography: Node | undefined): string[] =>
  itemsIn(bibliography, 'nationalClasses')
    .map((symbol) => textOf(symbol).trimEnd())
    .filter(Boolean);

/** An office's own references and codes, which would read as part of the name or number beside them. */
const UNPRINTED =
  /^(IID|IRF|REGISTERED-NUMBER|ROLE|B7[13][678]EP|BNUM|GAZETTE-REFERENCE|PSTA|PARENT-STATUS|CHILD-DOC)$/;

function valuesIn(node: Node, except: Node[]): string[] {
  const { name } = node.rule;
  if (UNPRINTED.test(name) || except.includes(node)) return [];
  const isProse = node.children.length === 0 || name === 'OTHERCIT';
  if (!isProse) return node.children.flatMap((part) => valuesIn(part, except));
  const text = (node.text || plainText(node)).trim().replace(/\s+/g, ' ');
  if (text === '') return [];
  return [name === 'DATE' ? text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replace(/(-00)+$/, '') : text];
}

/** An item of ST.36 as a front page prints it. */
export const printed = (item: Node): string => valuesIn(item, []).join(' ');

export const printedParty = (party: Node): string =>
  [nameOf(party), ...valuesIn(detailsOf(party), namesOf(party))].filter(Boolean).join(', ');
