// Publication numbers. People and offices print one number in many ways, and all of them come to one key.
import type { Identity } from '../document/identity.ts';

/** A number as some source has it. The kind and the date are needed only to tell a Japanese number's era. */
export interface Numbered {
  office: string;
  number: string;
  kind?: string | null;
  /** Starts with the year. */
  date?: string | null;
}

const SEPARATORS = /[\s,./\u2010-\u2015-]/g;
const unpadded = (digits: string): string => digits.replace(/^0+(?=\d)/, '');

/** The USPTO's series, by the words that are printed for them. */
const US_SERIES: Record<string, string> = { DES: 'D', DESIGN: 'D', REISSUE: 'RE', PLT: 'PP', PLANT: 'PP', P: 'PP' };
/** The USPTO's files pad a number that has letters to this many places: `D0453058`. */
const US_PLACES = 8;

function usNumber(printed: string): string | null {
  const plain = printed.replace(SEPARATORS, '');
  const [, year, serial] = /^(20\d\d)(\d{6,7})$/.exec(plain) ?? [];
  if (year && serial) return year + serial.padStart(7, '0');
  // 09/123,456 is an application's number. Without its stroke it would be another patent's.
  if (printed.includes('/')) return null;
  const [, letters = '', digits] = /^([A-Z]*)(\d+)$/.exec(plain) ?? [];
  if (!digits) return null;
  const series = US_SERIES[letters] ?? letters;
  return series ? series + unpadded(digits).padStart(US_PLACES - series.length, '0') : unpadded(digits);
}

const FIRST_WO_YEAR = 78;
/** Serial numbers had five digits up to this one, of June 2002. The year has had four since 2004. */
const LAST_SHORT_WO = { year: 2002, serial: 51_230 };

const woYear = (digits: string): number =>
  Number(digits) + (digits.length === 4 ? 0 : Number(digits) >= FIRST_WO_YEAR ? 1900 : 2000);

function woNumber(printed: string): string | null {
  // A number of 2001 to 2007 with six digits in its serial may have lost the zero of its year.
  const digits = printed.replace(SEPARATORS, '').replace(/^(?=(?:[1-6]\d|7[0-7])\d{5}$)/, '0');
  const [, stated, serialDigits] =
    /^(\d\d|\d{4}) ?\/ ?(\d{1,6})$/.exec(printed) ??
    /^((?:19|20)\d\d)(\d{5,6})$/.exec(digits) ??
    /^(\d\d)(\d{5,6})$/.exec(digits.padStart(7, '0')) ??
    [];
  if (!stated || !serialDigits) return null;
  const year = woYear(stated);
  const serial = Number(serialDigits);
  const isShort = year < LAST_SHORT_WO.year || (year === LAST_SHORT_WO.year && serial <= LAST_SHORT_WO.serial);
  return String(year).slice(year < 2004 ? 2 : 0) + String(serial).padStart(isShort ? 5 : 6, '0');
}

/** The year before each era's first, and the years in which it numbered unexamined applications (kinds A and U). */
const JP_ERAS = [
  { letter: 'S', base: 1925, from: 46, to: 64 },
  { letter: 'H', base: 1988, from: 1, to: 12 },
];

/** Until 2000 a number is an era, a year and a serial: `H02191674`. Citations leave the era out: `2-191674`. */
function jpNumber(spelled: string, { kind, date }: Numbered): string | null {
  const printed = spelled.replace(/^(?:(H)EI(?:SEI)?|(S)HO(?:WA)?)[. -]*/, '$1$2');
  const plain = printed.replace(SEPARATORS, '');
  if (!/^[MTSH]?\d+$/.test(plain)) return null;
  const [, westernYear, westernSerial] = /^(20\d\d)[-/ ](\d{1,6})$/.exec(printed) ?? [];
  if (westernYear && westernSerial) return westernYear + westernSerial.padStart(6, '0');
  const [, stated, year, serial] =
    /^([MTSH]?) ?(\d{1,2})[-/](\d{1,6})$/.exec(printed) ??
    /^([MTSH])(\d\d)(\d{1,6})$/.exec(plain) ??
    /^()(\d{1,2})(\d{6})$/.exec(plain) ??
    [];
  if (!year || !serial) return anyNumber(printed);
  const fits = ({ base, from, to }: (typeof JP_ERAS)[number]): boolean =>
    /^[AU]/.test(kind ?? '')
      ? Number(year) >= from && Number(year) <= to
      : !!date?.startsWith(`${base + Number(year)}`);
  const era = stated || JP_ERAS.find(fits)?.letter;
  if (era) return era + year.padStart(2, '0') + unpadded(serial);
  // Run together, a year and a serial of an unknown era would be taken for a granted patent's number.
  return /[-/]/.test(printed) ? null : anyNumber(printed);
}

function anyNumber(printed: string): string | null {
  const plain = printed.replace(SEPARATORS, '');
  return /^[A-Z]*\d[A-Z\d]*$/.test(plain) ? plain.replace(/^([A-Z]*)0+(?=\d)/, '$1') : null;
}

const BY_OFFICE: Record<string, (printed: string, numbered: Numbered) => string | null> = {
  US: usNumber,
  WO: woNumber,
  JP: jpNumber,
  EP: (printed) => /^\d{1,7}$/.exec(anyNumber(printed) ?? '')?.[0].padStart(7, '0') ?? null,
  // 10-2018-0137507 is a patent's application and 20-2018-… a utility model's, which the kind says too.
  KR: (printed) => anyNumber(printed)?.replace(/^[12]0(?=(?:19|20)\d{9}$)/, '') ?? null,
};

const LONGEST_NUMBER = 40;
const KIND_BEFORE = /^[ABCU]\d? ?- ?(?=[\dHS])/;

/**
 * A number in the spelling that the office's own files have, and so the index: `D0453058`, `20010053519`, `0367306`,
 * `9220221`. Null if it is not certainly the number of a publication.
 */
export function standardNumber(numbered: Numbered): string | null {
  const { office } = numbered;
  let printed = numbered.number.trim().toUpperCase();
  if (!/^[A-Z]{2}$/.test(office) || printed.length > LONGEST_NUMBER || printed.startsWith('PCT')) return null;
  // A number that is blank or all zeros stands for none.
  if (!/[1-9]/.test(printed)) return null;
  // The USPTO's citations often repeat the office, and sometimes the kind, in the number.
  if (printed.startsWith(office)) printed = printed.slice(office.length).replace(/^[\s-]+/, '');
  const read = BY_OFFICE[office];
  // Only at these offices is it known that no number ends in a letter.
  const kindAfter = read ? /(?<=\d)[ -]*[A-Z]\d?$/ : /(?<=\d)[ -]+[A-Z]\d?$/;
  return (read ?? anyNumber)(printed.replace(KIND_BEFORE, '').replace(kindAfter, ''), numbered);
}

/** Office and number as the EPO's DOCDB writes them, without the kind: `US-D453058`, `US-2001053519`, `EP-0367306`. */
export function keyOf(numbered: Numbered): string | null {
  const number = standardNumber(numbered);
  if (!number) return null;
  return `${numbered.office}-${numbered.office === 'US' ? number.replace(/^([A-Z]+)0+(?=\d)|^(20\d\d)0(?=\d{6}$)/, '$1$2') : number}`;
}

/** The standard spelling with every year and serial at its full length, so that numbers sort in their order of issue. */
export function sortableNumber({ office, number }: Pick<Identity, 'office' | 'number'>): string {
  // Nearly all of the millions of lines in an authority file need no more than this.
  if (office !== 'WO' && office !== 'JP' && /^\d{1,9}$/.test(number)) return number;
  const standard = standardNumber({ office, number }) ?? number;
  const [, year, serial] = YEAR_AND_SERIAL[office]?.exec(standard) ?? [];
  if (!year || !serial) return standard;
  return (office === 'WO' ? woYear(year) : year) + serial.padStart(6, '0');
}

const YEAR_AND_SERIAL: Record<string, RegExp> = { WO: /^(\d\d)(\d{5,6})$/, JP: /^([MTSH]\d\d)(\d+)$/ };

const US_WORDS = /^(?:U\.? ?S\.?|UNITED STATES) ?(?:(DESIGN|PLANT|REISSUE) )?(?:PAT(?:ENT|\.)? ?)?(?:NO\.? ?)?/;
/** Only the USPTO prints these before a number, so they need no office. */
const US_SERIES_FIRST = /^(?=(?:DES|RE|PP|P\.P|PLT|PLANT)\.? ?\d|D\.? ?\d)/;
const DIGITS = String.raw`\d(?:[\d ,./-]*\d)?`;
/** `EP-A- 0 367 306`, `DE-A1-19718319`, `JP-A-H05-21987`, `EP-A 367306`. */
const KIND_FIRST = new RegExp(
  String.raw`^(?<office>[A-Z]{2}) ?- ?(?<kind>[A-Z]\d?)(?: ?- ?| )(?<number>[A-Z]{0,3}\.? ?${DIGITS})$`,
);
/** `EP 0 138 357 B1`, `US RE28,671 E`, `US-D453058-S`, `WO92/20221`, `6,336,130`. */
const KIND_LAST = new RegExp(
  String.raw`^(?:(?<office>[A-Z]{2})[ -]?)?(?<number>(?:[A-Z.]{1,7} ?)?${DIGITS})(?:[ -]?\(?(?<kind>[A-Z]\d?)\)?)?$`,
);

/**
 * Reads a text that is one publication's number, as people print it, and nothing else. The office and the kind are
 * empty where it does not give them. The number is in its standard spelling if the office is known.
 */
export function parsePrintedNumber(text: string): Identity | null {
  if (text.length > 2 * LONGEST_NUMBER) return null;
  const spelled = text
    .normalize('NFKC')
    .trim()
    .toUpperCase()
    .replace(/\s+/g, ' ')
    .replace(/[\u2010-\u2015]/g, '-');
  const withOffice = spelled.replace(US_WORDS, 'US$1').replace(US_SERIES_FIRST, 'US');
  const {
    office = '',
    number = '',
    kind = '',
  } = (KIND_FIRST.exec(withOffice) ?? KIND_LAST.exec(withOffice))?.groups ?? {};
  // A longer word before the digits is no series: ISO 9001, Figure 12.
  if (office !== 'US' && /^[A-Z.]{3}/.test(number)) return null;
  const standard = office ? standardNumber({ office, number, kind }) : number;
  return standard ? { office, number: standard, kind } : null;
}

/** Whether `printed`, from `parsePrintedNumber`, names a publication. `B` names a B1, and a kind that is not stated any. */
export function isNamedBy(publication: Identity, printed: Identity): boolean {
  const { office, kind } = publication;
  if (printed.office && printed.office !== office) return false;
  if (!kind.startsWith(printed.kind) && !printed.kind.startsWith(kind)) return false;
  const key = keyOf(publication);
  return key !== null && key === keyOf({ office, number: printed.number, kind });
}
