// A patent has no end mark. Where the bytes from within one patent to within a later one are lost, what is left looks
// like one patent, and only its structure can show the splice.
//
// A splice leaves no sign if it joins two descriptions at line ends. All that can differ then is the number of claims,
// which sound patents also misstate, so that alone gets a warning.
import { isFrontPageField, isFrontPageGroup } from './bibliography.ts';
import { type Expected, findClaims } from './claims.ts';
import { type Group, LINE_LENGTH } from './fields.ts';
import { isClaimsGroup, isDescriptionGroup, isTextField, isTextGroup } from './text.ts';

/** Where text that may be another patent's begins, and what shows it. */
export interface Splice {
  at: number;
  sign: string;
}

export function findSplice(groups: Group[], expected: Expected, source: string): Splice | undefined {
  return misplacedIn(groups) ?? inClaimNumbers(groups, expected, source);
}

/** The first group or field that a single patent cannot have where it stands. */
function misplacedIn(groups: Group[]): Splice | undefined {
  const seen = new Set<string>();
  let isPastAbstract = false;
  for (const { name, at, fields } of groups) {
    const occursOnce = isTextGroup(name) || name === 'CLAS';
    if (occursOnce && seen.has(name)) return { at, sign: `${name} comes a second time` };
    if (isPastAbstract && isFrontPageGroup(name)) return { at, sign: `${name} follows the text` };
    seen.add(name);
    isPastAbstract ||= isDescriptionGroup(name) || isClaimsGroup(name);

    // OREF is the one group of the front page that has paragraphs.
    const refusesText = isFrontPageGroup(name) && name !== 'OREF';
    const misplaced = fields.find((field) =>
      isTextGroup(name) ? isFrontPageField(field.name) : refusesText && isTextField(field.name),
    );
    if (misplaced) return { at: misplaced.at, sign: `${misplaced.name} stands in ${name}` };
    const secondTitle = fields.filter((field) => field.name === 'TTL')[1];
    if (secondTitle) return { at: secondTitle.at, sign: 'TTL comes a second time' };
  }
  return undefined;
}

/** Sound patents have mistyped claim numbers and wrong totals, so neither counts without a second sign. */
function inClaimNumbers(groups: Group[], expected: Expected, source: string): Splice | undefined {
  const { claims } = findClaims(groups.find(({ name }) => isClaimsGroup(name))?.fields ?? [], expected);
  const seen = new Set<number>();
  const repeated = claims.filter(({ number }) => seen.size === seen.add(number).size);
  const isTotalWrong = expected.count > 0 && claims.length > 0 && claims.length !== expected.count;
  const [again] = repeated;
  if (again && isTotalWrong && (!expected.isReissue || repeated.length > 1)) {
    return { at: again.at, sign: `Claim ${again.number} comes a second time` };
  }
  if (!isTotalWrong || expected.isReissue || claims.at(-1)?.number === expected.count) return undefined;

  const total = `the patent states ${expected.count} claims and has ${claims.length}`;
  const outOfTurn = claims.find(({ number }, i) => number !== i + 1);
  if (outOfTurn) return { at: outOfTurn.at, sign: `Claim ${outOfTurn.number} is out of turn, and ${total}` };
  const joined = onlyMiswrappedField(source);
  return joined === undefined ? undefined : { at: joined, sign: `One line is wrapped wrongly, and ${total}` };
}

/** Lines that it takes to show that a file is wrapped as the USPTO wrapped it. */
const MIN_WRAPPED_LINES = 20;
/** A line with this much room left for the next word was not ended by wrapping. */
const SPARE_COLUMNS = 5;

/**
 * The USPTO filled each line of a paragraph with as many words as fit, except beside a stand-in for an image. A line
 * that was joined from two is mostly too long or too short for that. Several such lines only mean a rewrapped file.
 * Returns where that line's field starts.
 */
function onlyMiswrappedField(source: string): number | undefined {
  const miswrapped: number[] = [];
  let wrapped = 0;
  let previous = '';
  let field = { at: 0, isParagraph: false };
  for (const { 0: line, index: at } of source.matchAll(/[^\r\n\x85]+/g)) {
    const text = line.trimEnd();
    const firstWord = /^\s+(\S+)/.exec(text)?.[1];
    if (/^\S/.test(text)) field = { at, isParagraph: /^PA[RLC\d]/.test(text) };
    if (text.length > LINE_LENGTH) miswrapped.push(field.at);
    if (field.isParagraph && firstWord && !(previous + firstWord).includes('##')) {
      if (previous.length + firstWord.length + SPARE_COLUMNS < LINE_LENGTH) miswrapped.push(field.at);
      else wrapped++;
    }
    previous = text || previous;
  }
  return miswrapped.length === 1 && wrapped >= MIN_WRAPPED_LINES ? miswrapped[0] : undefined;
}
