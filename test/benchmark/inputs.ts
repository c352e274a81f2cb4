// The benchmark's inputs: real pages and documents if ../shared is there, else invented ones.
import { createWriteStream, readdirSync, readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { readTiff } from '../../libs/codecs/tiff/read.ts';
import { inventedImage, inventedSgml } from '../support/invented.ts';
import { present, shared } from '../support/needs.ts';
import { type Image, st33Records } from '../support/record-writer.ts';
import { tapePieces } from '../support/tape-writer.ts';

export const IS_REAL = present('shared');
export const PAGES_A_DOCUMENT = 10;

async function realPages() {
  const names = readdirSync(shared('real/pages')).sort();
  const pages = await Promise.all(
    names.map(async (name) => (await readTiff(readFileSync(shared(`real/pages/${name}`)), () => {}))[0] as Image),
  );
  // Without the four smallest, 2,200 of them come to 80 MB.
  return pages.filter(({ data }) => data.length > 11_000);
}

export const PAGES: Image[] = IS_REAL ? await realPages() : [0, 1, 2, 3].map((seed) => inventedImage(seed, 2480, 1500));

export const pageAt = (index: number) => PAGES[index % PAGES.length];
export const numberAt = (index: number) => String(1_000_000 + index);

export async function writePagesTape(path: string, pages: number) {
  function* records() {
    for (let first = 0; first < pages; first += PAGES_A_DOCUMENT) {
      const own = Array.from({ length: Math.min(PAGES_A_DOCUMENT, pages - first) }, (_, at) => pageAt(first + at));
      yield* st33Records({ number: numberAt(first / PAGES_A_DOCUMENT), pages: own });
    }
  }
  function* bytes() {
    for (const piece of tapePieces([records()])) yield piece.bytes;
  }
  await pipeline(bytes, createWriteStream(path, { highWaterMark: 1 << 22 }));
}

export const DOCUMENTS = IS_REAL
  ? (readFileSync(shared('samples/ebd/week-utf-8.sgm'), 'utf8').match(/<PATDOC.*?<\/PATDOC>/gs) as string[])
  : [inventedSgml({ number: '9000001' })];

export async function writeWeek(path: string, documents: number) {
  function* text() {
    for (let index = 0; index < documents; index++) {
      const number = numberAt(index);
      yield `${DOCUMENTS[index % DOCUMENTS.length].replace(/DNUM=\d+/, `DNUM=${number}`).replace(/<B110>\d+/, `<B110>${number}`)}\n`;
    }
  }
  await pipeline(text, createWriteStream(path, { highWaterMark: 1 << 22 }));
}

/** Repeats the files of a folder of ../shared/real under new numbers, up to `bytes`. Returns the count of documents. */
export async function writeRepeated(path: string, folder: string, number: RegExp, bytes: number) {
  const texts = readdirSync(shared(`real/${folder}`))
    .sort()
    .map((name) => readFileSync(shared(`real/${folder}/${name}`), 'latin1'));
  let count = 0;
  function* repeated() {
    for (let written = 0; written < bytes; count++) {
      const text = texts[count % texts.length].replace(number, numberAt(count));
      written += text.length;
      yield Buffer.from(text, 'latin1');
    }
  }
  await pipeline(repeated, createWriteStream(path, { highWaterMark: 1 << 22 }));
  return count;
}
