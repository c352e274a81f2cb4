// Reads chosen lines of documents.ndjson, by their numbers.

import pLimit from 'p-limit';
import { bytesAt } from '../../media/ranges.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { StoredFile } from '../../model/result/reading.ts';
import type { Outline } from './outline.ts';

const READS_AT_ONCE = 8;
/** Lines this close together are read in one request, since skipping the bytes between costs less than another. */
const NEAR_BYTES = 16 * 2 ** 10;
const BATCH_BYTES = 2 ** 20;

/** One version of a result's index. Line numbers are always in ascending order. */
export class Lines {
  readonly outline: Outline;
  readonly #index: StoredFile;

  constructor(index: StoredFile, outline: Outline) {
    this.#index = index;
    this.outline = outline;
  }

  startOf(line: number): number {
    return this.outline.offsets[line] ?? 0;
  }

  async read(lines: Iterable<number>): Promise<Buffer[]> {
    const requests: { start: number; end: number; lines: number[] }[] = [];
    for (const line of lines) {
      const [start, end] = [this.startOf(line), this.startOf(line + 1)];
      const last = requests.at(-1);
      if (last && start - last.end < NEAR_BYTES) Object.assign(last, { end }).lines.push(line);
      else requests.push({ start, end, lines: [line] });
    }
    const batches = await pLimit(READS_AT_ONCE).map(requests, async ({ start, end, lines }) => {
      const bytes = await bytesAt(this.#index, start, end);
      return lines.map((line) => bytes.subarray(this.startOf(line) - start, this.startOf(line + 1) - start));
    });
    return batches.flat();
  }

  async records(lines: Iterable<number>): Promise<DocumentRecord[]> {
    return (await this.read(lines)).map((line) => JSON.parse(String(line)));
  }

  /** All the lines, in batches that can be held in memory. */
  *batches(): Generator<number[]> {
    let [batch, bytes] = [[] as number[], 0];
    for (let line = 0; line < this.outline.ids.length; line++) {
      batch.push(line);
      bytes += this.startOf(line + 1) - this.startOf(line);
      if (bytes < BATCH_BYTES) continue;
      yield batch;
      [batch, bytes] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  }
}
