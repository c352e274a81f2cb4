// Lays out invented text as the words that OCR would find on a page, so that the layout can be tested without an engine.
import type { RecognisedPage, Word } from '../../libs/codecs/ocr/page.ts';

const [LETTER, EM, PITCH] = [16, 30, 48];
export const [LEFT_COLUMN, GUTTER, RIGHT_COLUMN] = [200, 1180, 1280];
const LETTERS_IN_A_COLUMN = 56;

/** Text that begins at `left`, in pixels, and on line `row` of the page. An empty line leaves space. */
export interface Block {
  left: number;
  row: number;
  lines: string[];
}

/** Breaks a paragraph into the lines of a column, of which the first is indented. */
export function wrap(paragraph: string, indent = '   '): string[] {
  const lines = [indent];
  for (const word of paragraph.split(' ')) {
    const last = lines[lines.length - 1];
    if (last.length + word.length >= LETTERS_IN_A_COLUMN) lines.push(word);
    else lines[lines.length - 1] += (last.trim() ? ' ' : '') + word;
  }
  return lines;
}

/** `skew` is how far a line falls for each pixel to the right. */
export function typeset(blocks: Block[], skew = 0): RecognisedPage {
  let line = 0;
  const words = blocks.flatMap((block) =>
    block.lines.flatMap((text, index) => {
      line++;
      return [...text.matchAll(/\S+/g)].map((found): Word => {
        const [x, y] = [block.left + found.index * LETTER, 150 + (block.row + index) * PITCH];
        const [left, top] = [Math.round(x - skew * y), Math.round(y + skew * x)];
        return {
          text: found[0],
          confidence: 95,
          line,
          left,
          top,
          right: left + found[0].length * LETTER,
          bottom: top + EM,
        };
      });
    }),
  );
  return { width: 2480, height: 3508, turn: 0, words };
}
