import { publicationKey } from '../../writers/st37/entry.ts';
import { first, type Merged } from '../../writers/st37/register/publication.ts';
import { COPY } from '../../writers/st37/register/statement.ts';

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
            filled.push(first({ entry, copy: COPY.none, made: '', file: 0 }));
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

/** Drops an earlier file's code N from a number under which a document has since turned up. */
export async function* dropFilledGaps(batches: AsyncIterable<Merged[]>): AsyncGenerator<Merged[]> {
  // An entry with no kind sorts first under its number, so the next entry decides.
  let gap: Merged | undefined;
  for await (const batch of batches) {
    const kept: Merged[] = [];
    for (const merged of batch) {
      if (gap && publicationKey(gap.entry) !== publicationKey(merged.entry)) kept.push(gap);
      gap = merged.entry.exception === 'N' && !merged.entry.kind ? merged : undefined;
      if (!gap) kept.push(merged);
    }
    yield kept;
  }
  if (gap) yield [gap];
}
