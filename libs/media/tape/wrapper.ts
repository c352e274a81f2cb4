// A tape that tar wrote, as the USPTO's weekly ones are (Red Book Annex E). Its blocks together are the tar.
import type { Accounting, Span } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { tar } from '../tar/wrapper.ts';
import { unpackedFile, type Verdict } from '../unpack.ts';
import type { Wrapper } from '../wrapper.ts';
import { startsLikeAws } from './aws.ts';
import type { DataProbe } from './event.ts';
import { startsLikeSimh } from './simh.ts';
import { Tape } from './tape.ts';

const NO_RECORDS: DataProbe = {
  find: () => -1,
  isAtStart: async () => false,
  startsWithin: async () => false,
  isText: () => false,
};

const STEP_BYTES = 4096;

/** Reads the window's bytes without consuming them. */
async function* ahead(window: Window): AsyncGenerator<Span> {
  for (let at = 0; await window.fill(at + 1); ) {
    const data = window.peek(at, STEP_BYTES);
    yield { data, origin: window.next.origin, offset: at };
    at += data.length;
  }
}

async function* blocks(image: Window): AsyncGenerator<Buffer | Verdict> {
  const faults: Verdict[] = [];
  const accounting: Accounting = {
    framing() {},
    unpacked() {},
    report: (_, __, detail) => faults.push({ is: 'cut', detail }),
  };
  const tape = new Tape(accounting);
  for await (const span of tape.read(image, NO_RECORDS)) {
    yield* faults.splice(0);
    if (span.unreadable) yield* [{ is: 'sound' }, span.data, { is: 'wrong', detail: 'The block is misread.' }] as const;
    else yield span.data;
  }
  yield* faults;
  for (const { name, trailer, blocks, statedBlocks } of tape.labels.dataSets) {
    if (name && !trailer) yield { is: 'cut', detail: `Data set ${name} has no trailer label.` };
    if (blocks < (statedBlocks ?? 0))
      yield { is: 'wrong', detail: 'The tape has fewer blocks than its trailer counts.' };
  }
}

export const tarTape: Wrapper = {
  name: 'tape',
  label: 'tape',
  noun: 'image',
  async matches(start) {
    if (!(await startsLikeAws(start)) && !(await startsLikeSimh(start))) return false;
    const tape = new Tape({ framing() {}, unpacked() {}, report() {} });
    const data = new Window(tape.read(new Window(ahead(start)), NO_RECORDS));
    return tar.matches(data).finally(() => data.close());
  },
  open: async (file, ledger) => [unpackedFile(file, blocks, ledger)],
};
