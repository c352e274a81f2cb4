import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberKey } from './entry.ts';

test('numbers sort by value, whatever their padding', () => {
  const padded = fc.tuple(fc.bigInt(0n, 10n ** 25n), fc.nat(5));
  fc.assert(
    fc.property(padded, padded, ([a, padA], [b, padB]) => {
      const [keyA, keyB] = [numberKey('0'.repeat(padA) + a), numberKey('0'.repeat(padB) + b)];
      expect([keyA < keyB, keyA === keyB]).toEqual([a < b, a === b]);
    }),
    { seed: 37 },
  );
});

test('series with letters follow plain numbers, each in its own order', () => {
  const ordered = ['2', '10', '10A', '6337117', 'D99', 'D0453058', 'H2', 'PP12', 'RE9', 'RE37000'];
  expect(ordered.toReversed().sort((a, b) => (numberKey(a) < numberKey(b) ? -1 : 1))).toEqual(ordered);
  expect(numberKey('D0453058')).toBe(numberKey('D453058'));
});
