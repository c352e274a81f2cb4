// Finds random bytes and zeros in a text. Random bytes include control characters, while formulae, sequences and other
// scripts do not, so only the surroundings of a control character are examined.
import { ENCODINGS, type Encoding } from './encodings.ts';
import { plausibility } from './plausibility.ts';

/** Tabs, line ends and the new page are text. Outside EBCDIC, the upper controls are left by a wrong recoding. */
const CONTROL = /[\0-\x08\x0e-\x1f\ufffe\uffff]/g;
const EBCDIC_CONTROL = /[\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]/g;
/** In these, noise shows in implausible accents too. */
const WESTERN = /^(cp|latin|mac|windows-1252)/;

/** This many odd characters within `NEAR` of a control character are noise, and so are this many NULs in one text. */
const MAX_ODD = 4;
const NEAR = 16;
/** Fewer control characters than this, each on its own, are only warned of. */
const MAX_LONE_CONTROLS = 16;

/** Where the text ends: records are filled up with NULs after its end tag, and DOS ends a file with SUB. */
function endOf(text: string): number {
  let end = text.length;
  while (end > 0 && (text.charCodeAt(end - 1) <= 0x20 || text.charCodeAt(end - 1) === 0x85)) end--;
  return /<\/PATDOC\s*>$/i.test(text.slice(Math.max(0, end - NEAR), end)) ? end : text.length;
}

/** Where the first noise or run of zeros in a decoded text is, or -1. */
export function findNoise(text: string, encoding: Encoding): number {
  const control = ENCODINGS[encoding].family === 'ebcdic' ? EBCDIC_CONTROL : CONTROL;
  if (text.search(control) < 0) return -1;
  const body = text.slice(0, endOf(text));
  let [controls, zeros] = [0, 0];
  for (const { index } of body.matchAll(control)) {
    const near = body.slice(Math.max(0, index - NEAR), index + NEAR);
    let odd = near.match(control)?.length ?? 0;
    if (WESTERN.test(encoding)) {
      for (const accent of near.matchAll(/[^\0-\x9f]/g)) {
        if (plausibility((offset) => near[accent.index + offset] ?? ' ') < 2) odd++;
      }
    }
    if (body[index] === '\0') zeros++;
    const isZeroed = zeros >= MAX_ODD || body.startsWith('\0\0', index);
    if (odd >= MAX_ODD || isZeroed || ++controls >= MAX_LONE_CONTROLS) return index;
  }
  return -1;
}
