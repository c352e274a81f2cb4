// npm run fuzz -- [--seconds 180] [--from <case>] [--injuries 1000] [target…]
// Each target runs in a process of its own, which is ended if a case takes too long or too much memory.
// The target `injuries` is the injury trial, which always runs the same cases: `--injuries` on each of its tapes.
import { fork } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { injuryTrial } from './injuries.ts';
import { runCase, TARGET_NAMES } from './targets.ts';
import { TRIAL_TAPES } from './trial-tapes.ts';

const CASE_SECONDS = 10;
const HEAP_MB = 256;
const RESIDENT_MB = 800;
/** The share of injuries that may change a document unseen. */
const MAY_PASS = 0.005;
/** The share that may harm an untouched document. In bare text, the loss of whole lines marks all of their tape block. */
const mayHarm = (tape: string) => (/^(EBD|ST\.)/.test(tape) ? 0 : 0.03);

const { values, positionals } = parseArgs({
  options: {
    seconds: { type: 'string', default: '180' },
    from: { type: 'string', default: String(randomInt(2 ** 30)) },
    injuries: { type: 'string', default: '1000' },
  },
  allowPositionals: true,
});
const from = Number(values.from);

async function runCases(target: string, tell: (progress: object, sent: () => void) => void) {
  for (let number = from, end = Date.now() + 1000 * Number(values.seconds); Date.now() < end; number++) {
    await new Promise<void>((sent) => tell({ number, peakMb: process.resourceUsage().maxRSS >> 10 }, sent));
    await runCase(target, number);
  }
  process.disconnect();
}

async function watch(target: string) {
  const execArgv = [...process.execArgv, `--max-old-space-size=${HEAP_MB}`];
  const child = fork(import.meta.filename, ['--seconds', values.seconds, '--from', values.from, target], { execArgv });
  let watchdog: NodeJS.Timeout | undefined;
  let latest = { number: from, peakMb: 0 };
  child.on('message', (progress: typeof latest) => {
    latest = progress;
    // Loading the sources is no case, and takes long on a busy machine.
    watchdog = watchdog?.refresh() ?? setTimeout(() => child.kill('SIGKILL'), 1000 * CASE_SECONDS);
    if (progress.peakMb > RESIDENT_MB) child.kill('SIGKILL');
  });
  const [status] = await once(child, 'exit');
  clearTimeout(watchdog);
  const outcome = status === 0 ? 'no fault' : `FAILED; repeat with --from ${latest.number} ${target}`;
  console.log(`${target}: ${latest.number - from + 1} cases from ${from}, at most ${latest.peakMb} MB, ${outcome}`);
  if (status !== 0) process.exitCode = 1;
}

async function runInjuries() {
  const count = Number(values.injuries);
  for (const tape of Object.keys(TRIAL_TAPES)) {
    const { passed, harmful } = await injuryTrial(tape, count);
    const failed = passed.length > count * MAY_PASS || harmful.length > count * mayHarm(tape);
    const figures = `${passed.length} of ${count} passed changed, ${harmful.length} harmed a neighbour`;
    console.log(`injuries to ${tape}: ${figures}${failed ? ', FAILED' : ''}`);
    for (const { injury, passedChanged } of passed) console.log(`  ${injury} changed ${passedChanged}`);
    for (const { injury, harmed } of harmful) console.log(`  ${injury} harmed ${harmed}`);
    if (failed) process.exitCode = 1;
  }
}

const targets = positionals.length > 0 ? positionals : [...TARGET_NAMES, 'injuries'];
if (process.send) await runCases(positionals[0], process.send.bind(process));
else for (const target of targets) await (target === 'injuries' ? runInjuries() : watch(target));
