import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sorter } from './sorter.ts';
import { withSpill } from './spill.ts';

const sort = (lines: string[], runCharacters: number) =>
  withSpill(async (spill) => {
    const sorter = new Sorter(spill, runCharacters);
    await sorter.add(lines);
    const sorted: string[] = [];
    for await (const batch of sorter.sorted()) sorted.push(...batch);
    return sorted;
  });

test('lines come back sorted, however they fall into runs', async () => {
  const lines = fc.array(fc.stringMatching(/^[abé昭\t]{1,6}$/), { maxLength: 1500, size: 'max' });
  await fc.assert(
    fc.asyncProperty(lines, fc.integer({ min: 20, max: 6000 }), async (given, runCharacters) => {
      expect(await sort(given, runCharacters)).toEqual(given.toSorted());
    }),
    { seed: 37, numRuns: 25 },
  );
});

test('more runs than can be merged at once are merged in stages', async () => {
  const lines = Array.from({ length: 3000 }, (_, n) => `${(n * 7919) % 3000}`);
  expect(await sort(lines, 15)).toEqual(lines.toSorted());
});
