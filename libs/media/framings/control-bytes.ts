// A framing that Unreel does not know can put a header or trailer into every block of a text. If that holds control
// bytes, they recur at the block size, which neither text nor damage does.
import { type Charset, decodeIn } from '../../model/charset/ebcdic.ts';

/** Control characters other than tabs, line and page ends, shifts, the escape and the DOS end mark. */
const CONTROL = {
  ascii: /[\0-\x08\x10-\x19\x1c-\x1f]/g,
  ebcdic: /[\0-\x08\x10-\x19\x1c-\x1f\x80-\x84\x86-\x9f]/g,
};

/** The longest block of a tape, with room for its header. */
const MAX_PERIOD = 66_000;
/** The most bytes of one header or trailer. */
const MAX_WIDTH = 32;
/** Control bytes count as periodic if they would line up so well by chance less often than this. */
const MAX_CHANCE = 1e-9;

export const controlBytesIn = (text: Buffer, charset: Charset): number[] =>
  Array.from(decodeIn(charset, text).matchAll(CONTROL[charset]), ({ index }) => index);

/** Whether the `controls`, which are in order, span most of a sample and lie in the same few columns of equal blocks. */
export function arePeriodic(controls: number[], sampleBytes: number): boolean {
  // The last block may be shorter, which puts its trailer out of step.
  const offsets = controls.filter((offset) => offset < sampleBytes - MAX_WIDTH);
  const [first = 0] = offsets;
  const span = (offsets.at(-1) ?? 0) - first;
  if (span < sampleBytes / 2) return false;
  for (let period = 2 * MAX_WIDTH; period <= Math.min(MAX_PERIOD, span); period++) {
    const blockOf = (offset: number): number => Math.round((offset - first) / period);
    const columnOf = (offset: number): number => offset - first - period * blockOf(offset);
    if (offsets.some((offset) => Math.abs(columnOf(offset)) >= MAX_WIDTH)) continue;
    const columns = [...new Set(offsets.map(columnOf))];
    const width = Math.max(...columns) - Math.min(...columns) + 1;
    const laterBlocks = new Set(offsets.map(blockOf)).size - 1;
    if (width <= Math.min(MAX_WIDTH, period / 4) && (width / period) ** laterBlocks < MAX_CHANCE) return true;
  }
  return false;
}
