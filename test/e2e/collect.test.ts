import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { shell } from '../support/checkout.ts';
import { ebd, facsimiles, opened, pagesTape, shelve, spoilt, treeOf } from '../support/collections.ts';
import { unreel } from '../support/commands.ts';
import { ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MAIN } from '../support/service.ts';

const folder = scratchFolders();
const fresh = () => join(folder(), 'out');
const [first, second] = facsimiles(2);

it("the manual's walk-through works as typed", async () => {
  const cwd = folder();
  symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  writeFileSync(join(cwd, 'node_modules/.bin/unreel'), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`, {
    mode: 0o755,
  });
  const blocks = [...readFileSync(join(ROOT, 'docs/collections.md'), 'utf8').matchAll(/```sh\n(.*?)```/gs)];
  const printed = await shell(blocks.map(([, block]) => block).join('\n'), cwd);
  expect(printed).toMatch(
    /Read again:\n {2}tape-1\.aws.*exit status 3.*other\.aws: passed over.*tape-1\.aws: already in.*3 publications from 3 media; 1 damaged/s,
  );
  expect(printed).toMatch(
    /Wrote report\.html\. Ready to sign off, with reservations\.\n {2}EP9000003A1.*worn off the tape/,
  );
  expect(printed).toMatch(/1996-01-10 +A1 +replacement +current +week\.sgm/);
  expect(opened(join(cwd, 'archive')).xml('EP9000001A1')).toMatch(/Spool Holdings.*<description/s);
  expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toMatch(/tape-1-again\.aws.*Removed.*other\.aws/s);
  expect(existsSync(join(cwd, 'bag/bagit.txt'))).toBe(true);
});

it('results, zipped or not, and other collections give what their media give', () => {
  const media = shelve(folder(), {
    a: pagesTape([spoilt(first, 1), second]),
    b: pagesTape([spoilt(first, 2)]),
    c: ebd({}),
  });
  const [shelf, direct, indirect] = [folder(), fresh(), fresh()];
  unreel(['convert', media[0], '--out', join(shelf, 'result')]);
  unreel(['convert', media[1], '--out', join(shelf, 'result.zip')]);
  unreel(['collect', media[2], '--out', join(shelf, 'collection')]);
  writeFileSync(join(shelf, 'note.txt'), 'Two tapes and a week.');
  expect(unreel(['collect', ...media, join(shelf, 'note.txt'), '--out', direct]).status).toBe(0);
  expect(unreel(['collect', shelf, '--out', indirect])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('note.txt: passed over'),
  });
  expect(treeOf(indirect)).toEqual(treeOf(direct));
});

it('a result with a changed file is refused, and the rest is added', () => {
  const [tape, week] = shelve(folder(), { tape: pagesTape([first]), week: ebd({}) });
  const [result, out] = [fresh(), fresh()];
  unreel(['convert', tape, '--out', result]);
  appendFileSync(join(result, 'documents/EP9000001A1/page0002.tif'), 'x');
  expect(unreel(['collect', result, week, '--out', out])).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('page0002.tif is changed'),
  });
  expect(opened(out).ids).toEqual(['EP0700001A1']);
  expect(unreel(['collect', week, '--out', result])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a collection'),
  });
});

it('options stay with the collection, and a changed index stops it', () => {
  const [tape, week, later] = shelve(folder(), {
    tape: pagesTape([first]),
    week: ebd({}),
    later: ebd({ number: '0700002' }),
  });
  const out = fresh();
  unreel(['collect', tape, '--biblio', 'ice', '--out', out]);
  expect(unreel(['collect', week, '--biblio', 'sdobi', '--out', out]).status).toBe(2);
  expect(unreel(['collect', week, tape, '--pdf', '--out', out]).status).toBe(0);
  const held = opened(out);
  expect(held.xml('EP0700001A1')).toContain('<bibliographic-data');
  expect([held.history.length, 'EP9000001A1.pdf' in held.files('EP9000001A1')]).toEqual([2, true]);

  writeFileSync(join(out, 'history.ndjson'), held.read('history.ndjson').replace('First', 'Other'));
  expect(unreel(['collect', later, '--out', out])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('was changed'),
  });
});

it('a collection of format 1 verifies, and is added to', () => {
  const out = fresh();
  cpSync(join(ROOT, 'test/fixtures/collection-1'), out, { recursive: true });
  expect(unreel(['verify', out]).status).toBe(0);
  expect(opened(out).toReadAgain).toEqual(['bad.aws']);
  const more = shelve(folder(), {
    tape: pagesTape([first, second]),
    week: ebd({ date: '19960724', status: 'R', owner: 'Third Works' }),
  });
  expect(unreel(['collect', ...more, '--out', out]).status).toBe(0);
  expect(opened(out).xml('EP0700001A1')).toMatch(/Third Works.*Bees climb it/s);
});

it('takes a result of 1.0.0', () => {
  const out = fresh();
  expect(unreel(['collect', join(ROOT, 'test/fixtures/1.0.0/result'), '--out', out]).status).toBe(3);
  expect(opened(out).manifest.counts).toMatchObject({ documents: 3, damaged: 1 });
});

it('goes on to the end when its output is read no more', async () => {
  const out = fresh();
  const media = shelve(folder(), { a: pagesTape([first]), b: pagesTape([second]) });
  await shell(`"${process.execPath}" "${MAIN}" collect "${media.join('" "')}" --out "${out}" | true`, folder());
  expect(opened(out).ids).toHaveLength(2);
});

it('remove asks first, and a decision can be listed and withdrawn', () => {
  const out = fresh();
  unreel(['collect', ...shelve(folder(), { bad: pagesTape([spoilt(first, 1)]), wrong: ebd({}) }), '--out', out]);
  const signed = ['--reason', 'It is so', '--by', 'Ada'];
  const remove = (input: string) =>
    spawnSync(process.execPath, [MAIN, 'remove', out, 'wrong', ...signed], { input, encoding: 'utf8' });
  expect(remove('')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('1 publication is on no other medium'),
  });
  expect(opened(out).ids).toHaveLength(2);
  expect([remove('y\n').status, opened(out).ids]).toEqual([0, ['EP9000001A1']]);

  expect(unreel(['accept', out, 'bad', ...signed]).stdout).toContain('Ready to sign off, with reservations.');
  const [, { id }] = JSON.parse(unreel(['decisions', out, '--json']).stdout);
  expect(unreel(['withdraw', out, id, ...signed]).stdout).toContain('Not ready to sign off.');
});
