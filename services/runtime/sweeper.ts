import { setTimeout as sleep } from 'node:timers/promises';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { sweep } from '../../libs/jobs/sweep.ts';
import type { Settings } from '../common/settings.ts';

const DAY_MS = 86_400_000;
/** The queue may come back empty, so it is looked at again soon after an outage. */
const OUTAGE_MS = 1000;

/** Sweeps now and then at intervals. It is also where an outage is logged, once. */
export function startSweeper(context: JobsContext, settings: Settings): { close(): Promise<void> } {
  const { journal, queue, log } = context;
  const retentionMs = settings.retentionDays && settings.retentionDays * DAY_MS;
  const everyMs = Math.max(OUTAGE_MS, Math.min(settings.recoverySeconds * 1000, retentionMs ?? DAY_MS));
  const stop = new AbortController();

  async function loop(): Promise<void> {
    for (let failing = false; !stop.signal.aborted; ) {
      try {
        await Promise.all([journal.store.check(), queue.depth()]);
        await sweep(context, retentionMs);
        if (failing) log.info('The queue and the store answer again');
        failing = false;
      } catch (err) {
        if (!failing && !stop.signal.aborted) log.error({ err }, 'The queue or the store is unavailable');
        failing = true;
      }
      await sleep(failing ? OUTAGE_MS : everyMs, null, { signal: stop.signal }).catch(() => {});
    }
  }
  loop();
  // A sweep may be cut short anywhere, so nothing waits for it.
  return { close: async () => stop.abort() };
}
