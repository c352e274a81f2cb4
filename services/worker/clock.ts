// How long a job has run: the time during which at least one of its steps was on a thread. Time in the queue, outages
// and downtime do not count. If two steps end at the same moment, one may go uncounted.
import { JOB } from '../../libs/jobs/layout.ts';
import { encodeRecord, readRecord } from '../../libs/jobs/records.ts';
import type { Store } from '../../libs/jobs/store/store.ts';

interface Clock {
  ranMs: number;
  /** The end of the last step counted, in milliseconds since the epoch. */
  until: number;
}

export const readClock = async (store: Store, id: string): Promise<Clock> =>
  (await readRecord<Clock>(store, JOB.clock(id))) ?? { ranMs: 0, until: 0 };

export async function addToClock(store: Store, id: string, from: number, until: number): Promise<void> {
  const clock = await readClock(store, id);
  const uncounted = until - Math.max(from, clock.until);
  if (uncounted > 0) await store.write(JOB.clock(id), encodeRecord({ ranMs: clock.ranMs + uncounted, until }));
}
