import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pino } from 'pino';
import { expect, it, onTestFinished, vi } from 'vitest';
import { resolveOptions } from '../../libs/convert/options.ts';
import type { JobRecord } from '../../libs/jobs/records.ts';
import { appendSegments } from '../../libs/jobs/segments.ts';
import { openStore } from '../../libs/jobs/store/open.ts';
import { ROOT } from '../../test/support/needs.ts';
import { scratchFolders } from '../../test/support/scratch.ts';
import { Threads } from './threads.ts';

const scratch = scratchFolders();

it('starts a thread for the first step, keeps it for the next, and ends it after a minute without work', async () => {
  const address = { folder: scratch() };
  const tape = readFileSync(`${ROOT}/examples/sample.aws`);
  const bytes = await appendSegments(await openStore(address), 'tape', 0, Readable.from([tape]));
  const job = { id: 'job', inputs: [{ name: 'sample.aws', bytes, upload: 'tape' }], options: resolveOptions() };

  const started: NodeJS.EventEmitter[] = [];
  const note = (thread: NodeJS.EventEmitter) => started.push(thread);
  process.on('worker', note);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const threads = new Threads(2, address, pino({ enabled: false }));
  onTestFinished(async () => {
    vi.useRealTimers();
    process.off('worker', note);
    await threads.close();
  });
  const plan = async () =>
    (await threads.run(job as JobRecord, { kind: 'plan', partBytes: bytes }, new AbortController().signal)).result;

  const first = await plan();
  expect(first.parts).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(59_000);
  await plan();
  expect(started).toHaveLength(1);

  await Promise.all([once(started[0], 'exit'), vi.advanceTimersByTimeAsync(60_000)]);
  expect(await plan()).toEqual(first);
  expect(started).toHaveLength(2);
});
