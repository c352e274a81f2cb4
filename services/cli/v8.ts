// Some of V8's settings, for a conversion in which every core is busy. Only numbers that a thread reads for itself may
// change while Node runs: a flag of the compiler's can crash it in the midst of a compilation.
import { setFlagsFromString } from 'node:v8';
import type { Progress } from '../../libs/model/bytes/ports.ts';

const WARM_UP_MS = 1500;
/** Bytecode that a function runs between two looks at whether to optimise it: about seven times the default. */
const OPTIMISE_LATER = '--interrupt-budget=500000';
/** Bytecode that one compilation may inline, a tenth of the default. A compilation reads it once, as it starts. */
const INLINE_LESS = '--max-inlined-bytecode-size-cumulative=80';
/** With this many in the first part, even the code that runs once for each document repays optimising. */
const MANY_DOCUMENTS = 200;

/** Gives a listener for progress. It waits for some, as V8 refuses all precompiled code once a flag has changed. */
export function v8Tuner(): (progress: Progress) => void {
  // V8 goes on enlarging the young heap in a long run, for no gain in speed.
  setTimeout(setFlagsFromString, WARM_UP_MS, '--semi-space-growth-factor=1').unref();
  // Node 20 optimises much that never repays it, and anew on each thread. Later versions lack the first flag.
  let isDue = process.versions.node.startsWith('20.');
  return ({ bytes, totalBytes, documents }) => {
    if (isDue && bytes !== totalBytes) setFlagsFromString(documents < MANY_DOCUMENTS ? OPTIMISE_LATER : INLINE_LESS);
    isDue = false;
  };
}
