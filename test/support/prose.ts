// Invented documents with running text in lines of at most 80 columns, as mainframes stored them.
import { GREEN_BOOK_HEADER, greenBookPatent } from './green-book.ts';
import { inventedNumber, inventedSgml, seeded } from './invented.ts';

const WORDS = 'a an the of is and which reel hub flange spindle turns holds tape against spring-loaded guide'.split(
  ' ',
);

/** A sentence of `count` words that depends only on `seed`. */
export function inventedSentence(seed: number, count: number) {
  const random = seeded(seed);
  return `The ${Array.from({ length: count }, () => WORDS[(random() >>> 8) % WORDS.length]).join(' ')}.`;
}

const wrapped = (text: string, width: number) =>
  Array.from(text.matchAll(new RegExp(`(\\S.{0,${width - 1}})(?: |$)`, 'g')), ([, line]) => line);

const paragraphsOf = (index: number) =>
  Array.from({ length: 3 + (index % 4) }, (_, at) => inventedSentence(100 * index + at, 20 + 15 * at));

export function greenBookLines(patents: number) {
  const all = Array.from({ length: patents }, (_, index) => {
    const text = paragraphsOf(index).map((words) => `PAR  ${wrapped(words, 74).join('\n      ')}`);
    return greenBookPatent(`0${inventedNumber(index)}`, { text: text.join('\n') });
  });
  return (GREEN_BOOK_HEADER + all.join('')).trimEnd().split('\n');
}

export function sgmlLines(documents: number) {
  return Array.from({ length: documents }, (_, index) => {
    const text = paragraphsOf(index).flatMap((words) => wrapped(`<P>${words}`, 80));
    const body = ['', '<SDODE LA=E>', ...text, '</SDODE>', ''].join('\n');
    return inventedSgml({ number: inventedNumber(index), title: 'Reel', body }).replace(
      /<SDOBI|<B540|<ADR|<B140/g,
      '\n$&',
    );
  }).flatMap((document) => document.split('\n'));
}

/** Lines as 80-column records. */
export const cardsOf = (lines: string[]) => lines.map((line) => line.padEnd(80));
