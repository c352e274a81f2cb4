import { decodeHTMLStrict } from 'entities/decode';

/** ISOgrk1 names, in the order of the Greek alphabet in Unicode. */
const GREEK = 'a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh'.split(' ');

/** ST.32 Annex C. Where Unicode has no such character, combining characters make it. */
const ANNEX_C = `anq=≆ dlowbar=‗ Ehac=≚ guilder=ƒ iis=⊃ iss=⊂ ldurule=< lhdurule=⪪ litre=ℓ lint=⌡ lparstr=(\u0335 lsqbstr=⁅ min=′
  ngtneq=≵ ngtnlt=≹ nltneq=≴ nltngt=≸ Ovbar=\u00a0\u033f parl=▱ peseta=₧ rdurule=> rhdurule=⪫ rparstr=)\u0335 rsqbstr=⁆ sbplus=₊
  subplus=₊ sec=″ sinew=∿ sl0=0\u0338 squslash=⧄ sub0=₀ sub1=₁ sub2=₂ sub3=₃ sub4=₄ sub5=₅ sub6=₆ sub7=₇ sub8=₈ sub9=₉ submin=₋ sup0=⁰
  sup4=⁴ sup5=⁵ sup6=⁶ sup7=⁷ sup8=⁸ sup9=⁹ supa=ᵃ supand=^(&) supcomma=˒ supmin=⁻ spplus=⁺ supplus=⁺ uint=⌠`;

/** The USPTO's own set, which it maps to one private character, and the bonds and MathML 1 names that its DTD takes in. */
const RED_BOOK = `Circleincircle=◎ Dotbhalfcircle=◡\u0323 Dotthalfcircle=◠\u0307 Dotlhalfcircle=⦅\u0307 Dotrhalfcircle=⦆\u0307
  Dottedcircle=◌ Lhalfcircle=◖ Rhalfcircle=◗ Quadbond=≣ Centerline=℄ Asteriskpseud=※ Rectversolid=▮ Rectsolid=▬ Ovalhollow=⬭
  Ovalsolid=⬬ Circlesolid=● Hslashed=ℏ Linevertsplit=¦ Parenopenst=(\u0335 Parenclosest=)\u0335 Brketopenst=⁅ Brketclosest=⁆
  AutoLeftMatch=\u200b AutoRightMatch=\u200b quadbond=≣ qbond=≣ tbond=≡ dbond=═ sbond=— LeftBracketingBar=| RightBracketingBar=|
  LeftDoubleBracketingBar=‖ RightDoubleBracketingBar=‖ IndentingNewLine=\u2028 InvisibleSpace=\u200b AlignmentMarker=\u200b
  LongEqual=⩵ Rule=→`;

/** Those, and the names of the ISO 8879 sets that HTML left out. */
const NOT_IN_HTML = new Map<string, string>([
  ...GREEK.map((name, i): [string, string] => [`${name}gr`, String.fromCharCode(0x3b1 + i)]),
  ...GREEK.map((name, i): [string, string] => [`${name.toUpperCase()}gr`, String.fromCharCode(0x391 + i)]).filter(
    ([name]) => name !== 'SFgr',
  ),
  ...`aacgr=ά Aacgr=Ά eacgr=έ Eacgr=Έ eeacgr=ή EEacgr=Ή iacgr=ί Iacgr=Ί oacgr=ό Oacgr=Ό uacgr=ύ Uacgr=Ύ ohacgr=ώ
    OHacgr=Ώ idigr=ϊ Idigr=Ϊ udigr=ϋ Udigr=Ϋ idiagr=ΐ udiagr=ΰ epsis=ϵ thetas=θ phis=ϕ darr2=⇊ larr2=⇇ rarr2=⇉ uarr2=⇈
    lrarr2=⇆ rlarr2=⇄ lrhar2=⇋ rlhar2=⇌ drarr=↘ dlarr=↙ xlArr=⟸ sbsol=﹨ vprime=′ cupre=≼ gsdot=⋗ ldot=⋖ samalg=∐ ang90=∟
    ${ANNEX_C} ${RED_BOOK}`
    .split(/[ \n]+/)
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
