// A tape copied to a plain file: its blocks run together, and its labels may have been left in.
import type { Accounting } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { type DataProbe, SEARCH_BYTES, type TapeEvent } from './event.ts';
import { LABEL_BYTES, labelIn } from './labels.ts';

/** A label may follow 0, 4 or 8 bytes, since a copy program may give it the same descriptor words as the records. */
const LABEL_OFFSETS = [0, 4, 8];
/** A trailer label repeats the header's data set name, which makes it safe to search for. */
const NAME_END = 21;

export async function labelOffset(window: Window): Promise<number | undefined> {
  await window.fill(8 + LABEL_BYTES);
  return LABEL_OFFSETS.find((lead) => labelIn(window.peek(lead, LABEL_BYTES)) !== null);
}

function findTrailer(bytes: Buffer, name: Buffer): number {
  for (let at = bytes.indexOf(name, 4); at >= 0; at = bytes.indexOf(name, at + 1)) {
    if (/^EO[FV]1/.test(labelIn(bytes.subarray(at - 4, at - 4 + LABEL_BYTES)) ?? '')) return at - 4;
  }
  return -1;
}

export async function* readFlat(window: Window, accounting: Accounting, data: DataProbe): AsyncGenerator<TapeEvent> {
  const lead = await labelOffset(window);
  let name: Buffer | null = null;
  while (lead !== undefined && (await window.fill(lead + LABEL_BYTES))) {
    const bytes = window.peek(lead, LABEL_BYTES);
    const label = labelIn(bytes);
    // A label that has lost bytes would swallow the start of the first record.
    if (label && !(await data.startsWithin(window, lead + LABEL_BYTES))) {
      if (label.startsWith('HDR1')) name = bytes.subarray(4, NAME_END);
      accounting.framing(window.take(lead));
      yield { kind: 'block', spans: window.take(LABEL_BYTES) };
      continue;
    }
    if (!name) break;
    for (let trailer = -1; trailer < 0 && (await window.fill(2 * LABEL_BYTES)); ) {
      const ahead = window.peek(0, SEARCH_BYTES);
      trailer = findTrailer(ahead, name);
      const length = trailer < 0 ? ahead.length - LABEL_BYTES - lead : Math.max(1, trailer - lead);
      yield { kind: 'loose', spans: window.take(length) };
    }
    if (window.length < 2 * LABEL_BYTES && findTrailer(window.peek(0, window.length), name) !== lead) break;
  }
  for await (const span of window.rest()) yield { kind: 'loose', spans: [span] };
}
