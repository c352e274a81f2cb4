import { hash } from 'node:crypto';
import { expect, it } from 'vitest';
import { frameFor, ripples, streamFor, tiffFor } from '../../../test/support/pictures.ts';
import { readHocr, writeHocr } from '../../codecs/ocr/hocr.ts';
import { giveWords } from './words.ts';

const stored = new Map();
const storage = {
  async *read(at) {
    yield stored.get(at);
  },
  keep: async (data) => file('kept', data).at,
};

function file(path, data, more = {}) {
  const sha256 = hash('sha256', data);
  stored.set(sha256, Buffer.from(data));
  return { path, sha256, at: sha256, ...more };
}

function page(picture, header = {}) {
  const image = frameFor(picture, header);
  return file('page0001.tif', tiffFor(streamFor(picture), image), { image });
}

function wordsOf({ path, sha256 }, more = {}) {
  const pages = [{ file: path, sha256, recognised: { width: 9, height: 9, turn: 0, words: [] } }];
  return file('a.hocr', writeHocr('a', { engine: 'test', languages: ['en'], pages }), more);
}

const reading = (...files) => ({ office: 'EP', number: '9000001', kind: 'A1', medium: 'tape', files });

/** The checksums of the pages that the reading then has words for. */
async function pagesWithWords(taker, offered) {
  await giveWords([taker], { newWords: [], leaving: [], corrected: [], ...offered }, storage);
  const runs = taker.files.filter(({ path }) => path.endsWith('.hocr')).map(({ at }) => readHocr(`${stored.get(at)}`));
  return runs.flatMap(({ pages }) => pages.map(({ sha256 }) => sha256));
}

const old = page(ripples());

it('carries words over to the same picture with another header, and not to another picture', async () => {
  const leaving = [reading(old, wordsOf(old))];
  const rewritten = page(ripples(), { dpi: 400 });
  expect(rewritten.sha256).not.toBe(old.sha256);
  expect(await pagesWithWords(reading(rewritten), { leaving })).toEqual([rewritten.sha256]);
  expect(await pagesWithWords(reading(page(ripples(203, 80))), { leaving })).toEqual([]);
});

it('lets the words that came with a conversion leave with it', async () => {
  const leaving = [reading(old, wordsOf(old, { medium: 'tape' }))];
  expect(await pagesWithWords(reading(old), { leaving })).toEqual([]);
});

it('gives a reading the words of a corrected page, and none of a page that it does not hold', async () => {
  const other = page(ripples(100, 50));
  const newWords = [wordsOf(other).at];
  expect(await pagesWithWords(reading(old), { newWords })).toEqual([]);
  expect(await pagesWithWords(reading(old), { newWords, corrected: [other] })).toEqual([other.sha256]);
});
