// Real processes, stopped and killed while they work on one collection.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, it } from 'vitest';
import { WORK_FOLDER } from '../../libs/collection/format.ts';
import { ebd, opened, shelve, treeOf } from '../support/collections.ts';
import { unreel } from '../support/commands.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MAIN, until } from '../support/service.ts';

const folder = scratchFolders();
const WEEKS = ['19960703', '19960710', '19960717', '19960724', '19960731', '19960807'];
let weeks: string[];
/** A collection of the first week, and the files of one of all weeks. */
let started: string;
let finished: Record<string, string>;

beforeAll(() => {
  const week = (date: string, at: number) =>
    Array.from({ length: 40 }, (_, n) =>
      ebd({
        number: `${7_000_000 + 10 * at + n}`,
        date,
        status: at > 0 && n < 30 ? 'R' : 'N',
        body: at === 0 ? '<SDOAB LA=E><P>Text</SDOAB>' : '',
      }),
    ).join('');
  weeks = shelve(folder(), Object.fromEntries(WEEKS.map((date, at) => [`${date}.sgm`, week(date, at)])));
  const all = folder();
  started = folder();
  expect([
    unreel(['collect', weeks[0], '--out', started]).status,
    unreel(['collect', ...weeks, '--out', all]).status,
  ]).toEqual([0, 0]);
  finished = treeOf(all);
});

function start(inputs: string[], out: string, nodeArguments: string[] = []) {
  const child = spawn(process.execPath, [...nodeArguments, MAIN, 'collect', ...inputs, '--out', out]);
  const ended = Promise.all([once(child, 'close'), text(child.stderr)]).then(([[status, signal], said]) => ({
    status,
    signal,
    said,
  }));
  return { child, ended };
}

const inWorkFolder = (out: string) => readdirSync(join(out, WORK_FOLDER), { recursive: true }).map(String);

function copyOfStarted() {
  const out = folder();
  cpSync(started, out, { recursive: true });
  return out;
}

/** Saves the seconds for which the lock of a killed run holds up the next. */
function ageLock(out: string) {
  const lock = join(out, WORK_FOLDER, 'lock');
  if (existsSync(lock)) utimesSync(lock, 1, 1);
}

function expectToGoOn(out: string) {
  ageLock(out);
  const again = unreel(['collect', ...weeks, '--out', out]);
  expect([again.status, again.stderr]).toEqual([0, '']);
  expect(treeOf(out)).toEqual(finished);
  expect(existsSync(join(out, WORK_FOLDER))).toBe(false);
  return again.stdout;
}

/** Has the process send itself a signal just before the nth call of a function of `fs`. */
const signalAt = (name: string, count: number, signal: string) => [
  '--import',
  `data:text/javascript,import fs from'node:fs';import{syncBuiltinESMExports}from'node:module';
  const real=fs.${name};let calls=0;
  fs.${name}=(...all)=>{if(++calls===${count})process.kill(process.pid,'${signal}');return real(...all)};
  syncBuiltinESMExports()`,
];

it.each(['SIGINT', 'SIGKILL'])(
  '%s between media leaves it sound, and what was converted is not converted again',
  async (signal) => {
    const out = copyOfStarted();
    // It waits for standard input, having done the second and third week.
    const { child, ended } = start([...weeks.slice(1, 3), '-'], out);
    let printed = '';
    while (!printed.includes(`${WEEKS[2]}.sgm: added`)) printed += (await once(child.stdout, 'data'))[0];
    child.kill(signal);
    expect(await ended).toMatchObject(
      signal === 'SIGINT' ? { status: 130, said: expect.stringContaining('again') } : { signal },
    );
    opened(out);
    expect(expectToGoOn(out).match(/already in/g)).toHaveLength(3);
  },
);

it.each([
  ['while converting', 'writeFileSync', 60, false],
  ['while merging', 'linkSync', 5, false],
  ['before the first file moves', 'renameSync', 2, true],
  ['while files move', 'renameSync', 45, true],
])('kill -9 %s is made good by the next run', async (_, name, count, isMoving) => {
  const out = copyOfStarted();
  expect(await start(weeks, out, signalAt(name, count, 'SIGKILL')).ended).toMatchObject({ signal: 'SIGKILL' });
  expect(inWorkFolder(out).some((path) => path.endsWith('/journal'))).toBe(isMoving);
  ageLock(out);
  if (isMoving) await start(weeks, out, signalAt('renameSync', 60, 'SIGKILL')).ended;
  else opened(out);
  expectToGoOn(out);
});

it('Ctrl-C while files move lets them arrive', async () => {
  const out = copyOfStarted();
  await start(weeks, out, signalAt('renameSync', 45, 'SIGINT')).ended;
  expect(opened(out).manifest.inputs.length).toBeGreaterThan(1);
  expectToGoOn(out);
});

it('kill -9 as it starts a collection leaves a folder that the next run takes', async () => {
  const out = folder();
  expect(await start(weeks, out, signalAt('renameSync', 3, 'SIGKILL')).ended).toMatchObject({ signal: 'SIGKILL' });
  expectToGoOn(out);
});

it('runs that start at once take turns, and lose nothing', async () => {
  const out = join(folder(), 'new');
  const runs = [weeks.slice(0, 3), weeks.slice(2, 5), weeks.slice(4)].map((inputs) => start(inputs, out).ended);
  expect((await Promise.all(runs)).map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(treeOf(out)).toEqual(finished);
});

it('a run waits for one that is at work, and says so', async () => {
  const out = copyOfStarted();
  const first = start([weeks[1], '-'], out);
  await once(first.child.stdout, 'data');
  const second = spawn(process.execPath, [MAIN, 'collect', ...weeks, '--out', out]);
  const closed = once(second, 'close');
  expect(String((await once(second.stderr, 'data'))[0])).toContain('Waiting');
  expect(inWorkFolder(out).filter((path) => /staged\/[^/]*$/.test(path)).length).toBeLessThan(2);
  first.child.kill('SIGKILL');
  expect((await closed)[0]).toBe(0);
  expect(treeOf(out)).toEqual(finished);
});

it.skipIf(process.platform !== 'linux').each([
  ['while merging', 'linkSync', 5],
  ['just before its commit', 'renameSync', 1],
  ['while files move', 'renameSync', 45],
])('a run that is suspended %s, and wakes after another has merged, changes nothing', async (_, name, count) => {
  const out = copyOfStarted();
  const { child, ended } = start(weeks.slice(0, 4), out, signalAt(name, count, 'SIGSTOP'));
  await until(() => /^\S+ \(.*\) T/.test(readFileSync(`/proc/${child.pid}/stat`, 'utf8')));
  expectToGoOn(out);
  child.kill('SIGCONT');
  expect(await ended).toMatchObject({ status: 1, said: expect.stringContaining('Another run has taken over') });
  expect(treeOf(out)).toEqual(finished);
});
