// What OCR finds on one page: words and where they are. It is plain JSON, so that it can be stored and sent.

/** In pixels, from the top left corner of the upright page. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Word extends Box {
  text: string;
  /** The engine's, from 0 to 100. */
  confidence: number;
  /** Words that the engine found on one line have the same number. */
  line: number;
}

/** Degrees clockwise. */
export type Turn = 0 | 90 | 180 | 270;

export interface RecognisedPage {
  /** Of the upright page as it was read, which may have been enlarged. */
  width: number;
  height: number;
  /** How far the stored image was turned to be read. */
  turn: Turn;
  words: Word[];
}

/** Below this, the engine is usually wrong about a word. */
const SURE = 70;

/** Letters enough to be a word of the text, rather than a number, a reference sign or a speck. */
export const isWordlike = ({ text }: Pick<Word, 'text'>): boolean => /\p{L}{3}|\p{Lo}/u.test(text);

export const isSureWord = (word: Word): boolean => word.confidence >= SURE && isWordlike(word);

/** The mean confidence of some words, each weighted by its length. Null where there are none. */
export function confidenceOf(words: readonly Word[]): number | null {
  let [sum, length] = [0, 0];
  for (const { text, confidence } of words) {
    sum += confidence * text.length;
    length += text.length;
  }
  return length === 0 ? null : Math.round(sum / length);
}

const WORD_LEVEL = '5';

/** The words in Tesseract's TSV output. */
export function wordsInTsv(tsv: string): Word[] {
  const lines = new Map<string, number>();
  return tsv.split(/\r?\n/).flatMap((row) => {
    const [level, , block, paragraph, line, , ...rest] = row.split('\t');
    const text = rest[5]?.replace(/[\p{Cc}\ufffe\uffff]/gu, '').trim();
    if (level !== WORD_LEVEL || !text) return [];
    const [left = 0, top = 0, width = 0, height = 0, confidence = 0] = rest.map(Number);
    const key = `${block} ${paragraph} ${line}`;
    if (!lines.has(key)) lines.set(key, lines.size);
    const box = { left, top, right: left + width, bottom: top + height };
    return [{ text, confidence: Math.round(confidence), line: lines.get(key) ?? 0, ...box }];
  });
}
