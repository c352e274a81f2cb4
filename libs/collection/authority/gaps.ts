import type { Merged } from '../../writers/st37/register/statement.ts';

/** Paragraph 25 allows code N for a gap of fewer numbers than this. */
const SMALL_GAP = 1000n;
const SERIAL = /^(.*?)(\d+)$/;

/** Adds an entry with code N for each number in a small gap between two numbers of an office. */
export async function* fillGaps(batches: AsyncIterable<Merged[]>): AsyncGenerator<Merged[]> {
  let previous: { office: string; series: string; digits: string } | undefined;
  for await (const batch of batches) {
    let filled: Merged[] = [];
    for (const merged of batch) {
      const { office, number } = merged.entry;
      const [, series = '', digits] = SERIAL.exec(number) ?? [];
      if (digits) {
        if (previous?.office === office && previous.series === series) {
          for (const unused of between(previous.digits, digits)) {
            const entry = { office, number: series + unused, kind: '', date: null, exception: 'N' as const };
            filled.push({ entry, base: [], issued: '', sources: [] });
          }
        }
        previous = { office, series, digits };
      }
      filled.push(merged);
      if (filled.length < SMALL_GAP) continue;
      yield filled;
      filled = [];
    }
    yield filled;
  }
}

/** Padded as the lower one is. */
function* between(lower: string, upper: string): Generator<string> {
  const [start, end] = [BigInt(lower) + 1n, BigInt(upper)];
  if (end - start >= SMALL_GAP) return;
  for (let serial = start; serial < end; serial++) yield `${serial}`.padStart(lower.length, '0');
}
