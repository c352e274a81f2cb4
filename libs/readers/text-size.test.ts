import { expect, it } from 'vitest';
import { greenBookPatent } from '../../test/support/green-book.ts';
import { converted } from '../../test/support/in-memory.ts';
import { LIMITS } from '../model/limits.ts';
import { hasTooMuchMarkup } from './text-size.ts';

it('takes the densest table of 20 MB, and no more tags than the limit', () => {
  expect(hasTooMuchMarkup('<CEL>'.repeat((20 << 20) / 5))).toBe(false);
  expect(hasTooMuchMarkup('<P>'.repeat(LIMITS.textMarkup + 1))).toBe(true);
});

it('keeps a text with too much markup whole, converts its front page, and converts its neighbours', async () => {
  const large = greenBookPatent('09000002', {
    text: `TBL  ${`${'<'.repeat(74)}\n     `.repeat(LIMITS.textMarkup / 70)}.`,
  });
  const input = Buffer.from(greenBookPatent('09000001') + large + greenBookPatent('09000003'));
  const { sound, records, codes } = await converted(input);
  expect([sound, codes]).toEqual([['US9000001A', 'US9000003A'], ['document-too-large']]);
  expect(records[1]).toMatchObject({
    status: 'damaged',
    publicationDate: '1976-01-06',
    rejected: [{ bytes: large.length }],
  });
});
