// Text that can be searched and copied but is not seen. PDF/A wants every font embedded, so the fonts are Type 3 fonts
// (ISO 32000-1, 9.6.5) whose glyphs draw nothing. Each holds up to 255 of the characters that the file uses.
import type { PdfObjects, Reference } from './objects.ts';

const CODES_IN_A_FONT = 255;
const MOST_IN_A_CMAP_BLOCK = 100;
/** In thousandths of the font's size. */
const GLYPH = { width: 500, bottom: -200, top: 800 };

const hex = (code: number): string => code.toString(16).padStart(2, '0');

function toUnicode(characters: string[]): string {
  const pairs = characters.map(
    (character, index) => `<${hex(index + 1)}> <${Buffer.from(character, 'utf16le').swap16().toString('hex')}>`,
  );
  let blocks = '';
  for (let start = 0; start < pairs.length; start += MOST_IN_A_CMAP_BLOCK) {
    const block = pairs.slice(start, start + MOST_IN_A_CMAP_BLOCK);
    blocks += `${block.length} beginbfchar\n${block.join('\n')}\nendbfchar\n`;
  }
  return `/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def /CMapName/Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <00> <ff> endcodespacerange
${blocks}endcmap CMapName currentdict /CMap defineresource pop end end`;
}

export class HiddenText {
  /** The entry that a page with such text needs among its resources. */
  readonly resources: string;
  readonly #positions: Map<string, number>;

  /** `text` has every character that will be shown. */
  constructor(pdf: PdfObjects, text: string) {
    const characters = [...new Set(` ${text}`)];
    this.#positions = new Map(characters.map((character, position) => [character, position]));
    const box = `0 ${GLYPH.bottom} ${GLYPH.width} ${GLYPH.top}`;
    const blank = pdf.add('', `${GLYPH.width} 0 ${box} d1`);
    const fonts: Reference[] = [];
    for (let start = 0; start < characters.length; start += CODES_IN_A_FONT) {
      const own = characters.slice(start, start + CODES_IN_A_FONT);
      const names = own.map((_, index) => `/g${index + 1}`);
      const entries = [
        `/Type/Font/Subtype/Type3/FontBBox[${box}]/FontMatrix[0.001 0 0 0.001 0 0]/Resources<<>>`,
        `/Encoding<</Differences[1${names.join('')}]>>/CharProcs<<${names.map((name) => `${name} ${blank}`).join('')}>>`,
        `/FirstChar 1/LastChar ${own.length}/Widths[${own.map(() => GLYPH.width).join(' ')}]`,
        `/ToUnicode ${pdf.add('', toUnicode(own))}`,
      ];
      fonts.push(pdf.add(entries.join('')));
    }
    this.resources = `/Font<<${fonts.map((font, index) => `/H${index} ${font}`).join('')}>>`;
  }

  /** The operators, for use between BT and ET, that stretch a word over a box. A space follows it. */
  show(word: string, left: number, bottom: number, width: number, height: number): string {
    const characters = [...word];
    const stretch = (width * 1000) / GLYPH.width / characters.length;
    let operators = `${stretch.toFixed(2)} 0 0 ${height} ${left} ${(bottom - (height * GLYPH.bottom) / 1000).toFixed(1)} Tm`;
    let current = -1;
    for (const character of [...characters, ' ']) {
      const position = this.#positions.get(character) ?? 0;
      const font = Math.floor(position / CODES_IN_A_FONT);
      if (font !== current) operators += `${current < 0 ? '' : '>Tj'}/H${font} 1 Tf<`;
      current = font;
      operators += hex((position % CODES_IN_A_FONT) + 1);
    }
    return `${operators}>Tj`;
  }
}
