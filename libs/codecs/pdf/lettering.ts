// PDF/A allows no font that the file does not embed. A few words need no font file: this is a Type 3 font (ISO 32000-1,
// 9.6.5) of capitals and digits, drawn as strokes.
import type { PdfObjects, Reference } from './objects.ts';

/** Each glyph is lines through points on a grid 4 wide and 6 high. A point is its x and y; a space lifts the pen. */
const STROKES: Readonly<Record<string, string>> = {
  ' ': '',
  '-': '1333',
  A: '002640 1232',
  B: '00063645443303 3342413000',
  C: '4536160501103041',
  D: '00062644422000',
  E: '46060040 0333',
  F: '460600 0333',
  G: '45361605011030414323',
  H: '0006 4046 0343',
  I: '1030 2026 1636',
  J: '4641301001',
  K: '0006 4602 1340',
  L: '060040',
  M: '0006234640',
  N: '00064046',
  O: '100105163645413010',
  P: '00063645443303',
  Q: '100105163645413010 2240',
  R: '00063645443303 2340',
  S: '453616050413334241301001',
  T: '0646 2620',
  U: '060110304146',
  V: '062046',
  W: '0610233046',
  X: '0046 0640',
  Y: '062346 2320',
  Z: '06460040',
  0: '100105163645413010 1135',
  1: '152620 1030',
  2: '05163645440040',
  3: '05163645443323 334241301001',
  4: '30360242',
  5: '460604344341301001',
  6: '36160501103041423303',
  7: '064610',
  8: '13040516364544331302011030414233',
  9: '10304145361605041343',
};

/** The width of every glyph, as a share of the font's size. The grid's unit is a tenth of that size. */
export const GLYPH_WIDTH = 0.6;

function drawing(strokes: string): string {
  const lines = strokes.split(' ').map((line) => line.replace(/(\d)(\d)/g, '$1 $2 l ').replace('l', 'm'));
  return `6 0 -1 -1 5 7 d1${strokes ? ` 0.7 w 1 J 1 j ${lines.join('')}S` : ''}`;
}

/** Lets a reader's search, and copying, find the characters. */
const TO_UNICODE = `/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def /CMapName/Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <00> <ff> endcodespacerange
1 beginbfrange <20> <5a> <0020> endbfrange
endcmap CMapName currentdict /CMap defineresource pop end end`;

export function addLettering(pdf: PdfObjects): Reference {
  const codes = Object.keys(STROKES)
    .map((character) => character.charCodeAt(0))
    .sort((a, b) => a - b);
  const [first, last] = [codes[0] as number, codes.at(-1) as number];
  const nameOf = (code: number): string => `/uni00${code.toString(16).toUpperCase()}`;
  const glyphs = codes.map(
    (code) => `${nameOf(code)} ${pdf.add('', drawing(STROKES[String.fromCharCode(code)] ?? ''))}`,
  );
  const widths = Array.from({ length: last - first + 1 }, (_, at) => (codes.includes(first + at) ? 6 : 0));
  return pdf.add(
    [
      '/Type/Font/Subtype/Type3/FontBBox[-1 -1 5 7]/FontMatrix[0.1 0 0 0.1 0 0]/Resources<<>>',
      `/Encoding<</Differences[${codes.map((code) => code + nameOf(code)).join(' ')}]>>/CharProcs<<${glyphs.join('')}>>`,
      `/FirstChar ${first}/LastChar ${last}/Widths[${widths.join(' ')}]/ToUnicode ${pdf.add('', TO_UNICODE)}`,
    ].join(''),
  );
}

/** A PDF string of the characters of `text` that the font has. */
export const lettered = (text: string): string => `(${text.toUpperCase().replace(/[^A-Z\d -]/g, ' ')})`;
