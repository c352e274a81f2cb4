import { describe, expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedFacsimile, inventedMixed, inventedNumber, seeded } from '../../../test/support/invented.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';

const id = (index) => `EP${inventedNumber(index)}A1`;

describe.each([
  ['ST.33', (index) => st33Records(inventedFacsimile(index)), { dates: 69, free: 141 }],
  ['ST.35', (index) => st35Records(inventedMixed(index)), { dates: 72, free: 160 }],
])('an %s prefix', (_, recordsOf, { dates, free }) => {
  const blanksToZeros = (record) => record.map((byte, at) => (at < PREFIX_BYTES - 2 && byte === 0x40 ? 0 : byte));
  const HABITS = {
    'blanks for what is unused': (record) => record,
    'zeros for what is unused': blanksToZeros,
    'zeros in some unused items': (record) => record.fill(0, 47, 62),
    'binary data of its own': (record) => record.fill(Buffer.of(1, 2, 0xff), free + 4, free + 12),
  };

  describe.each(Object.entries(HABITS))('from a sender who writes %s', (_, habit) => {
    const documents = () => [0, 1, 2].map((index) => recordsOf(index).map(habit));

    it('is sound', async () => {
      expect(await converted(writeTape(documents().flat()))).toMatchObject({ damaged: [], codes: [] });
    });

    const random = seeded(1);
    it.each([
      ['zeros', () => 0],
      ['noise', () => random() >>> 8],
    ])('damages its document, and no other, with %s over its date', async (_, byte) => {
      for (const index of [0, 1, 2]) {
        const records = documents();
        records[index][0].set(Uint8Array.from({ length: 16 }, byte), dates);
        const result = await converted(writeTape(records.flat()));
        expect([result.damaged, result.sound.length]).toEqual([[id(index)], 2]);
        expect(result.codes).toContain('prefix-damaged');
      }
    });
  });

  it('is sound with zeros for what is unused when it is the only one', async () => {
    const [record] = recordsOf(0).map(blanksToZeros);
    expect((await converted(writeTape([record]))).codes).not.toContain('prefix-damaged');
  });
});
