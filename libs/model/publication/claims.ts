// Which claims refer to which. The EPO's files do not tag that, and the USPTO's tag only the first of a range, so the
// claim's words are read: in English, German and French.
import { descendants, type XmlElement } from '../xml/tree.ts';
import type { Publication } from './schema.ts';

/** `7.`, or `[7.` if it is deleted, or the run `7-9.`, but not `7.5 g`. */
const OWN_NUMBER = /^[\s[]*(\d{1,4})(?:\s*[-–]\s*\d{1,4})?\s*\.(?![^\s\p{Lu}([])/u;

const CLAIM = 'claims?|claim\\(s\\)|(?:patent)?anspr(?:uch(?:e?s)?|üchen?|uechen?)|revendications?';
const THROUGH = '[-–—]|to|through|bis|à';
const ALSO = ',|and/or|and|or|und/oder|und|oder|bzw\\.|et/ou|et|ou';
/** A number after a comma may start the claim's next words: "of claim 1, 20% of which". */
const FURTHER_NUMBER = '\\d{1,4}(?![\\d%°]|[.,]\\d{1,2}\\s*(?:%|[a-z]{1,2}\\b)| ?(?:%|wt|mol)|-[a-z(])';
const LINK = `\\s*(?:,\\s*)?(?:${THROUGH}|${ALSO})\\s*(?:(?:${CLAIM})\\s*)?`;
const NUMBERED_CLAIMS = new RegExp(`\\b(?:${CLAIM})\\s*(?:nos?\\.\\s*)?(\\d{1,4}(?:${LINK}${FURTHER_NUMBER})*)`, 'gi');
const NUMBER_OR_RANGE = new RegExp(`(\\d+)(?:\\s*(?:${THROUGH})\\s*(?:(?:${CLAIM})\\s*)?(\\d+))?`, 'gi');

const EARLIER_DE = 'vor(?:her|an|aus)?(?:gehend|stehend|gegangen|ig|genannt)';
const THE_CLAIM_BEFORE = new RegExp(
  `(?<!(?:any|one) of )\\bthe (?:preceding|previous) claim\\b|\\bdem ${EARLIER_DE}en anspruch|\\bla revendication précédente`,
  'i',
);
const ALL_CLAIMS_BEFORE = new RegExp(
  `(?:preceding|previous|foregoing|above|earlier) claim|claims above|${EARLIER_DE}e[nmr]? (?:${CLAIM})|revendications? (?:précédente|qui précèdent)`,
  'i',
);
const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth tenth'.split(' ');
const ORDINAL = `(?:${ORDINALS.join('|')})`;
/** As in translations from Spanish and Italian: "the first or second claim". */
const CLAIMS_BY_ORDINAL = new RegExp(`\\bthe (${ORDINAL}(?:(?:,| or| and) (?:the )?${ORDINAL})*) claims?\\b`, 'i');
/** What a US reissue deletes, as in "claim [1] 12". */
const DELETED = /(?<=\S\s*)\[[^[\]]*\]/g;

function numbersReferredTo(text: string, claim: number, all: number[]): number[] {
  const current = text.includes('[') ? text.replace(DELETED, ' ') : text;
  const found: number[] = [];
  for (const [, list = ''] of current.matchAll(NUMBERED_CLAIMS)) {
    for (const { 1: from, 2: to, index } of list.matchAll(NUMBER_OR_RANGE)) {
      // A further number that is no earlier claim's starts the next words: "of claim 1, 10 to 20 parts of which".
      if (index > 0 && Number(from) >= claim) break;
      found.push(Number(from), ...(to ? all.filter((number) => number > Number(from) && number <= Number(to)) : []));
    }
  }
  if (found.length > 0) return found;
  const ordinals = CLAIMS_BY_ORDINAL.exec(current)?.[1]?.toLowerCase();
  if (ordinals) return ORDINALS.flatMap((word, index) => (ordinals.includes(word) ? index + 1 : []));
  const earlier = (): number[] => all.filter((number) => number < claim);
  if (THE_CLAIM_BEFORE.test(current)) return earlier().slice(-1);
  return ALL_CLAIMS_BEFORE.test(current) ? earlier() : [];
}

/** `texts` are those of `claims`. The printed numbers outrank the tags, which are sometimes wrong. */
export function dependenciesOf(claims: XmlElement[], texts: string[]): Publication['dependencies'] {
  const numbers = claims.map(
    ({ attributes }, index) =>
      Number(OWN_NUMBER.exec(texts[index] ?? '')?.[1] ?? /\d{1,9}/.exec(attributes.num ?? '')?.[0] ?? 0) || index + 1,
  );
  const numberById = new Map(claims.map(({ attributes }, index) => [attributes.id, numbers[index]]));
  const tagged = (claim: XmlElement): number[] =>
    descendants(claim, ({ name }) => name === 'claim-ref')
      .flatMap(({ attributes }) => attributes.idref?.split(' ') ?? [])
      .flatMap((id) => numberById.get(id) ?? []);
  return claims.map((element, index) => {
    const claim = numbers[index] as number;
    const inWords = numbersReferredTo(texts[index] ?? '', claim, numbers);
    const referred = new Set(inWords.length > 0 ? inWords : tagged(element));
    referred.delete(claim);
    return { claim, dependsOn: [...referred].sort((a, b) => a - b) };
  });
}
