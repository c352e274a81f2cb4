import { expect, it } from 'vitest';
import { built, ebd, pagesTape, shelve } from '../../../test/support/collections.ts';
import { inventedFacsimile } from '../../../test/support/invented.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';

const folder = scratchFolders();
const RECORDS = {
  change: ebd({ number: '9000001', date: '19980107', status: 'R', B430: '<DATE>19950524' }),
  bibliography: ebd({ number: '9000001', date: '19950524' }),
  pages: pagesTape([inventedFacsimile(0)]),
};

async function entries(listed: string, record: keyof typeof RECORDS) {
  const text = await built(
    shelve(folder(), { 'EP_AF_19970101.txt': `EP,9000001,${listed}\r\n`, record: RECORDS[record] }),
  );
  return text.match(/.+/g).map((row) => row.split(',').slice(2, 5).join());
}

it.each([
  ['change', 'CDEMPWX', ''],
  ['bibliography', 'CMPX', 'DENW'],
  ['pages', '', 'CDMPX'],
] as const)("a record that is a %s keeps the office's codes [%s] and clears [%s]", async (record, kept, cleared) => {
  for (const code of kept + cleared) {
    expect(await entries(`A1,1995-05-24,${code}`, record)).toEqual([
      `A1,1995-05-24,${kept.includes(code) ? code : ''}`,
    ]);
  }
});

it.each([
  [',1995-05-24', ['A1,1995-05-24,']],
  [',', ['A1,1995-05-24,']],
  [',,N', ['A1,1995-05-24,']],
  [',1995-05-24,M', ['A1,1995-05-24,']],
  [',1999-01-06', [',1999-01-06,', 'A1,1995-05-24,']],
])('an entry without a kind (%s) gives way to the document of its date', async (listed, expected) => {
  expect(await entries(listed, 'pages')).toEqual(expected);
});
