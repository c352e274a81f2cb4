// The injury trial: one run of bytes on a sound tape is lost, zeroed, repeated or overwritten with noise. Each document
// must then come out as before or not as `converted`, and those that the injury did not touch must come out as before.
import { converted } from '../support/in-memory.ts';
import { seeded } from '../support/invented.ts';
import { TRIAL_TAPES } from './trial-tapes.ts';

/** A few changed bytes can be other letters, which nothing shows. A few lost or repeated ones change a length. */
const MIN_BYTES = { lost: 1, repeated: 1, zeroed: 16, overwritten: 16 };
const MAX_BYTES = 8192;

const INJURIES: Record<string, (run: Buffer, random: () => number) => Uint8Array> = {
  lost: () => Buffer.alloc(0),
  zeroed: (run) => Buffer.alloc(run.length),
  repeated: (run) => Buffer.concat([run, run]),
  overwritten: (run, random) => run.map(() => random() >>> 8),
};
const KINDS = Object.keys(INJURIES);

export interface Injury {
  kind: string;
  start: number;
  length: number;
  /** For the noise of an overwrite. */
  seed?: number;
}

/** It depends only on its number and the tape's length. */
function injuryFor(number: number, tapeBytes: number): Injury {
  const random = seeded(number);
  const fraction = () => random() / 2 ** 32;
  const kind = KINDS[Math.floor(fraction() * KINDS.length)];
  // Each doubling of the length is as likely as the next, since short injuries are the hard ones to see.
  const length = Math.round(MIN_BYTES[kind] * (MAX_BYTES / MIN_BYTES[kind]) ** fraction());
  return { kind, length, start: Math.floor(fraction() * (tapeBytes - length)), seed: random() };
}

export interface Outcome {
  /** Says what was done, to repeat it by hand. */
  injury: string;
  /** Documents that are `converted` but not as they were. */
  passedChanged: string[];
  /** Untouched documents that are not as they were. */
  harmed: string[];
}

type Result = Awaited<ReturnType<typeof converted>>;

/** All that a result says of each sound document, but where it lay and what it was warned of. */
const contentsOf = ({ records }: Result) =>
  new Map(
    records
      .filter(({ status }) => status === 'converted')
      .map(({ source: _, diagnostics: __, ...record }) => [record.id, JSON.stringify(record)]),
  );

/** Gives a function that converts `tape` with one injury, and compares the result with that of the sound tape. */
export async function trialOf(tape: Buffer): Promise<(injury: Injury) => Promise<Outcome>> {
  const clean = await converted(tape);
  if (!clean.whole) throw new Error(`The sound tape is called damaged: ${clean.codes}`);
  const contents = contentsOf(clean);
  // A document is taken to reach as far as the next, as framing lies within it and between them.
  const extents = clean.records.map(({ id, source }, index) => ({
    id,
    from: source.offset,
    to: clean.records[index + 1]?.source.offset ?? tape.length,
  }));

  return async ({ kind, start, length, seed = 0 }) => {
    const end = start + length;
    const run = INJURIES[kind](tape.subarray(start, end), seeded(seed));
    const after = contentsOf(await converted(Buffer.concat([tape.subarray(0, start), run, tape.subarray(end)])));
    const original = (id: string) => id.replace(/~\d+$/, '');
    // A document that the injury repeated whole comes out twice, and both are right.
    const isRight = (id: string, content: string) =>
      content.replaceAll(id, original(id)) === contents.get(original(id));
    return {
      injury: `${length} bytes ${kind} at ${start} of ${tape.length}`,
      passedChanged: [...after].filter(([id, now]) => now !== contents.get(id) && !isRight(id, now)).map(([id]) => id),
      harmed: extents
        .filter(({ id, from, to }) => (to <= start || from >= end) && after.get(id) !== contents.get(id))
        .map(({ id }) => id),
    };
  };
}

/** Runs `count` injuries on one of the trial's tapes, and gives those that went wrong. A crash is thrown. */
export async function injuryTrial(tape: string, count: number) {
  const bytes = TRIAL_TAPES[tape]();
  const trial = await trialOf(bytes);
  const passed: Outcome[] = [];
  const harmful: Outcome[] = [];
  for (let number = 0; number < count; number++) {
    const outcome = await trial(injuryFor(number, bytes.length)).catch((cause) => {
      throw new Error(`Injury ${number} of ${tape} crashed`, { cause });
    });
    if (outcome.passedChanged.length > 0) passed.push(outcome);
    if (outcome.harmed.length > 0) harmful.push(outcome);
  }
  return { passed, harmful };
}
