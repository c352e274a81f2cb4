// The fields of a query, and how a value in each becomes terms over the index's columns.
import { CATALOGUE } from '../../model/diagnostics/catalogue.ts';
import { parsePrintedNumber } from '../../model/publication/number.ts';
import { type Column, SECTIONS, symbolOf, TITLES, unpadded } from './columns.ts';
import { periodOf } from './dates.ts';
import type { Term } from './term.ts';
import { badQuery, codeOf, isTruncated, patternOf, queryCodeOf, queryWordsOf } from './words.ts';

export interface Field {
  /** A document matches the value if any of these holds. */
  terms(value: string): Term[];
  /** Matches the values that are usually written with spaces, and so need no quotes. */
  spaced?: RegExp;
  /** Whether a value may be a word, a publication number or a class. */
  isGeneral?: boolean;
}

const SPACED_NUMBER = /^[a-z]{0,3} ?[\d*?][\d*?,./ -]*(?:[a-z][\d*?]?)?$/i;
const SPACED_SYMBOL = /^[a-h]\d\d[a-z] [\d*?]+(?:[/:][\d*?]*)?$/i;
const SPACED_CLASS = /^[a-z]{0,3}[\d*?./-]*(?: [\d*?./-]+)+$/i;

const term = (column: Column, word: string): Term => ({ column, phrase: [patternOf(word)] });

/** A word or a phrase, in any of these columns. */
function words(...columns: Column[]): Field {
  return {
    terms: (value) => {
      const phrase = queryWordsOf(value).map(patternOf);
      return columns.map((column) => ({ column, phrase }));
    },
  };
}

/** One code, or several with commas between them. */
function codes(column: Column, known?: string[]): Field {
  const termOf = (value: string): Term => {
    const code = queryCodeOf(value);
    if (known && !isTruncated(code) && !known.map(codeOf).includes(code)) {
      const choice = known.length > 3 ? '' : ` Choose ${known.join(' or ')}.`;
      throw badQuery(`There is no ${column} "${value}".${choice}`);
    }
    return term(column, code);
  };
  return { terms: (value) => value.split(',').filter(Boolean).map(termOf) };
}

/** The office before a number and the kind after it may be left out. */
function numbers(column: Column): Field {
  const terms = (value: string): Term[] => {
    const code = queryCodeOf(value);
    const [, number = code, kind] = /^(.*[\d*?])([a-z][\d*?]?)$/.exec(code) ?? [];
    const patternFor = (text: string): string => patternOf(isTruncated(text) ? text : unpadded(text));
    // A number may itself end in a letter. A kind may be printed without its digit, as the USPTO's S1 is.
    const patterns = [
      `${patternFor(code)}.*`,
      ...(kind ? [`${patternFor(number)}.${kind}${kind.length > 1 ? '' : '*'}`] : []),
    ];
    return patterns.map((pattern) => ({ column, phrase: [pattern] }));
  };
  return { terms, spaced: SPACED_NUMBER };
}

/** A publication's number, which may also be typed in any way that it is printed: `EP-A-0630155`, `Des. 453,058`. */
export const PUBLICATION_NUMBER: Field = {
  ...numbers('number'),
  terms(value) {
    const asTyped = numbers('number').terms(value);
    const printed = parsePrintedNumber(value);
    if (!printed) return asTyped;
    const [number, kind] = [unpadded(codeOf(printed.office + printed.number)), codeOf(printed.kind)];
    // As in `isNamedBy`, B finds a B1, S1 finds an S, and any kind finds a publication that states none.
    const kinds = new Set([`${kind}*`, kind.slice(0, 1), '']);
    return [...asTyped, ...[...kinds].map((pattern) => term('number', `${number}.${pattern}`))];
  },
};

/** Appendix H's YYAANNNNNNNN. */
const priorityData: Field = {
  terms: (value) => {
    const code = queryCodeOf(value);
    if (!isTruncated(code) && !/^\d\d[a-z]{2}./.test(code)) {
      throw badQuery(`"${value}" is not a priority. Write its year, country and number as 89DE03901234.`);
    }
    const pattern = isTruncated(code) ? patternOf(code) : code.slice(0, 2) + unpadded(code.slice(2));
    return [{ column: 'priorityData', phrase: [`${pattern}.`] }];
  },
  spaced: /^\d\d ?[a-z]{2}(?: ?[\d*?][\d*?,./ -]*)?$/i,
};

function dates(column: Column): Field {
  return { terms: (value) => [{ column, period: periodOf(value) }] };
}

/** A section, class, subclass or main group stands for all that is under it. */
export const IPC: Field = {
  terms: (value) => {
    const symbol = symbolOf(value);
    if (isTruncated(symbol)) return [term('ipc', symbol)];
    if (!/^[a-h](?:\d\d(?:[a-z](?:\d+(?:\/\d*)?)?)?)?$/.test(symbol)) {
      throw badQuery(`"${value}" is not an IPC symbol. Write G01, G01V, G01V 1 or G01V 1/38.`);
    }
    const below = /\/\d/.test(symbol) ? '' : /[a-z]\d+$/.test(symbol.slice(3)) ? '/*' : '*';
    return [term('ipc', symbol + below)];
  },
  spaced: SPACED_SYMBOL,
};

/** For a value with no field before it. */
export const ANY_FIELD: Field = {
  terms: (value) => [
    ...words(...TITLES, 'applicant', 'inventor', 'office', 'kind').terms(value),
    ...(/\d/.test(value) ? PUBLICATION_NUMBER.terms(value) : []),
    ...(/^[a-h] ?\d\d ?[a-z] ?(?:[\d*?]+(?:[/:][\d*?]*)?)?$/i.test(value) ? IPC.terms(value) : []),
  ],
  spaced: SPACED_SYMBOL,
  isGeneral: true,
};

const ALL_WORDS: Field = {
  ...ANY_FIELD,
  terms: (value) => [...ANY_FIELD.terms(value), ...words('representative', ...SECTIONS).terms(value)],
};

/** By the names of the REST parameters and of ST.40 Appendix H. */
const NAMED: [names: string[], Field][] = [
  [['number', 'PN'], PUBLICATION_NUMBER],
  [['kind', 'KD'], codes('kind')],
  [['office', 'PC'], codes('office')],
  [['date', 'PD'], dates('published')],
  [['ipc', 'IC'], IPC],
  [['title', 'TI'], words(...TITLES)],
  [['applicant', 'PA'], words('applicant')],
  [['inventor', 'IN'], words('inventor')],
  [['abstract', 'AB'], words('abstract')],
  [['description'], words('description')],
  [['claims'], words('claims')],
  [['text'], ALL_WORDS],
  [['representative', 'AT'], words('representative')],
  [['language', 'LA'], codes('language')],
  [['designated', 'DS'], codes('state')],
  [['nationalClass', 'NC'], { ...codes('nationalClass'), spaced: SPACED_CLASS }],
  [['priority', 'PR'], priorityData],
  [['status'], codes('status', ['converted', 'damaged'])],
  [['code'], codes('code', Object.keys(CATALOGUE))],
  [['AP'], numbers('application')],
  [['AD'], dates('filed')],
  [['PRN'], numbers('priority')],
  [['PRD'], dates('priorityDate')],
  [['PRC'], codes('priorityOffice')],
  [['ET'], words('englishTitle')],
  [['FT'], words('frenchTitle')],
  [['GT'], words('germanTitle')],
  [['ST'], words('spanishTitle')],
];

export function fieldNamed(name: string): Field {
  const found = NAMED.find(([names]) => names.some((known) => known.toLowerCase() === name.toLowerCase()));
  if (found) return found[1];
  throw badQuery(`There is no field "${name}". The fields are ${NAMED.map(([names]) => names.join('/')).join(', ')}.`);
}
