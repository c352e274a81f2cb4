import { setTimeout as sleep } from 'node:timers/promises';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { hasCode } from '../../libs/jobs/store/store.ts';
import { sweep } from '../../libs/jobs/sweep.ts';
import type { Settings } from '../common/settings.ts';

const DAY_MS = 86_400_000;
/** How often to check during an outage. The queue may come back empty, and must then be refilled promptly. */
const OUTAGE_MS = 1000;

/** The message of the root cause, such as that a password or a certificate is wrong. */
function reasonOf(error: unknown): string {
  const { cause, name, message, code } = error as NodeJS.ErrnoException;
  if (cause instanceof Error && !hasCode(error, 'invalid-setting')) return reasonOf(cause);
  return `${code ?? name}: ${message}`;
}

/** Sweeps at intervals, unless another process holds the lease. Also logs outages, once for each reason. */
export function startSweeper(context: JobsContext, settings: Settings): { close(): Promise<void> } {
  const { journal, queue, log } = context;
  const retentionMs = settings.retentionDays && settings.retentionDays * DAY_MS;
  const everyMs = Math.max(OUTAGE_MS, Math.min(settings.recoverySeconds * 1000, retentionMs ?? DAY_MS));
  const stop = new AbortController();

  // Processes with different settings take different leases, because they expire different things.
  const lease = (): Promise<boolean> => queue.lease(`sweep-${everyMs}-${retentionMs ?? 'keep'}`, 1.5 * everyMs);

  async function sweepInTurn(): Promise<void> {
    if (!(await lease())) return;
    const renewing = setInterval(() => lease().catch(() => {}), everyMs);
    await sweep(context, retentionMs).finally(() => clearInterval(renewing));
  }

  async function faults(): Promise<unknown[]> {
    const checks = await Promise.allSettled([journal.store.check(), queue.check()]);
    const failed = checks.flatMap((check) => (check.status === 'rejected' ? [check.reason] : []));
    if (failed.length === 0) await sweepInTurn().catch((error) => failed.push(error));
    return failed;
  }

  async function loop(): Promise<void> {
    const logged = new Set<string>();
    while (!stop.signal.aborted) {
      const found = await faults();
      if (stop.signal.aborted) return;
      for (const err of found) {
        const reason = reasonOf(err);
        if (!logged.has(reason)) log.error({ reason, err }, 'The queue or the store is unavailable');
        logged.add(reason);
      }
      if (found.length === 0 && logged.size > 0) {
        log.info('The queue and the store answer again');
        logged.clear();
      }
      await sleep(found.length > 0 ? OUTAGE_MS : everyMs, null, { signal: stop.signal }).catch(() => {});
    }
  }
  loop();
  // A sweep can safely be interrupted at any point, so closing does not wait for it.
  return { close: async () => stop.abort() };
}
