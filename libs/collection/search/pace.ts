import { setImmediate } from 'node:timers/promises';

/** A request takes about a dozen turns of the event loop, and may have to wait this long at each. */
const SLICE_MS = 1;

/** Gives a function for a long loop to await at every step. It lets other work run once a slice of time is used. */
export function pacer(): () => Promise<void> | undefined {
  let due = performance.now() + SLICE_MS;
  const giveWay = async (): Promise<void> => {
    await setImmediate();
    due = performance.now() + SLICE_MS;
  };
  return () => (performance.now() < due ? undefined : giveWay());
}
