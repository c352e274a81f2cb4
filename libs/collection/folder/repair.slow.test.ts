import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ebd, facsimiles, opened, pagesTape, shelve, treeOf } from '../../../test/support/collections.ts';
import { ROOT } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { VERSION } from '../../model/version.ts';
import { reportOn } from '../report/report.ts';
import { filesInFolder } from '../results.ts';
import { verdictOf } from '../verdict/verdict.ts';
import { verify } from '../verify/verify.ts';
import { collect } from './collect.ts';
import { decide } from './decide.ts';

const folder = scratchFolders();
const [first] = facsimiles(1);
const XML = 'documents/EP0700001A1/EP0700001A1.xml';
const MEDIA = {
  week: ebd({ body: '<SDOAB LA=E><P>Bees climb it.</SDOAB>' }),
  change: ebd({ date: '19960710', status: 'R', owner: 'Second Works' }),
  tape: pagesTape([first]),
  again: pagesTape([first], { container: 'simh' }),
};

async function collected(...inputs: string[]) {
  const out = join(folder(), 'out');
  await collect(inputs, out);
  return out;
}
const edit = (path: string, from: string, to: string) =>
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

it.each([
  ['changed', (path: string) => edit(path, 'Bees', 'Ants')],
  ['missing', (path: string) => rmSync(path)],
])('a stored text that is %s goes into no new file, stops no merge, and is restored by its medium', async (_, harm) => {
  const [week, change, tape] = shelve(folder(), MEDIA);
  const out = await collected(week);
  harm(join(out, XML));
  const manifest = await collect([change, tape], out);
  expect(readFileSync(join(out, XML), 'utf8')).not.toContain('Ants');
  expect(manifest.inputs.filter(({ action }) => action !== 'none')).toMatchObject([
    { name: 'week', wanting: { lost: 1 } },
  ]);
  expect((await verify(filesInFolder(out))).intact).toBe(false);

  const notices = [];
  await collect([week, change], out, { onInput: (notice) => notices.push(notice) });
  expect(notices).toMatchObject([
    { outcome: 'added', reason: expect.stringContaining('restored') },
    { outcome: 'already in' },
  ]);
  expect(treeOf(out)).toEqual(treeOf(await collected(week, change, tape)));
});

it('a page is restored by another reading that has it, or by a copy of the collection', async () => {
  const [, , tape, again] = shelve(folder(), MEDIA);
  const [out, page] = [await collected(tape), 'documents/EP9000001A1/page0002.tif'];
  const backup = await collected(tape, again);
  rmSync(join(out, page));
  await collect(again, out);
  expect(treeOf(out)).toEqual(treeOf(backup));
  writeFileSync(join(out, page), 'rot');
  await collect(backup, out);
  expect(treeOf(out)).toEqual(treeOf(backup));
});

describe('with no input', () => {
  it('whatever was derived is restored', async () => {
    const out = await collected(...shelve(folder(), MEDIA).slice(0, 3));
    const before = treeOf(out);
    for (const path of [XML, 'documents.ndjson', 'ranges.json', opened(out).manifest.authority[0]]) {
      writeFileSync(join(out, path), 'rot');
      await collect([], out);
      expect(treeOf(out), path).toEqual(before);
    }
  });

  it('a file that only its medium has is named, until it is put back', async () => {
    const [out, page] = [await collected(shelve(folder(), MEDIA)[2]), 'documents/EP9000001A1/page0002.tif'];
    const [before, bytes] = [treeOf(out), readFileSync(join(out, page))];
    writeFileSync(join(out, page), Buffer.from(bytes).fill(1, 500, 501));
    expect(verdictOf(await collect([], out)).open).toEqual(['1 medium is to be read again.']);
    writeFileSync(join(out, page), bytes);
    await collect([], out);
    expect(treeOf(out)).toEqual(before);
  });
});

it.each(['tape', 'EP9000001A1'])(
  'a file that nothing can restore may be accepted, but not the next: %s',
  async (target) => {
    const out = await collected(shelve(folder(), MEDIA)[2]);
    const lose = async (page: number) => {
      rmSync(join(out, `documents/EP9000001A1/page000${page}.tif`));
      await collect([], out);
    };
    async function reported() {
      const problems = [];
      const verification = await verify(filesInFolder(out), { onProblems: (found) => void problems.push(...found) });
      return (await reportOn(filesInFolder(out), { name: 'out', verification: { ...verification, problems } })).verdict;
    }
    await lose(1);
    await decide(out, { action: 'accept', target, reason: 'The tape is gone', by: 'Ada' });
    expect(await reported()).toEqual({
      ready: true,
      open: [],
      reservations: [expect.stringContaining('The tape is gone')],
    });
    await lose(2);
    expect((await reported()).ready).toBe(false);
  },
);

it('a changed manifest is refused, since it holds the decisions', async () => {
  const [week, change] = shelve(folder(), MEDIA);
  const out = await collected(week);
  edit(join(out, 'manifest.json'), '"week"', '"other"');
  await expect(collect(change, out)).rejects.toThrow('manifest.json was changed');
});

describe('a collection of 1.1.0', () => {
  function copied() {
    const out = join(folder(), 'out');
    cpSync(join(ROOT, 'test/fixtures/collection-1'), out, { recursive: true });
    return out;
  }
  const readingsOf = ({ history }) =>
    history.map(({ medium, files }) => [medium, ...files.map(({ sha256 }) => sha256)].join()).sort();

  it('is derived again, and keeps every reading', async () => {
    const out = copied();
    const before = opened(out);
    await collect([], out);
    const after = opened(out);
    expect([after.ids, after.toReadAgain, readingsOf(after)]).toEqual([
      before.ids,
      before.toReadAgain,
      readingsOf(before),
    ]);
    expect(after.manifest.collection.version).toBe(2);
    expect(new Set(after.manifest.inputs.map(({ convertedBy }) => convertedBy))).toEqual(
      new Set([before.manifest.unreelVersion]),
    );
  });

  it('has a medium converted again when it is given again', async () => {
    const out = copied();
    const { inputs } = await collect(shelve(folder(), { week: MEDIA.week }), out);
    const again = inputs.filter(({ convertedBy }) => convertedBy === VERSION);
    expect([inputs.length, again.length]).toEqual([opened(copied()).manifest.inputs.length, 1]);
  });
});
