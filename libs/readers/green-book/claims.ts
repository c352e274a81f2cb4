// Finds where each claim starts. NUM is meant to say so, but it is often missing: always from a design's one claim,
// and mostly from the claims that a reissue adds or cancels, which run on in the paragraph before.
import type { Field } from './fields.ts';

export interface Claim {
  number: number;
  at: number;
  fields: Field[];
}

export interface Claims {
  /** "What is claimed is:" */
  statement?: Field;
  claims: Claim[];
}

/** What the front page says of the claims. */
export interface Expected {
  /** NCL, or 0. A reissue does not count the claims that it cancels. */
  count: number;
  isReissue: boolean;
}

const REISSUE_MARK = String.raw`\.(?:[[\]]|[IB]add(?:end)?)\.`;
const OPENING_MARK = String.raw`\.(?:\[|[IB]add)\.`;
const LEADING_NUMBER = new RegExp(String.raw`^(?:\s|${REISSUE_MARK})*(\d{1,4})(?:\.(?!\d)|$)`);
/** A number and the capital that starts a claim's sentence, with the marks that open a deletion or addition. */
const CLAIM_START = new RegExp(
  String.raw`(?:((?:${OPENING_MARK} ?){1,3})|(?<=^| |end\.|\]\.))(\d{1,4})\.(?: |${REISSUE_MARK}){1,6}[A-Z]`,
  'g',
);
const MARKS = new RegExp(REISSUE_MARK, 'g');
/** A full stop other than that of "FIG. 2" or "No. 2", or the end of a stand-in for an image. */
const SENTENCE_END = /(?:(?<!\b(?:FIGS?|Figs?|Nos?))\.|##)[\s"')]*$/;
/** Enough to hold the end of a sentence and the marks that follow it. */
const TAIL_LENGTH = 40;

const numberOf = (field: Field | undefined): number => Number(LEADING_NUMBER.exec(field?.value ?? '')?.[1] ?? 0);

/** Divides the fields of CLMS or DCLM into claims. */
export function findClaims(fields: Field[], expected: Expected): Claims {
  const found: Claims = { claims: [] };
  const announced = new Set(fields.filter(({ name }) => name === 'NUM').map(numberOf));
  let highest = 0;

  const startClaim = (stated: number, at: number): void => {
    const number = stated || highest + 1;
    found.claims.push({ number, at, fields: [] });
    highest = Math.max(highest, number);
  };

  const add = (field: Field): void => {
    const isStatement = (field.name === 'STM' || field.name === 'PAC') && !numberOf(field);
    if (found.claims.length === 0 && isStatement && !found.statement) found.statement = field;
    else {
      if (found.claims.length === 0) startClaim(numberOf(field), field.at);
      found.claims.at(-1)?.fields.push(field);
    }
  };

  /** Any one sign also occurs within a claim, so it takes two: the next number, a reissue mark, a sentence's end. */
  const startsClaim = (number: number, isMarked: boolean, textBefore: string): boolean => {
    if (number <= highest || announced.has(number)) return false;
    const isNext = number === highest + 1;
    const text = textBefore.replace(MARKS, '');
    const followsSentence = SENTENCE_END.test(text) || (highest === 0 && /:\s*$/.test(text));
    if (isMarked) return isNext || followsSentence;
    return isNext && followsSentence && (expected.isReissue || number <= expected.count);
  };

  /** Adds a field, cut wherever a claim starts within it. */
  const addWithRunOnClaims = (field: Field, previous: string): void => {
    const { at, value } = field;
    let { name } = field;
    let from = 0;
    for (const { 1: marks, 2: number, index } of value.matchAll(CLAIM_START)) {
      const textBefore = value.slice(Math.max(0, index - TAIL_LENGTH), index).trim() || previous.slice(-TAIL_LENGTH);
      if (!startsClaim(Number(number), marks !== undefined, textBefore)) continue;
      const text = value.slice(from, index).trimEnd();
      if (text) add({ name, at, value: text });
      startClaim(Number(number), at);
      [name, from] = ['PAR', index];
    }
    add({ name, at, value: value.slice(from) });
  };

  for (const [i, field] of fields.entries()) {
    const stated = numberOf(field);
    if (field.name === 'NUM') {
      // The text of a claim mostly gives its number again.
      const repeated = numberOf(fields[i + 1]);
      startClaim(stated || repeated, field.at);
      if (stated !== repeated || !/^\s*\d*\.?$/.test(field.value)) add(field);
    } else {
      const isNextClaim = field.name === 'PAR' && stated === highest + 1 && !announced.has(stated);
      if (isNextClaim) startClaim(stated, field.at);
      addWithRunOnClaims(field, fields[i - 1]?.value ?? '');
    }
  }
  return found;
}
