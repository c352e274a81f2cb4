// Tesseract's layout analysis often drops a short label that hangs to the left of its line, as the number of a claim
// does. Wherever there is ink beside a line that no word accounts for, that place is read again.
import { groupBy } from '../../model/group.ts';
import { median } from './layout/geometry.ts';
import { type Box, isSureWord, type Word } from './page.ts';

/** One byte for each pixel, in which 0 is black. */
export interface Greyscale {
  pixels: Uint8Array;
  width: number;
  height: number;
}

/** How far to the left of its line a label may hang, in ems. */
const REACH = 4.5;
/** A digit has at least this much ink, in square ems. */
const LEAST_INK = 0.08;
const LEAST_CONFIDENCE = 50;

/** The place beside a line, with the line's first word: Tesseract reads a lone digit badly. */
interface Clip extends Box {
  first: Word;
}

function inkIn({ pixels, width }: Greyscale, { left, top, right, bottom }: Box): number {
  let ink = 0;
  for (let y = top; y < bottom; y++) {
    for (const pixel of pixels.subarray(y * width + left, y * width + right)) if (pixel < 128) ink++;
  }
  return ink;
}

function clipsOf(page: Greyscale, words: Word[], em: number): Clip[] {
  const margin = Math.round(em / 4);
  return [...groupBy(words, ({ line }) => line).values()].flatMap(([first, ...rest]): Clip[] => {
    if (!first || ![first, ...rest].some(isSureWord)) return [];
    const middle = (first.top + first.bottom) / 2;
    const beside = words.filter(
      ({ top, bottom, left }) => top < middle + em / 2 && bottom > middle - em / 2 && left < first.left,
    );
    const left = Math.round(Math.max(0, first.left - REACH * em, ...beside.map(({ right }) => right + margin)));
    const unread = { left, right: first.left - margin, top: first.top, bottom: first.bottom };
    if (unread.right <= left || inkIn(page, unread) < LEAST_INK * em * em) return [];
    const [top, bottom] = [
      Math.max(0, Math.round(middle - 0.8 * em)),
      Math.min(page.height, Math.round(middle + 0.8 * em)),
    ];
    return [{ left, top, right: Math.min(page.width, first.right + margin), bottom, first }];
  });
}

/** The words that hang beside the lines. All the clips are pasted one below the other, and `read` once. */
export async function hangingWords(
  page: Greyscale,
  words: Word[],
  read: (sheet: Greyscale) => Promise<Word[]>,
): Promise<Word[]> {
  const em = median(words.filter(isSureWord).map(({ top, bottom }) => bottom - top));
  const clips = clipsOf(page, words, em);
  if (clips.length === 0) return [];
  const [border, step] = [Math.ceil(em), Math.ceil(2.5 * em)];
  const width = 2 * border + Math.max(...clips.map(({ left, right }) => right - left));
  const height = 2 * border + step * clips.length;
  const pixels = new Uint8Array(width * height).fill(255);
  clips.forEach(({ left, top, right, bottom }, index) => {
    for (let y = top; y < bottom; y++) {
      pixels.set(
        page.pixels.subarray(y * page.width + left, y * page.width + right),
        (border + index * step + y - top) * width + border,
      );
    }
  });
  return (await read({ pixels, width, height })).flatMap((word): Word[] => {
    const index = Math.floor(((word.top + word.bottom) / 2 - border) / step);
    const clip = clips[index];
    if (!clip || word.confidence < LEAST_CONFIDENCE) return [];
    const [x, y] = [clip.left - border, clip.top - border - index * step];
    const box = { left: word.left + x, right: word.right + x, top: word.top + y, bottom: word.bottom + y };
    return box.right <= clip.first.left ? [{ ...word, ...box, line: clip.first.line }] : [];
  });
}
