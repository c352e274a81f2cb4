import { decodeHTMLStrict } from 'entities/decode';

/** ISOgrk1 names, in the order of the Greek alphabet in Unicode. */
const GREEK = 'a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh'.split(' ');

/** The names of the ISO 8879 sets that HTML left out. */
const NOT_IN_HTML = new Map<string, string>([
  ...GREEK.map((name, i): [string, string] => [`${name}gr`, String.fromCharCode(0x3b1 + i)]),
  ...GREEK.map((name, i): [string, string] => [`${name.toUpperCase()}gr`, String.fromCharCode(0x391 + i)]).filter(
    ([name]) => name !== 'SFgr',
  ),
  ...`aacgr=ά Aacgr=Ά eacgr=έ Eacgr=Έ eeacgr=ή EEacgr=Ή iacgr=ί Iacgr=Ί oacgr=ό Oacgr=Ό uacgr=ύ Uacgr=Ύ ohacgr=ώ
    OHacgr=Ώ idigr=ϊ Idigr=Ϊ udigr=ϋ Udigr=Ϋ idiagr=ΐ udiagr=ΰ epsis=ϵ thetas=θ phis=ϕ darr2=⇊ larr2=⇇ rarr2=⇉ uarr2=⇈
    lrarr2=⇆ rlarr2=⇄ lrhar2=⇋ rlhar2=⇌ drarr=↘ dlarr=↙ xlArr=⟸ sbsol=﹨ vprime=′ cupre=≼ gsdot=⋗ ldot=⋖ samalg=∐ ang90=∟`
    .split(/\s+/)
    .map((pair) => pair.split('=') as [string, string]),
]);

/** The character that an ISO entity name stands for, or null. */
export function entity(name: string): string | null {
  // ISOgrk4 is ISOgrk3 in bold.
  const plain = name.startsWith('b.') ? name.slice(2) : name;
  const known = NOT_IN_HTML.get(plain);
  if (known) return known;
  const reference = `&${plain};`;
  const decoded = decodeHTMLStrict(reference);
  return decoded === reference ? null : decoded;
}
