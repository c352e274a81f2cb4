import { readdirSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ebd, facsimiles, opened, pagesTape, shelve, spoilt, treeOf } from '../../../test/support/collections.ts';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedFacsimile, inventedGrant } from '../../../test/support/invented.ts';
import { st33Records } from '../../../test/support/record-writer.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { convert } from '../../convert/convert.ts';
import { filesInFolder } from '../results.ts';
import { verify } from '../verify/verify.ts';
import { collect } from './collect.ts';

const folder = scratchFolders();
const fresh = () => join(folder(), 'out');
const [first, second] = facsimiles(2);
const TIFF = Buffer.from(
  (await converted(pagesTape([first]))).documents('EP9000001A1')['documents/EP9000001A1/page0001.tif'],
  'latin1',
);

async function inRuns(...runs: (string | string[])[]) {
  const out = fresh();
  for (const inputs of runs) await collect(inputs, out);
  return out;
}

describe('a text and the images that it names are one medium', () => {
  const sheet = (grant: number, at: number) => `US0699900${grant}-20020101-D0000${at}.TIF`;
  const imagesOf = (out: string, id: string) => Object.keys(opened(out).files(id)).length - 1;
  const namesOf = (out: string) => opened(out).manifest.inputs.map(({ name }) => name);

  it('in folders side by side, and the rest of the shelf is not', async () => {
    const shelf = folder();
    shelve(shelf, {
      'one/text/week.xml': inventedGrant(0, 2),
      [`one/images/a/${sheet(1, 1)}`]: TIFF,
      [`one/images/b/${sheet(1, 2)}`]: TIFF,
      'one/tape': pagesTape([second]),
      'two/week.xml': inventedGrant(1, 1),
      'two/other.sgm': ebd({}),
      [`two/images/${sheet(2, 1)}`]: TIFF,
    });
    const out = await inRuns(shelf, shelf);
    expect(namesOf(out)).toEqual(['one', 'one/tape', 'two', 'two/other.sgm']);
    expect([imagesOf(out, 'US6999001B1'), imagesOf(out, 'US6999002B1'), opened(out).ids.length]).toEqual([2, 1, 4]);
  });

  it('when they are given one by one', async () => {
    const out = await inRuns(shelve(folder(), { [sheet(1, 1)]: TIFF, 'week.xml': inventedGrant(0, 1) }));
    expect([namesOf(out), imagesOf(out, 'US6999001B1')]).toEqual([['week.xml'], 1]);
  });
});

it('tapes stay media of their own, however many scans lie beside them', async () => {
  const shelf = folder();
  shelve(shelf, { a: pagesTape([first]), 'a.tif': TIFF, b: pagesTape([second]), 'b.tif': TIFF });
  const labelled = opened(await inRuns(shelf)).manifest.inputs.filter(({ label }) => label);
  expect(labelled.map(({ name }) => name)).toEqual(['a', 'b']);
});

describe('the same bytes under two names', () => {
  it('keep the shorter, in any order, as media and as results', async () => {
    const tape = pagesTape([spoilt(first, 1), second]);
    const [own, copy] = shelve(folder(), { tape, 'a copy': tape });
    const result = fresh();
    await convert(own, result);
    const expected = treeOf(await inRuns(own));
    for (const runs of [[own, copy], [copy, own], [[copy, own]], [copy, result]])
      expect(treeOf(await inRuns(...runs))).toEqual(expected);
  });

  it('and so do volumes', async () => {
    const records = st33Records(inventedFacsimile(0, 3), { maxData: 100 });
    const [one, two] = [records.slice(0, 2), records.slice(2)].map((part, at) =>
      writeTape(part, { volume: { number: at + 1, last: at === 1 } }),
    );
    const [own, copy, last] = shelve(folder(), { one, 'a copy': one, two });
    const expected = treeOf(await inRuns([own, last]));
    for (const runs of [
      [[copy, last, own]],
      [copy, own, last],
      [
        [copy, last],
        [own, last],
      ],
    ])
      expect(treeOf(await inRuns(...runs))).toEqual(expected);
    // The copy that waits for the other volume is no unfinished run.
    expect(await verify(filesInFolder(await inRuns(own)))).toMatchObject({ intact: true, unfinished: false });
  });
});

it('what was converted before the machine started is not believed', async () => {
  const [out, stop] = [fresh(), new AbortController()];
  const media = shelve(folder(), { a: pagesTape([first]), b: pagesTape([second]) });
  await expect(collect(media, out, { signal: stop.signal, onInput: () => stop.abort() })).rejects.toThrow();
  const ready = readdirSync(out, { recursive: true }).find((path) => /staged.*ready/.test(String(path)));
  const staged = join(out, dirname(String(ready)));
  shelve(staged, { 'documents/EP9000001A1/page0001.tif': '' });
  utimesSync(join(out, String(ready)), 1, 1);
  await collect(media, out);
  expect(opened(out).ids).toHaveLength(2);
});

it('every one of many extras is listed, and so verified', async () => {
  const [shelf, out] = [folder(), fresh()];
  const notes = Array.from({ length: 1003 }, (_, at) => [`${at}.log`, 'Read.']);
  shelve(shelf, { week: ebd({}), ...Object.fromEntries(notes) });
  const { extras } = await convert(shelf, out);
  shelve(out, { [extras[1002].path]: 'Lost.' });
  expect((await verify(filesInFolder(out))).counts).toMatchObject({ changed: 1, unchecked: 0 });
});
