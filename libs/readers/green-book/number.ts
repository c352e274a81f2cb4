import { type Identity, identityOf } from '../../model/document/identity.ts';

/** The Green Book has no kind code. These are ST.16's, by the letters of the number. T is a defensive publication. */
const KINDS = new Map(Object.entries({ '': 'A', RE: 'E', D: 'S', PP: 'P', H: 'H', T: 'I4' }));

/** WKU is eight characters and a check character. */
export function patentIn(wku: string): { number: string; kind: string } {
  const number = wku.length === 9 ? wku.slice(0, 8) : wku;
  return { number, kind: number && (KINDS.get(/^[A-Z]*/.exec(number)?.[0] ?? '') ?? '') };
}

/** Modulus 11, with weights that rise from 2 at the right. A check of 10 is written in several ways, so any passes. */
export function fitsCheck(wku: string): boolean {
  const sum = [...wku.slice(0, 8)].reduce((total, digit, i) => total + (Number(digit) || 0) * (9 - i), 0);
  const check = (11 - (sum % 11)) % 11;
  return wku.length === 9 && (check === 10 || wku[8] === String(check));
}

export function identify(head: string): Identity {
  const { number, kind } = patentIn(/WKU {2}([ -~]*)/.exec(head)?.[1]?.trim() ?? '');
  return identityOf('US', number, kind);
}
