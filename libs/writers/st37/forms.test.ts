import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { entriesIn, written } from '../../../test/support/authority.ts';
import { emptyNotes } from './definition.ts';
import type { Entry } from './entry.ts';

const date = fc
  .date({ min: new Date('1800-01-01'), max: new Date('2099-01-01'), noInvalidDate: true })
  .map((day) => day.toISOString().slice(0, 10));
const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined });
const filing = fc.record({
  office: fc.constantFrom('EP', 'US', 'DD'),
  number: fc.stringMatching(/^[1-9][\dA-D/<>&";é]{0,12}$/),
  date,
});
const languages = fc.oneof(fc.subarray(['en', 'de', 'fr']), fc.constant(['']));
const entry: fc.Arbitrary<Entry> = fc.record({
  office: fc.constant('EP'),
  number: fc.stringMatching(/^(D|RE)?\d{1,12}$/),
  kind: fc.constantFrom('', 'A', 'A1', 'B9'),
  date: fc.option(date),
  exception: maybe(fc.constantFrom('C', 'D', 'E', 'M', 'N', 'P', 'W', 'X')),
  application: maybe(filing),
  priorities: maybe(fc.array(filing, { minLength: 1, maxLength: 3 })),
  searchable: maybe(fc.record({ abstract: fc.subarray(['en', 'ja']), description: languages, claims: languages })),
});

const plain: Entry = { office: 'EP', number: '0000001', kind: 'A1', date: '1978-12-20' };

test.each(['txt', 'dtd', 'xsd'] as const)('what is written as %s reads back, in chunks of any size', async (form) => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(entry, { minLength: 1, maxLength: 60 }),
      fc.integer({ min: 1, max: 500 }),
      async (entries, size) => {
        const kept = form === 'txt' ? entries.map((each) => ({ ...each, priorities: undefined })) : entries;
        expect(await entriesIn(written(entries, form), undefined, size)).toEqual(kept);
      },
    ),
    { seed: 37, numRuns: 40 },
  );
});

describe('the text form', () => {
  test("has Annex II's columns and CRLF", () => {
    const application = { office: 'EP', number: '78200013.7', date: '1978-06-01' };
    const searchable = { abstract: ['en', 'de'], description: [], claims: [''] };
    expect(written([{ ...plain, exception: 'C', application, searchable }], 'txt')).toBe(
      'EP,0000001,A1,1978-12-20,C,EP,78200013.7,1978-06-01,ABST-en ABST-de,DESC-N,\r\n',
    );
  });

  test.each(['=1+1', '+1', '-1', '@SUM(1)', '1;=2', '1, =2', '"=1', '1"=2'])(
    'keeps %s from being a formula',
    (number) => {
      const line = written([{ ...plain, application: { office: 'EP', number, date: null } }], 'txt');
      expect(line).not.toMatch(/[,;"] *[=+@-]/);
      expect(line.replace(/['"]/g, '')).toContain(number.replaceAll('"', ''));
    },
  );
});

test("version 2's codes become X, and the definition says what they were", () => {
  const entries = [{ ...plain, exception: 'R' as const }];
  expect(written(entries, 'txt')).toMatch(/^EP,0000001,A1,1978-12-20,X,/);
  expect(written(entries, 'dtd')).toContain('<exception-code>X</exception-code><exception-code-description>Reissued');
});

test('the definition gives ranges, totals and the most recent document', () => {
  const entries: Entry[] = [
    { ...plain, date: '1980-01-09' },
    { ...plain, number: '0000002', exception: 'M' },
    { ...plain, number: '0000010', kind: 'B1', date: null },
  ];
  const xml = written(entries, 'dtd', { ...emptyNotes('incremental'), split: 'kind' });
  expect(xml).toContain(
    'grouped-af-indicator="yes" group-af-category="document-kind" update-af-category="incremental"',
  );
  expect(xml).toContain('<most-recent-document publication-number="0000001" publication-date="19800109"/>');
  expect(xml).toContain(
    'begin-range-number="0000001" end-range-number="0000010" start-date="19781220" end-date="19800109"',
  );
  expect(xml).toMatch(/<kind>A1<\/kind><document-total-quantity>2<.*<kind>B1<\/kind><document-total-quantity>1</);
  expect(xml).toContain('<exception-code>M</exception-code><document-total-quantity>1<');
});
