import { strictEqual } from 'node:assert';
import { type SpawnOptions, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { MAIN } from '../support/service.ts';

/**
 * Makes a process copy its status and CPU time to descriptor 3 as it ends. Its threads load this too, and do nothing.
 * `resourceUsage().maxRSS` is no use here: it starts from the size of the parent that forked it.
 */
const REPORT_STATUS = `data:text/javascript,import{readFileSync,writeSync}from'node:fs';
import{isMainThread}from'node:worker_threads';
if(isMainThread)process.on('exit',()=>writeSync(3,readFileSync('/proc/self/status')+JSON.stringify(process.cpuUsage())))`;

const peakMbIn = (status: string) => Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024;

/** Flushes the disk's pending writes, which would otherwise slow down the next run. */
export const settle = () => spawnSync('sync');

export async function seconds(work: () => unknown, settled = true) {
  if (settled) settle();
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export const command = (program: string, args: string[], options: SpawnOptions = {}) =>
  seconds(async () =>
    strictEqual((await once(spawn(program, args, { stdio: 'ignore', ...options }), 'close'))[0], 0, program),
  );

/** Runs the real command. */
export async function unreel(args: string[], status = 0) {
  let [output, atExit] = ['', ''];
  const took = await seconds(async () => {
    const child = spawn(process.execPath, ['--import', REPORT_STATUS, MAIN, ...args], {
      stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
    });
    const closed = once(child, 'close');
    [output, atExit] = await Promise.all([text(child.stdout as Readable), text(child.stdio[3] as Readable)]);
    strictEqual((await closed)[0], status, `the exit status of unreel ${args.join(' ')}`);
  });
  const { user, system } = JSON.parse(atExit.slice(atExit.lastIndexOf('{')));
  return { seconds: took, cpuSeconds: (user + system) / 1e6, peakMb: peakMbIn(atExit), output };
}

/** The peak resident memory of a running process. */
export const peakMbOf = (pid: number) => peakMbIn(readFileSync(`/proc/${pid}/status`, 'utf8'));

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

const ROUNDS = 5;

/** The median time of each contender. They run in turns, so that a slow period of the machine affects all of them. */
export async function inTurns<Name extends string>(contenders: Record<Name, (round: number) => Promise<number>>) {
  const names = Object.keys(contenders) as Name[];
  const rounds: number[][] = names.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, name] of names.entries()) rounds[index].push(await contenders[name](round));
  }
  return Object.fromEntries(names.map((name, index) => [name, percentile(rounds[index], 0.5)])) as Record<Name, number>;
}

/** Prints a row of the table. `met` is left out where there is no target. */
export function report(work: string, measured: string, target = '', met?: boolean) {
  console.log(`| ${work} | ${measured} | ${target}${met === false ? ' **missed**' : ''} |`);
}

export const inSeconds = (value: number) => `${value.toFixed(2)} s`;
export const inMs = (seconds: number) => `${Math.round(seconds * 1000)} ms`;
export const inMb = (value: number) => `${Math.round(value)} MB`;
export const times = (value: number) => `${value.toFixed(2)}×`;
