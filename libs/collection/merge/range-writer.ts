// Writes the next version of the two indexes, a range at a time.
import { INDEX_PATH, type ResultFile } from '../../model/result/format.ts';
import type { Spill } from '../../model/sort/spill.ts';
import type { Entry } from '../../writers/st37/entry.ts';
import { entriesOf } from '../derive/derive.ts';
import type { NumberEntries } from '../entries.ts';
import { HISTORY_PATH } from '../format.ts';
import type { Earlier, Storage } from '../storage.ts';
import { authorityRangeOf, type NextRange } from './authority-files.ts';
import { IndexWriter } from './index-files.ts';
import { endsRange, type Range } from './ranges.ts';
import { addNumber, emptyTotals } from './totals.ts';

/** A range of the current version, with its bytes in both indexes. */
export interface StoredRange {
  position: number;
  range: Range;
  index: Earlier;
  history: Earlier;
}

const linesOf = (entries: object[]): string => entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');

export class RangeWriter {
  readonly ranges: NextRange[] = [];
  /** The stored range whose numbers are being added. */
  origin: StoredRange | undefined;
  readonly #index: IndexWriter;
  readonly #history: IndexWriter;
  readonly #spill: Spill;
  #open?: { last: string; index: string; history: string; entries: Entry[]; totals: Range['totals'] };

  constructor(storage: Storage, spill: Spill) {
    this.#index = new IndexWriter(storage, INDEX_PATH);
    this.#history = new IndexWriter(storage, HISTORY_PATH);
    this.#spill = spill;
  }

  /** Whether the next number goes into a range that has been begun. */
  get isWithinRange(): boolean {
    return this.#open !== undefined;
  }

  async copy({ position, range, index, history }: StoredRange): Promise<void> {
    await this.#index.write(index.data, index);
    await this.#history.write(history.data, history);
    this.ranges.push({ range: structuredClone(range), origin: position });
  }

  async add(key: string, entries: NumberEntries): Promise<void> {
    if (entries.history.length === 0) return;
    this.#open ??= { last: key, index: '', history: '', entries: [], totals: emptyTotals() };
    const open = this.#open;
    open.last = key;
    open.index += linesOf(entries.current);
    open.history += linesOf(entries.history);
    if (entries.current.length > 0) open.entries.push(...entriesOf(entries.current));
    addNumber(open.totals, entries);
    if (endsRange(key)) await this.#close();
  }

  async #close(): Promise<void> {
    if (!this.#open) return;
    const { last, entries, totals } = this.#open;
    const [index, history] = [Buffer.from(this.#open.index), Buffer.from(this.#open.history)];
    this.#open = undefined;
    await this.#index.write(index, this.origin?.index);
    await this.#history.write(history, this.origin?.history);
    const spilled = await this.#spill.put([Buffer.from(JSON.stringify(entries))]);
    this.ranges.push({
      range: {
        last,
        indexBytes: index.length,
        historyBytes: history.length,
        authority: authorityRangeOf(entries),
        totals,
      },
      origin: this.origin?.position,
      entries: async () => JSON.parse(await this.#spill.text(spilled)),
    });
  }

  async finish(): Promise<[index: ResultFile, history: ResultFile]> {
    await this.#close();
    return [await this.#index.finish(), await this.#history.finish()];
  }
}
