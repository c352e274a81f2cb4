// V8's defaults suit a server that runs for hours with cores to spare. In a conversion every core is busy, and each
// thread optimises the same code anew, which took a fifth of all the time.
import type { Progress } from '../../libs/model/bytes/ports.ts';

const FLAGS = [
  // Once inlined, `map` gives another kind of array, so all code that was optimised for the first kind is thrown away.
  '--no-turbo-inline-array-builtins',
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=200',
  '--no-turbo-loop-peeling',
  '--no-parallel-scavenge',
  // V8 may take a document's nodes for long-lived, and then makes all later ones in the old heap.
  '--no-allocation-site-pretenuring',
];

/** V8 goes on enlarging the young heap in a long run, for no gain in speed. */
const HEAP_WARM_UP_MS = 1200;

let isTuned = false;

/** Waits for progress with more to come: once a flag has changed, V8 refuses all precompiled code, Node's too. */
export async function tuneV8({ bytes, totalBytes }: Progress): Promise<void> {
  if (isTuned || bytes === totalBytes) return;
  isTuned = true;
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of FLAGS) setFlagsFromString(flag);
  setTimeout(setFlagsFromString, HEAP_WARM_UP_MS, '--semi-space-growth-factor=1').unref();
}
