import { setMaxListeners } from 'node:events';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { COLLECTING, READING_BY_OCR, type Task } from '../../libs/jobs/queue.ts';
import type { StoreAddress } from '../../libs/jobs/store/open.ts';
import type { Metrics } from '../common/metrics.ts';
import type { Settings } from '../common/settings.ts';
import { collect, collectLatecomers } from './collecting.ts';
import { OcrTasks } from './ocr.ts';
import { Steps } from './steps.ts';
import { Tasks } from './tasks.ts';
import { Threads } from './threads.ts';

/** The share of the drain time in which steps may finish. The rest is for returning unfinished ones to the queue. */
const FINISHING_SHARE = 0.7;

export function startWorker(deps: {
  context: JobsContext;
  store: StoreAddress;
  settings: Settings;
  metrics: Metrics;
}): { close(): Promise<void> } {
  const { context, store, settings, metrics } = deps;
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const threads = new Threads(settings.workerThreads, store, context.log);
  const tasks = new Tasks(context, new Steps(context.journal, threads, metrics, stopping.signal), metrics, settings);
  const ocr = new OcrTasks(context, threads, stopping.signal);
  const run = (task: Task): Promise<void> => {
    if (task.name === READING_BY_OCR) return ocr.run(task);
    return task.name === COLLECTING ? collect(context, threads, stopping.signal, task) : tasks.run(task);
  };
  // Take one more task than there are threads, so that no thread is idle while a finished step writes to the store.
  const worker = context.queue.consume(run, threads.count + 1, settings.recoverySeconds * 1000);
  worker.on('completed', ({ name, data }) => {
    // If this fails, the next sweep does it.
    if (name === COLLECTING) collectLatecomers(context, data.jobId).catch(() => {});
    if (name === READING_BY_OCR && !data.ocrPart) ocr.queueIfRunning(data.jobId).catch(() => {});
  });
  // The sweep logs an outage once, whereas the queue reports every failed attempt to connect.
  worker.on('error', ({ message }) => context.log.debug({ reason: message }, 'Queue error'));
  worker.on('stalled', (taskId) =>
    context.log.warn({ jobId: taskId.split('_')[0] }, "Took back a silent worker's task"),
  );
  return {
    async close(): Promise<void> {
      const timer = setTimeout(() => stopping.abort(), settings.drainSeconds * 1000 * FINISHING_SHARE);
      await worker.close();
      clearTimeout(timer);
      await threads.close();
    },
  };
}
