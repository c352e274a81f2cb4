import { type Identity, identityOf } from '../../model/document/identity.ts';

/**
 * The Green Book has no kind code. These are ST.16's, by the letters of the number. H is a statutory invention
 * registration (HD of a design, HP of a plant), and T a defensive publication.
 */
const KINDS = new Map(Object.entries({ '': 'A', RE: 'E', D: 'S', PP: 'P', H: 'H', HD: 'H', HP: 'H', T: 'I4' }));

/** From this day, utility patents were published as B1 or B2 and plant patents as P2 or P3. The file does not say which. */
const NEW_KINDS_FROM = '20010102';

export const isUtilityPatent = (wku: string): boolean => /^\d/.test(wku);
export const isReissue = (wku: string): boolean => wku.startsWith('RE');

/** WKU is eight characters and a check character. The kind is empty where it cannot be known. */
export function patentIn(wku: string, issueDate: string): { number: string; kind: string } {
  const number = wku.length === 9 ? wku.slice(0, 8) : wku;
  const kind = (number && KINDS.get(/^[A-Z]*/.exec(number)?.[0] ?? '')) || '';
  const hasNewKind = (kind === 'A' || kind === 'P') && /^\d{8}$/.test(issueDate) && issueDate >= NEW_KINDS_FROM;
  return { number, kind: hasNewKind ? '' : kind };
}

/** Modulus 11, with weights that rise from 2 at the right. A check of 10 is written in several ways, so any passes. */
export function fitsCheckCharacter(wku: string): boolean {
  const sum = [...wku.slice(0, 8)].reduce((total, digit, i) => total + (Number(digit) || 0) * (9 - i), 0);
  const check = (11 - (sum % 11)) % 11;
  return wku.length === 9 && (check === 10 || wku[8] === String(check));
}

/** The Red Book's form: the series in two digits, then the serial without its check character. Series D is 29. */
export function applicationNumber(series: string, serial: string): string {
  if (!/^\d{6}.?$/.test(serial)) return serial;
  const digits = series === 'D' ? '29' : /^\d\d?$/.test(series) ? series.padStart(2, '0') : '';
  return digits + serial.slice(0, 6);
}

export function identify(head: string): Identity {
  const first = (name: string): string => new RegExp(`${name}[ \xa0]{2}([ -~]*)`).exec(head)?.[1]?.trim() ?? '';
  const { number, kind } = patentIn(first('WKU'), first('ISD'));
  return identityOf('US', number, kind);
}
