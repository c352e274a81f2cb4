// A collection depends on which media it was given, and not on their order or on how they fell into runs.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { collect } from '../../libs/collection/folder/collect.ts';
import { changed, ebd, opened, shelve, spoilt, treeOf } from '../support/collections.ts';
import { inventedFacsimile, inventedMixed, inventedNumber } from '../support/invented.ts';
import { st33Records, st35Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { writeTape } from '../support/tape-writer.ts';

const folder = scratchFolders();
const runs = { seed: Number(process.env.SEED ?? 14), numRuns: 20 * Number(process.env.MORE ?? 1), endOnFailure: true };

const record = fc
  .record({
    number: fc.constantFrom(inventedNumber(0), inventedNumber(1)),
    kind: fc.constantFrom('A1', 'A1', 'A2', 'A3', 'A8'),
    date: fc.constantFrom('19960703', '19960710', '19970108'),
    owner: fc.constantFrom('First Works', 'Second Works'),
    what: fc.constantFrom(
      {},
      { body: '<SDOAB LA=E><P>Bees climb it.</SDOAB>' },
      { status: 'R' },
      { status: 'R', B430: changed('D') },
      { status: 'R', B300: changed('D') },
      { status: 'R', B130: changed('R', 'A2') },
      { status: 'R', B800: `<B880>${changed('N', '<DATE>19970305')}</B880>` },
      { status: 'R', B800: `<B880>${changed('D')}</B880>` },
      { status: 'C', B150: '<B150><B151EP>DL<B152EP><DATE>19960710</B150>' },
    ),
  })
  .map(({ what, ...rest }) => ebd({ ...rest, ...what }));
const week = fc.array(record, { minLength: 1, maxLength: 3 }).map((records) => Buffer.from(records.join('')));

const ITEMS = [
  {},
  {},
  {},
  { status: 'R', fullDate: '19970101' },
  { revisory: 1 },
  { status: 'D', fullDate: '19980101' },
];
const tape = fc
  .record({ bad: fc.subarray([1, 2, 3], { maxLength: 2 }), items: fc.constantFrom(...ITEMS), lost: fc.nat(20) })
  .map(({ bad, items, lost }) => {
    const records = [
      ...st33Records(spoilt({ ...inventedFacsimile(0, 3), items }, ...bad)),
      ...st35Records(spoilt(inventedMixed(1, 3), ...bad)),
    ];
    return writeTape(records.toSpliced(lost, 1));
  });

const medium = fc
  .record({ bytes: fc.oneof(week, tape), share: fc.constantFrom(1, 1, 1, 0.9, 0.6) })
  .map(({ bytes, share }) => bytes.subarray(0, Math.floor(bytes.length * share)));

const SET = st33Records(inventedFacsimile(2, 2), { maxData: 100 });
const VOLUMES = [SET.slice(0, 2), SET.slice(2, 5), SET.slice(5)].map((records, at) =>
  writeTape(records, { name: 'A.SET', volume: { number: at + 1, last: at === 2 } }),
);

const shelves = fc
  .tuple(
    fc.uniqueArray(medium, { minLength: 2, maxLength: 6, selector: (bytes) => bytes.toString('latin1') }),
    fc.subarray(VOLUMES),
  )
  .chain((lists) => {
    const media = lists.flat();
    const order = fc.shuffledSubarray([...media.keys()], { minLength: media.length });
    return fc.record({ media: fc.constant(media), order, pdf: fc.boolean(), together: fc.integer({ min: 1, max: 2 }) });
  });

it('any media in any order and any runs give the same bytes, and every reading is kept', async () => {
  const property = fc.asyncProperty(shelves, async ({ media, order, pdf, together }) => {
    const shelf = folder();
    const paths = shelve(shelf, Object.fromEntries(media.map((bytes, at) => [`medium-${at}`, bytes])));
    const [atOnce, inTurn] = [join(folder(), 'out'), join(folder(), 'out')];
    await collect(shelf, atOnce, { pdf });
    for (let at = 0; at < order.length; at += together) {
      await collect(
        order.slice(at, at + together).map((index) => paths[index]),
        inTurn,
        { pdf },
      );
    }
    const [first, second] = [opened(atOnce), opened(inTurn)];
    for (const path of ['documents.ndjson', 'history.ndjson', 'ranges.json', 'manifest.json'])
      expect(second.read(path)).toBe(first.read(path));
    expect(treeOf(inTurn)).toEqual(treeOf(atOnce));
    expect(new Set(first.ids).size).toBe(first.ids.length);
    expect(first.history).toHaveLength(first.manifest.inputs.reduce((sum, { counts }) => sum + counts.documents, 0));
  });
  await fc.assert(property, runs);
}, 600_000);
