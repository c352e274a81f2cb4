import { expect, it } from 'vitest';
import { greenBookPatent } from '../../../test/support/green-book.ts';
import { converted } from '../../../test/support/in-memory.ts';
import { st36 } from '../../../test/support/st36.ts';

const LONG = 'that is joined to the next part by a rivet of soft iron or of';
const LINES = `      and a part ${LONG}\n`.repeat(20);

function patent(number: string, thing: string, count: number) {
  const front = `CLAS\nOCL  242 71\nUREF\nPNO  2000001\nNAM  Doe\nABST\nPAL  A ${thing}.\nBSUM\nPAR  The ${thing} folds.`;
  const claims = Array.from({ length: count }, (_, i) => `NUM  ${i + 1}.\nPAR  ${i + 1}. A ${thing}.`).join('\n');
  const text = `PAR  One part ${LONG}\n${LINES}      is in the middle of all the other parts that are in the ${thing}.`;
  return greenBookPatent(number, { front, text, claims: `CLMS\n${claims}`, count });
}

const [kettle, plough] = [patent('09000001', 'kettle', 3), patent('09000002', 'plough', 6)];

it.each([
  ['INVT', 'TTL'],
  ['UREF', 'INVT'],
  ['UREF', 'PAR  The'],
  ['BSUM', 'PNO'],
  ['DETD', 'ABST'],
  ['CLMS', 'BSUM'],
  ['      is in', ' One part'],
  [' that is joined', ' soft iron'],
  ['NUM  3', 'UREF'],
  ['NUM  3', 'DETD'],
  ['NUM  3', 'NUM  2'],
  ['NUM  3', 'NUM  5'],
])('a patent that stops at "%s" and goes on at another’s "%s" is damaged, and has none of its text', (stop, resume) => {
  const head = kettle.slice(0, kettle.indexOf(stop));
  const { xml, reports } = st36((resume[0] === ' ' ? head.trimEnd() : head) + plough.slice(plough.indexOf(resume)));
  expect(new Set(reports.map(({ code }) => code))).toEqual(new Set(['green-book-spliced']));
  expect(xml).not.toContain('plough');
});

it('keeps the bytes of both, and converts the patent after them', async () => {
  const spliced = kettle.slice(0, -9) + plough.slice(plough.indexOf('REF'));
  const { sound, damaged, records } = await converted(Buffer.from(spliced + patent('09000003', 'reel', 2)));
  expect([damaged, sound]).toEqual([['US9000001A'], ['US9000003A']]);
  expect(records[0].rejected).toMatchObject([{ bytes: spliced.length }]);
});

it('leaves out a second abstract, and keeps the text after it', () => {
  const { xml, reports } = st36(kettle.replace('BSUM', 'ABST\nPAL  A plough.\nBSUM'));
  expect(reports.map(({ code }) => code)).toEqual(['green-book-spliced']);
  expect(xml).not.toContain('plough');
  expect(xml).toContain('3. A kettle.');
});

it.each([
  ['a mistyped claim number', kettle.replaceAll('  2.', '  1.'), []],
  ['a long line', kettle.replace('One part', `One part ${LONG}`), []],
  ['too low a total', kettle.replace('NCL  3', 'NCL  2'), ['green-book-disagrees']],
  ['too high a total', kettle.replace('NCL  3', 'NCL  4'), ['green-book-disagrees']],
])('takes %s alone for no splice', (_, source, codes) =>
  expect(st36(source).reports.map(({ code }) => code)).toEqual(codes),
);
