import type { Filing, SearchableText } from '../../model/document/facts.ts';
import type { Identity } from '../../model/document/identity.ts';
import { sortableNumber } from '../../model/publication/number.ts';

/** Why a publication is not available (paragraph 24). */
export const EXCEPTIONS = {
  C: 'The document is corrupted, so that not all of its text can be searched',
  D: 'The document was deleted after publication',
  E: 'The number stands for a PCT application in the national or regional phase; no document was published',
  M: 'The document was published but is missing',
  N: 'The number was never used for a publication',
  P: 'The document is available on paper only',
  W: 'The number was assigned, but withdrawn before publication',
  X: 'A reason particular to the office',
  R: 'Reissued publication (code R of ST.37 version 2)',
  U: 'Unknown publication number (code U of ST.37 version 2)',
} as const;

export type ExceptionCode = keyof typeof EXCEPTIONS;

/** Version 3.0 dropped R and U. They are written as X, which the definition then explains. */
export function currentCode(code: ExceptionCode): ExceptionCode {
  return code === 'R' || code === 'U' ? 'X' : code;
}

/**
 * One publication. Office, number and kind match the patterns below, no value holds a control character, and dates
 * are `YYYY-MM-DD`.
 */
export interface Entry extends Identity {
  date: string | null;
  exception?: ExceptionCode;
  application?: Filing;
  /** While files are merged, an empty list deletes the priorities that an earlier file has. */
  priorities?: Priority[];
  /** A section with no languages is written as code N. An empty string is text in an unknown language. */
  searchable?: SearchableText;
  /** Where it stands in the authority file that it was read from. */
  line?: number;
  /** In a check, how far the collection's copy is from the whole publication. See `LACK` in collection/authority. */
  lack?: number;
}

export interface Priority extends Filing {
  /** The office's own number for it, where that is not its place in the list. */
  sequence?: string;
}

export const OFFICE = /^[A-Z]{2}$/;
export const NUMBER = /^[\p{L}\d]{1,32}$/u;
export const KIND = /^(?:[A-Z][A-Z\d]{0,2}|\d{1,2})?$/;

export const SECTIONS = ['abstract', 'description', 'claims'] as const;
export type Section = (typeof SECTIONS)[number];

/** The languages to write for a section, none for code N, or null where nothing can be said of it. */
export function statedLanguages({ searchable }: Entry, section: Section): string[] | null {
  const languages = searchable?.[section];
  if (!languages) return null;
  if (!languages.includes('')) return languages;
  return languages.length === 1 ? null : languages.filter(Boolean);
}

/** Free text on one line, without the characters that XML forbids. */
export function oneLine(text: string): string {
  return /^[!-~]*$/.test(text) ? text : text.replace(/[\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ').trim();
}

/** Sorts by office and number, and is the same for every spelling of one number. */
export const publicationKey = (identity: Pick<Identity, 'office' | 'number'>): string =>
  identity.office + numberKey(sortableNumber(identity));

/**
 * Text that sorts as the number does (paragraph 15), 2 before 10 and digits before letters, and that is the same
 * whatever the padding. Each run of digits is led by a character that gives its length.
 */
export function numberKey(number: string): string {
  let key = '';
  for (let at = 0; at < number.length; ) {
    let end = at;
    while (isDigit(number.charCodeAt(end))) end++;
    if (end === at) {
      key += number[at++];
      continue;
    }
    while (at < end - 1 && number[at] === '0') at++;
    key += String.fromCharCode(0x20 + end - at) + number.slice(at, end);
    at = end;
  }
  return key;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
