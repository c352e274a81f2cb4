// Classification symbols. Sources lay them out by position or with padding, and each scheme gets its printed form here.
import { first, select, textContent, type XmlElement } from '../xml/tree.ts';
import type { Publication } from './schema.ts';
import { lineOf, valueAt } from './text.ts';

/** ST.8's ` 6G 01V   1/38   A` and `G01V   1/38  20060101AFI`, or the plain `G01V 1/38` and `G01V001/38`. */
const WITH_SEPARATOR = /^\s*\d{0,2} ?([A-HY]) *([\dO]{2}) *([A-Z]) *(\d{1,4}) *([/:]) *(\d{1,6})/;
/** The USPTO's `G01V  138`, where the group has three places. */
const BY_POSITION = /^ *([A-H])([\dO]{2})([A-Z])([ \d]{2}\d)()(\d+)/;

/** An IPC or CPC symbol as `G01V 1/38`, or null. Old data has letters in lower case, and the letter O for a zero. */
export function ipcSymbol(text: string): string | null {
  const upper = text.toUpperCase();
  const [, section, mainClass, subclass, group, separator, subgroup] =
    WITH_SEPARATOR.exec(upper) ?? BY_POSITION.exec(upper) ?? [];
  if (!mainClass) return null;
  return `${section}${mainClass.replaceAll('O', '0')}${subclass} ${Number(group)}${separator || '/'}${subgroup}`;
}

const US_MAIN_CLASS = /^(?:PLT|[DG]?\d+[A-Z]?)$/;
/** Three places for the whole part, or an E and two; then decimals, letters, and the end of a range. */
const US_SUBCLASS_BY_POSITION = /^([ \d]{3}|E\d\d|\d{1,2}(?!\d))\.?(\d*) *([A-Z]*)(-.+)?$/;
const US_SUBCLASS_PRINTED = /^(E?\d{0,4})(?:\.(\d*))? *([A-Z]*)(-.+)?$/;
const US_DIGEST = /^ *(DIG|FOR)[. ]*0*(\d.*)$/;

function usClassOf(main: string, subclass: string): string | null {
  const name = main.trim().replace(/^([DG]?)[ 0]*(?=\d)/, '$1');
  if (!US_MAIN_CLASS.test(name)) return null;
  const digest = US_DIGEST.exec(subclass);
  if (digest) return `${name}/${digest[1]}.${digest[2]}`;
  const parts = US_SUBCLASS_BY_POSITION.exec(subclass) ?? US_SUBCLASS_PRINTED.exec(subclass.trim());
  if (!parts) return null;
  const [, whole = '', decimals = '', letters = '', range = ''] = parts;
  const number = whole.startsWith('E') ? whole : Number(whole);
  if (Number.isNaN(number)) return null;
  return `${name}/${number}${`.${decimals}`.replace(/\.?0*$/, '')}${letters}${range.replaceAll(' ', '')}`;
}

/** `224 4207`, `224/042070` and `224042070` are all `224/42.07`. What fits no layout keeps its characters. */
export function usClass(text: string): string {
  const symbol = text.trimEnd().toUpperCase();
  const [, main = '', subclass = ''] = /^(.*?)\/(.+)$/.exec(symbol) ?? /^ *(D? *\d+) +(\S.*)$/.exec(symbol) ?? [];
  const byPosition = symbol.length > 3 && !symbol.includes('/') && usClassOf(symbol.slice(0, 3), symbol.slice(3));
  return byPosition || usClassOf(main, subclass) || text.trim().replace(/\s+/g, ' ');
}

export const nationalClass = (office: string, text: string): string => (office === 'US' ? usClass(text) : text.trim());

/** `0702`, `D0702` and `07 - 02` are all `07-02`. */
const locarnoClass = (text: string): string => text.trim().replace(/^D?\s*(\d\d)[\s/-]*(\d\d)$/, '$1-$2');

/** ST.8's form of 2006, which is a line of text or has an element for each part. */
function taggedSymbol(symbol: XmlElement): string | null {
  if (!first(symbol, 'section')) return ipcSymbol(lineOf(symbol));
  const [section, mainClass, subclass, group, subgroup] = [
    'section',
    'class',
    'subclass',
    'main-group',
    'subgroup',
  ].map((part) => valueAt(symbol, part));
  return ipcSymbol(`${section}${mainClass}${subclass} ${group}/${subgroup}`);
}

const SYMBOLS = 'main-classification|further-classification';
const IPC_BEFORE_2006 = [
  'B500/B510/B511|B512|B513|B514|B515',
  `classification-ipc/${SYMBOLS}|additional-info|unlinked-indexing-code`,
  'classification-ipc/linked-indexing-code-group/*',
];
const IPC = ['B500/B510EP/classification-ipcr', 'classifications-ipcr/classification-ipcr'];
const CPC = [
  'B500/B520EP/classifications-cpc/classification-cpc',
  'classifications-cpc/classification-cpc',
  'classifications-cpc/main-cpc|further-cpc/classification-cpc',
  'classifications-cpc/further-cpc/combination-set/combination-rank/classification-cpc',
];
const NATIONAL = ['B500/B520/B521|B522|B522US|B523|B524|B525', `classification-national/${SYMBOLS}`];

export const distinct = (values: (string | null)[]): string[] =>
  [...new Set(values)].filter((value) => !!value) as string[];

/** With their padding, by which a class and its subclass are told apart. */
export const nationalClassesAsWritten = (bibliography: XmlElement | undefined): string[] =>
  select(bibliography, ...NATIONAL)
    .map((symbol) => textContent(symbol).trimEnd())
    .filter(Boolean);

export function classesIn(
  bibliography: XmlElement | undefined,
  office: string,
): Pick<Publication, 'ipc' | 'cpc' | 'locarno' | 'nationalClasses'> {
  const ipc = select(bibliography, ...IPC).map(taggedSymbol);
  const olderIpc = select(bibliography, ...IPC_BEFORE_2006).map((symbol) => ipcSymbol(textContent(symbol).trim()));
  return {
    ipc: distinct([...ipc, ...olderIpc]),
    cpc: distinct(select(bibliography, ...CPC).map(taggedSymbol)),
    locarno: distinct(select(bibliography, `classification-locarno/${SYMBOLS}`).map(lineOf).map(locarnoClass)),
    nationalClasses: distinct(nationalClassesAsWritten(bibliography).map((text) => nationalClass(office, text))),
  };
}
