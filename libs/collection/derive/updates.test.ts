import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { built, changed, ebd, opened, shelve } from '../../../test/support/collections.ts';
import { lacks, shared } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { convert } from '../../convert/convert.ts';
import { recordsOf } from '../../model/result/format.ts';
import { collect } from '../folder/collect.ts';
import { historyOf } from '../folder/history.ts';

const folder = scratchFolders();
const TEXT =
  '<SDOAB LA=E><P>Bees climb it.</SDOAB><SDODE LA=E><P>It has six rungs.</SDODE><SDOCL LA=E><OL><LI>A ladder.</OL></SDOCL>';
const change = (date: string, more = {}) => ebd({ date, status: 'R', ...more });
const correction = (date: string, code: string, more = {}) =>
  ebd({
    kind: 'A8',
    date,
    status: 'C',
    B100: '<B132EP>A1',
    B150: `<B150><B151EP>${code}</B150>`,
    B400: `<B480><DATE>${date}</B480>`,
    ...more,
  });
const a2 = ebd({ kind: 'A2' });
const a3 = ebd({ kind: 'A3', date: '19970305', B800: '<B880><DATE>19970305<BNUM>199710</B880>' });
const report = (date: string, status: string, data = '') =>
  change(date, { kind: 'A2', B800: `<B880>${changed(status, data)}</B880>` });

/** The weeks are named so that the latest comes first. */
const weeksOf = (records: string[]) =>
  shelve(folder(), Object.fromEntries(records.map((record, at) => [`${9 - at}.sgm`, record]))).reverse();

async function collected(inputs: string[], options = {}) {
  const out = join(folder(), 'collection');
  await collect(inputs, out, options);
  return { ...opened(out), out };
}

const entriesIn = (text: string) =>
  text
    .trim()
    .split('\r\n')
    .map((row) => row.split(',').slice(2, 5).join(' ').trim());

const STORIES: [string, string[], string[], string[]][] = [
  ['a change', [ebd({ body: TEXT }), change('19980107')], ['A1 1996-07-03'], ['A1']],
  [
    'a deleted priority',
    [ebd({}), change('19980107', { B300: changed('D') }), change('19990106', { B300: '' })],
    ['A1 1996-07-03'],
    ['A1'],
  ],
  [
    'a change after a deletion',
    [ebd({ body: TEXT }), change('19960807', { B430: changed('D') }), change('19960911')],
    ['A1 1996-07-03 D'],
    ['A1'],
  ],
  [
    'a publication after a deletion',
    [ebd({}), change('19960807', { B430: changed('D') }), ebd({ date: '19960911' })],
    ['A1 1996-09-11'],
    ['A1'],
  ],
  ['a new date', [ebd({}), change('19960807', { B430: changed('R', '<DATE>19960710') })], ['A1 1996-07-10'], ['A1']],
  [
    'a changed kind',
    [ebd({ body: TEXT }), change('19970108', { B130: changed('R', 'A2') })],
    ['A1 1996-07-03 D', 'A2 1996-07-03'],
    ['A2'],
  ],
  [
    'a corrected kind',
    [ebd({ body: TEXT }), correction('19971126', 'W1', { B100: '<B132EP>A1<B133EP>A2' })],
    ['A1 1996-07-03 D', 'A2 1996-07-03', 'A8 1997-11-26'],
    ['A2', 'A8'],
  ],
  [
    'a deleted grant',
    [
      ebd({}),
      ebd({ kind: 'B1', date: '19990106' }),
      change('19990203', { kind: 'B1', B130: changed('R', 'A1'), B400: `<B450>${changed('D')}</B450>` }),
    ],
    ['A1 1996-07-03', 'B1 1999-01-06 D'],
    ['A1', 'B1'],
  ],
  [
    'one of two corrections cancelled',
    [
      correction('19971001', 'W1'),
      correction('19971126', 'W2'),
      correction('19971203', 'DL</B151EP><B152EP><DATE>19971126</B152EP>'),
    ],
    ['A8 1997-10-01', 'A8 1997-11-26 D'],
    ['A8', 'A8-19971126'],
  ],
  [
    'an added search report',
    [a2, report('19970305', 'N', '<DATE>19970305<BNUM>199710')],
    ['A2 1996-07-03', 'A3 1997-03-05'],
    ['A2'],
  ],
  [
    'a redated search report',
    [a2, a3, report('19970402', 'R', '<DATE>19970312<BNUM>199711'), change('19980107', { kind: 'A2' })],
    ['A2 1996-07-03', 'A3 1997-03-12'],
    ['A2', 'A3'],
  ],
  ['a deleted search report', [a2, a3, report('19970402', 'D')], ['A2 1996-07-03', 'A3 1997-03-05 D'], ['A2', 'A3']],
  [
    'an international search report',
    [a2, report('19970305', 'N', '<DATE>19960101<BNUM>000000')],
    ['A2 1996-07-03'],
    ['A2'],
  ],
];

describe.each(STORIES)('%s', (_, records, entries, kinds) => {
  it('gives one outcome in a collection and in an authority file', async () => {
    const weeks = weeksOf(records);
    const held = await collected(weeks);
    expect(entriesIn(held.authority())).toEqual(entries);
    expect(held.ids).toEqual(kinds.map((kind) => `EP0700001${kind}`));
    expect([await built(weeks), await built([held.out])]).toEqual([held.authority(), held.authority()]);
    expect([held.history.length, held.complete]).toEqual([records.length, true]);
  });

  it('gives it too from a result whose index, as in 1.0.0, does not tell of updates', async () => {
    const [weeks, result] = [weeksOf(records), folder()];
    await convert(weeks, result);
    const index = join(result, 'documents.ndjson');
    const lines = recordsOf(readFileSync(index, 'utf8')).map(
      ({ recordStatus, kindChange, cancels, searchReportDate, deletesPriorities, ...record }) =>
        `${JSON.stringify(record)}\n`,
    );
    writeFileSync(index, lines.join(''));
    const { indexes, unreelVersion, checksum, ...manifest } = JSON.parse(
      readFileSync(join(result, 'manifest.json'), 'utf8'),
    );
    writeFileSync(join(result, 'manifest.json'), JSON.stringify(manifest));
    expect((await collected([result])).authority()).toBe(await built(weeks));
  });
});

it('the latest bibliography stands with the earlier text, and the history has every record', async () => {
  const held = await collected(
    weeksOf([
      ebd({ body: TEXT }),
      change('19980107', { owner: 'Second Works' }),
      change('19990106', { owner: 'Third Works', B300: changed('D') }),
    ]),
  );
  expect(held.xml('EP0700001A1')).toMatch(/Third Works.*Bees climb it.*six rungs.*A ladder/s);
  expect(held.xml('EP0700001A1') + held.authority()).not.toMatch(/First|Second|9412345/);
  const history = await historyOf(held.out, 'ep 0 700 001');
  expect(history.map(({ outcome, files }) => `${outcome} ${/<snm>(\w+)/.exec(held.read(files[0].path))[1]}`)).toEqual([
    'current First',
    'superseded Second',
    'current Third',
  ]);
});

it('a changed kind takes the text along, and a redated report says its new date', async () => {
  expect((await collected(weeksOf(STORIES[5][1]))).xml('EP0700001A2')).toMatch(/ kind="A2".*six rungs/s);
  expect((await collected(weeksOf(STORIES[10][1]))).xml('EP0700001A3')).toMatch(
    /date-publ="19970312".*<B880><date>19970312/s,
  );
});

it('a damaged change leaves its week to be read again, whatever follows', async () => {
  const held = await collected(weeksOf([ebd({}), change('19980107').slice(0, -60), change('19990106')]));
  expect([held.record('EP0700001A1').status, held.toReadAgain]).toEqual(['converted', ['8.sgm']]);
});

it('missing weeks are named by bulletin and day, over the turn of a year too', async () => {
  const held = await collected(weeksOf(['19981216', '19981223', '19990113', '19990127'].map((date) => change(date))));
  expect(held.manifest.collection.missingWeeks).toEqual([
    { office: 'EP', from: '199853', to: '199901', fromDate: '1998-12-30', toDate: '1999-01-06', count: 2 },
    { office: 'EP', from: '199903', to: '199903', fromDate: '1999-01-20', toDate: '1999-01-20', count: 1 },
  ]);
});

it.skipIf(lacks('shared', 'xmllint')).each(['sdobi', 'ice'])('composed XML is valid (%s)', async (biblio) => {
  const claims = change('20000105', {
    body: '<SDOAB LA=F><P>Une échelle.</SDOAB><SDOCL LA=F><OL><LI>Une échelle.</OL></SDOCL>',
  });
  const paths = [];
  for (const [, records] of STORIES) {
    const { out, records: lines } = await collected(weeksOf([...records, claims]), { biblio });
    paths.push(...lines.map(({ files }) => join(out, files[0].path)));
  }
  const dtd = shared('schemas/st36-epo/ep-patent-document-v1-5.dtd');
  const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--dtdvalid', dtd, ...paths], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  expect(readFileSync(paths[0], 'utf8')).toMatch(/Une échelle.*Bees climb it.*six rungs.*Une échelle.*A ladder/s);
});
