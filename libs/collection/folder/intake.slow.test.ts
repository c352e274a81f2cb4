import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  built,
  ebd,
  facsimiles,
  opened,
  pagesTape,
  plainTiff,
  shelve,
  spoilt,
  treeOf,
} from '../../../test/support/collections.ts';
import { inventedFacsimile, inventedGrant, inventedImage } from '../../../test/support/invented.ts';
import { writeIso } from '../../../test/support/iso-writer.ts';
import { frameFor, tiffFor } from '../../../test/support/pictures.ts';
import { st33Records } from '../../../test/support/record-writer.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { convert } from '../../convert/convert.ts';
import { otherFileRows } from '../verdict/rows.ts';
import { collect } from './collect.ts';
import { decide } from './decide.ts';

const folder = scratchFolders();
const [first, second, third] = facsimiles(3);
const TIFF = plainTiff();

async function inRuns(...runs: (string | string[])[]) {
  const out = join(folder(), 'out');
  for (const inputs of runs) await collect(inputs, out).catch((error) => expect(error.code).toBe('unrecognised-input'));
  return out;
}
const statesOf = (out: string) =>
  Object.fromEntries(otherFileRows(opened(out).manifest).map(({ name, state }) => [name, state]));

it('every file on a shelf is listed, and only a plain note does no harm', async () => {
  const shelf = folder();
  shelve(shelf, {
    tape: pagesTape([first]),
    'note.txt': 'One tape, from the basement.',
    'patent.txt': 'A ladder. What is claimed is: 1. A ladder for bees.',
    '.scan.pdf': '%PDF-1.4\n',
    'tape-2.rar': Buffer.from('Rar!\x1a\x07\x00'.padEnd(64, '\x01'), 'latin1'),
  });
  symlinkSync('nowhere', join(shelf, 'link'));
  const out = await inRuns(shelf);
  expect(statesOf(out)).toEqual({
    'note.txt': 'note',
    'patent.txt': 'open',
    '.scan.pdf': 'open',
    'tape-2.rar': 'open',
    link: 'open',
  });
  expect(opened(out).verdict.open).toEqual(['4 files were not converted, and may hold documents.']);
  const before = treeOf(out);
  await collect(shelf, out);
  expect(treeOf(out)).toEqual(before);
});

it('what an interrupted run was given stays open until it is given again', async () => {
  const [shelf, out, stop] = [join(folder(), 'shelf'), join(folder(), 'out'), new AbortController()];
  shelve(shelf, { a: pagesTape([first]), b: pagesTape([second]) });
  await expect(collect(shelf, out, { signal: stop.signal, onInput: () => stop.abort() })).rejects.toThrow();
  await collect(shelve(folder(), { c: pagesTape([third]) }), out);
  expect([statesOf(out), opened(out).complete]).toEqual([{ shelf: 'open' }, false]);
  await collect(shelf, out);
  expect([statesOf(out), opened(out).complete]).toEqual([{}, true]);
});

it('a note among the pages of a folder does no harm', async () => {
  const page = tiffFor(inventedImage(7).data, frameFor(inventedImage(7)));
  const shelf = folder();
  shelve(shelf, { 'pages/1.tif': page, 'pages/note.txt': 'One page.' });
  const out = await inRuns(shelf);
  expect([opened(out).toReadAgain, statesOf(out)]).toEqual([[], { 'pages/note.txt': 'note' }]);
});

describe('a labelled tape that stopped between two documents', () => {
  const stopped = pagesTape([first], { labels: 'no-trailer' });

  it.each([
    ['the whole tape', pagesTape([first, second]), []],
    ['a reading that stopped later', pagesTape([first, second], { labels: 'no-trailer' }), ['other', 'stopped']],
    ['another tape that starts alike', pagesTape([first, second], { serial: 'OTHER1' }), ['stopped']],
    ['the same tape, written again', pagesTape([first], { created: '97200' }), ['stopped']],
    ['a copy without labels', pagesTape([first], { labels: 'none' }), ['stopped']],
  ])('is cleared only by a reading that saw its end: %s', async (_, other, toReadAgain) => {
    expect(opened(await inRuns(...shelve(folder(), { stopped, other }))).toReadAgain).toEqual(toReadAgain);
  });
});

it.each([
  ['the next', { number: 1, last: false }],
  ['the first', { number: 2, last: true }],
])('only another volume makes up for %s of a set', async (_, place) => {
  const volume = pagesTape([first], { volume: place, serial: 'TEST01' });
  for (const other of [pagesTape([first], { labels: 'none' }), pagesTape([first, second])]) {
    expect(opened(await inRuns(shelve(folder(), { volume, other }))).toReadAgain).toEqual(['volume']);
  }
});

it('what lies beside the files of a result is not passed over', async () => {
  const result = join(folder(), 'result');
  await convert(shelve(folder(), { a: pagesTape([first]) }), result);
  shelve(result, { 'scan.pdf': '%PDF-1.4\n', 'tapes/b': pagesTape([second]) });
  const out = await inRuns(result);
  expect([opened(out).ids, statesOf(out)]).toEqual([['EP9000001A1', 'EP9000002A1'], { 'scan.pdf': 'open' }]);
});

describe('a shelf in one archive', () => {
  const whole = pagesTape([second, third], { serial: 'SH0002' });

  it('is as many media as it has tapes, discs and weeks, each known by its own checksum', async () => {
    const members = {
      'a.aws': pagesTape([first], { serial: 'SH0001' }),
      'b.aws': whole.subarray(0, whole.length - 900),
      'disc.iso': writeIso({ 'WEEK.SGM': ebd({ number: '0700002' }) }),
      'week.sgm': ebd({}),
      'note.txt': 'Two tapes.',
      'README.md': 'Read me.',
    };
    const [zip, again, loose] = shelve(folder(), { 's.zip': await zipOf(members), again: whole, a: members['a.aws'] });
    const out = await inRuns(zip);
    const names = () => opened(out).manifest.inputs.map(({ name }) => name);
    expect(names()).toEqual(['s.zip/a.aws', 's.zip/b.aws', 's.zip/disc.iso', 's.zip/week.sgm']);
    expect([opened(out).toReadAgain, statesOf(out)]).toEqual([
      ['s.zip/b.aws'],
      { 's.zip/note.txt': 'note', 's.zip/README.md': 'note' },
    ]);
    await collect([again, loose], out);
    expect([names().length, opened(out).complete]).toEqual([5, true]);
    expect(treeOf(await inRuns(loose, again, zip))).toEqual(treeOf(out));

    await decide(out, { action: 'remove', target: 's.zip', reason: 'Wrong shelf', by: 'Ada' });
    expect([names(), statesOf(out)]).toEqual([['a', 'again'], {}]);
  });

  it('is open where a tape in it is empty', async () => {
    const out = await inRuns(shelve(folder(), { 's.zip': await zipOf({ 'a.aws': whole, 'b.aws': '', '.keep': '' }) }));
    expect(statesOf(out)).toEqual({ 's.zip/b.aws': 'open' });
  });

  it('does no harm by a note beside a single tape', async () => {
    const out = await inRuns(shelve(folder(), { 's.zip': await zipOf({ tape: whole, 'note.txt': 'One tape.' }) }));
    expect([opened(out).complete, statesOf(out)]).toEqual([true, { 's.zip/note.txt': 'note' }]);
  });
});

describe('texts and their images are joined whenever both are in', () => {
  const sheet = (grant: number) => `US0699900${grant}-20020101-D00001.TIF`;
  const imagesIn = (out: string) => opened(out).records.map(({ files }) => files.length - 1);

  it('as archives, in any order', async () => {
    const [a, b, images] = shelve(folder(), {
      'a.zip': await zipOf({ 'a.xml': inventedGrant(0, 1) }),
      'b.xml': inventedGrant(1, 1),
      'images.zip': await zipOf({ [sheet(1)]: TIFF, [sheet(2)]: TIFF }),
    });
    const out = await inRuns([a, b, images]);
    expect([imagesIn(out), opened(out).verdict]).toEqual([[1, 1], { ready: true, open: [], reservations: [] }]);
    for (const runs of [
      [images, b, a],
      [a, images, b],
      [b, a, images],
    ])
      expect(treeOf(await inRuns(...runs))).toEqual(treeOf(out));
  });

  it('as a folder of images, whose tags may name a document too', async () => {
    const TIFF = tiffFor(inventedImage(7).data, frameFor(inventedImage(7)));
    const shelf = folder();
    const [text] = shelve(shelf, {
      'week.xml': inventedGrant(0, 2),
      [`images/${sheet(1)}`]: TIFF,
      [`images/${sheet(1).replace('1.TIF', '2.TIF')}`]: TIFF,
    });
    for (const out of [await inRuns(text, join(shelf, 'images')), await inRuns(join(shelf, 'images'), text)])
      expect([imagesIn(out), opened(out).complete]).toEqual([[2], true]);
  });
});

it('sets that are labelled alike are not joined, until a person converts one by itself', async () => {
  const [[a1, a2], [b1, b2]] = [0, 1].map((index) => {
    const records = st33Records(inventedFacsimile(index, 3), { maxData: 100 });
    return [records.slice(0, 2), records.slice(2)].map((part, at) =>
      writeTape(part, { volume: { number: at + 1, last: at === 1 } }),
    );
  });
  const paths = shelve(folder(), { a1, b2, b1, a2 });
  const out = await inRuns(...paths);
  expect(treeOf(out)).toEqual(treeOf(await inRuns(paths)));
  expect(opened(out).toReadAgain).toHaveLength(4);
  const result = join(folder(), 'result');
  await convert([paths[0], paths[3]], result);
  for (const inputs of [result, paths]) {
    await collect(inputs, out);
    expect([opened(out).complete, opened(out).manifest.counts.images]).toEqual([true, 6]);
  }
});

it('weeks are missing only from a weekly series', async () => {
  const weeksMissing = async (...dates: string[]) => {
    const weeks = Object.fromEntries(dates.map((date, at) => [date, ebd({ date, status: at > 0 ? 'R' : 'N' })]));
    return opened(await inRuns(shelve(folder(), weeks))).manifest.collection.missingWeeks.map(({ count }) => count);
  };
  expect(await weeksMissing('19960703', '19960710', '19960814', '20250101')).toEqual([4]);
  expect(await weeksMissing('19960703', '19960807')).toEqual([]);
  expect(await weeksMissing('19960703', '19960710', '19960821', '19961002', '19961113')).toEqual([]);
});

it('many ranges give the same bytes, however they came and whatever was removed', async () => {
  const week = (numbers: number[], more = {}) =>
    numbers.map((n) => ebd({ number: `${7_000_000 + n}`, ...more })).join('');
  const upTo = (count: number, step: number, from = 0) => Array.from({ length: count }, (_, at) => from + step * at);
  const [even, odd, change, tape, wrong] = shelve(folder(), {
    even: week(upTo(200, 2)),
    odd: week(upTo(100, 2, 201)),
    change: week([2, 398], { date: '19960710', status: 'R', owner: 'Second Works' }),
    tape: pagesTape([spoilt(first, 1)]),
    wrong: week(upTo(250, 2, 1001)) + week(upTo(50, 2, 1)),
  });
  const atOnce = await inRuns([even, odd, change, tape]);
  const inTurn = await inRuns(tape, wrong, odd, even, change);
  expect(JSON.parse(opened(inTurn).read('ranges.json')).ranges.length).toBeGreaterThan(3);
  await decide(inTurn, { action: 'remove', target: 'wrong', reason: 'Wrong week', by: 'Ada' });
  expect({ ...treeOf(inTurn), 'manifest.json': '' }).toEqual({ ...treeOf(atOnce), 'manifest.json': '' });
  expect(opened(inTurn).authority()).toBe(await built([inTurn]));
});
