import { describe, expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { cardsOf, greenBookLines, sgmlLines } from '../../../test/support/prose.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { type Charset, encodeIn } from '../../model/charset/ebcdic.ts';

const spliced = (bytes: Buffer, at: number, lost: number, gained = Buffer.alloc(0)) =>
  Buffer.concat([bytes.subarray(0, at), gained, bytes.subarray(at + lost)]);

const TEXTS = { 'the Green Book': greenBookLines, SGML: sgmlLines };
const MEDIA: Record<string, { charset: Charset; write(cards: Buffer[]): Buffer }> = {
  'a file': { charset: 'ascii', write: (cards) => Buffer.concat(cards) },
  'a labelled tape': { charset: 'ebcdic', write: (cards) => writeTape(cards, { fixed: 80 }) },
  'an unlabelled SIMH tape': {
    charset: 'ebcdic',
    write: (cards) => writeTape(cards, { fixed: 80, container: 'simh', labels: 'none', blockSize: 3204 }),
  },
};

describe.each(Object.entries(TEXTS))('%s in 80-column records', async (_, linesOf) => {
  const lines = linesOf(4);
  const cards = cardsOf(lines);
  const clean = await converted(Buffer.from(lines.join('\n')));

  async function expectOnlyDamaged(bytes: Buffer, index: number, what: string) {
    const result = await converted(bytes);
    expect([result.damaged, result.sound], what).toEqual([[clean.sound[index]], clean.sound.toSpliced(index, 1)]);
    for (const id of result.sound) expect(result.documents(id), what).toEqual(clean.documents(id));
  }

  describe.each(Object.entries(MEDIA))('in %s', (_, { charset, write }) => {
    const bytes = write(cards.map((card) => encodeIn(charset, card)));
    /** A place in the second paragraph of each document. */
    const places = clean.sound.map((_, index) => {
      const second = cards.filter((card) => /^(PAR {2}|<P>)The /.test(card))[[1, 4, 8, 13][index]];
      return bytes.indexOf(encodeIn(charset, second)) + 30;
    });

    it('loses only the document that has lost or gained bytes', async () => {
      for (const index of [0, 1, 3]) {
        for (const count of [1, 6, 79, 133]) {
          const at = places[index];
          await expectOnlyDamaged(spliced(bytes, at, count), index, `${count} lost`);
          await expectOnlyDamaged(spliced(bytes, at, 0, bytes.subarray(at - count, at)), index, `${count} gained`);
        }
      }
    });

    it('loses only the document in which a byte was misread as a line end', async () => {
      for (const lineEnd of ['\n', '\r']) {
        await expectOnlyDamaged(spliced(bytes, places[1], 1, encodeIn(charset, lineEnd)), 1, lineEnd);
      }
    });
  });

  const whole = cards.join('');
  const third = cards.findLastIndex((card, at) => /^(PATN|<PATDOC)/.test(card) && at < cards.length / 2);
  it.each([
    ['a final line end', `${whole}\r\n`],
    ['a DOS end mark', `${whole}\x1a`],
    ['a line end for the last blank', `${whole.slice(0, -1)}\n`],
    ['its last padding trimmed', `${whole.trimEnd()}\n`],
    ['zeros that fill up a block', `${whole}${'\0'.repeat(200)}`],
    ['a line end within padding', `${whole.slice(0, 239)}\n${whole.slice(240)}`],
    ['a line end where two files were joined', cards.toSpliced(third, 0, '\r\n').join('')],
    ['a line end after each block', cards.map((card, at) => (at % 40 === 39 ? `${card}\n` : card)).join('')],
  ])('is the same with %s', async (_, text) => {
    const result = await converted(Buffer.from(text));
    expect([result.documents(), result.codes]).toEqual([clean.documents(), []]);
  });

  it.each([
    ['characters, as after recoding', (line: string) => line.padEnd(80)],
    ['bytes', (line: string) => line + ' '.repeat(80 - Buffer.byteLength(line))],
  ])('is the same in UTF-8 with records of 80 %s', async (_, padded) => {
    const accented = lines.map((line) => line.replace('Example', 'Ærø – é'));
    const plain = await converted(Buffer.from(accented.join('\n')));
    const result = await converted(Buffer.from(`\ufeff${accented.map(padded).join('')}`));
    expect([result.documents(), result.codes]).toEqual([plain.documents(), []]);
  });

  it('keeps the text of a damaged document up to the loss, and no further', async () => {
    const at = cards.findLastIndex((card) => /^(PAR {2}|<P>)The /.test(card));
    const result = await converted(spliced(Buffer.from(whole), 80 * at + 30, 7));
    const words = (card: string) => card.slice(10, 50);
    expect(result.xml(clean.sound[3])).toContain(words(cards[at - 3]));
    expect(result.xml(clean.sound[3])).not.toContain(words(cards[at + 1]));
  });

  it('finds a loss however far into the file it is', async () => {
    const many = Buffer.from(cardsOf(linesOf(150)).join(''));
    const [before, after] = [await converted(many), await converted(spliced(many, 261_000, 13))];
    expect([after.damaged.length, after.sound.length]).toEqual([1, 149]);
    for (const id of after.sound) expect(after.documents(id)).toEqual(before.documents(id));
  });

  it('is read as it is if it has line ends of its own, whatever the label says', async () => {
    const pieces = `${lines.join('\n')}\n`.match(/.{1,80}/gs).map((piece) => encodeIn('ebcdic', piece.padEnd(80)));
    const result = await converted(writeTape(pieces, { fixed: 80 }));
    expect([result.documents(), result.codes]).toEqual([clean.documents(), []]);
  });
});

it('a table whose columns look like shifted records is no damage', async () => {
  const table = ['TBL  Alloys', ...Array.from({ length: 60 }, (_, row) => `${' '.repeat(30)}alloy ${row}`)];
  const lines = greenBookLines(2).flatMap((line) => (line === 'CLMS' ? [...table, line] : line));
  const [plain, result] = await Promise.all(
    [lines.join('\n'), cardsOf(lines).join('')].map((text) => converted(Buffer.from(text))),
  );
  expect([result.documents(), result.codes]).toEqual([plain.documents(), []]);
});
