import type { DocumentRecord } from '../../../model/result/format.ts';
import { Sorter } from '../../../model/sort/sorter.ts';
import type { Spill } from '../../../model/sort/spill.ts';
import { type Entry, numberKey, publicationKey } from '../entry.ts';
import type { Layout } from '../writer.ts';
import { conflictsIn } from './conflicts.ts';
import { pack, Unpacker } from './packed.ts';
import { first, type Merged, mergeNumber } from './publication.ts';
import { copyBehind, rankInDay, recordStatements, type Statement } from './statement.ts';

export interface Controls {
  signal?: AbortSignal;
  /** How many records and entries have been read, and how many of them merged since. */
  onProgress?(read: number, merged: number): void;
  /** Told where one authority file lists a publication twice, and the later entry replaces something of the earlier. */
  onConflict?(earlier: Entry, later: Entry): void;
}

/** In a check, a record comes with what its entry's `lack` is to be. */
export type Held = DocumentRecord & Pick<Entry, 'lack'>;

/** Takes documents' records and authority files' entries in any order, and gives them back merged and sorted. */
export class Register {
  /** Documents left out because they have no usable office or number. */
  unidentified = 0;
  readonly offices = new Set<string>();
  readonly layout: Layout = { exceptions: false, applications: false, searchable: false };
  readonly #sorter: Sorter;
  readonly controls: Controls;
  #sequence = 0;
  #files = 0;
  #latest = '';

  constructor(spill: Spill, controls: Controls = {}) {
    this.controls = controls;
    this.#sorter = new Sorter(spill);
  }

  async addRecords(records: AsyncIterable<Held[]> | Held[][]): Promise<void> {
    for await (const batch of records) {
      const statements: Statement[] = [];
      for (const record of batch) {
        const own = recordStatements(record);
        if (own.length === 0) this.unidentified++;
        if (record.lack) for (const { entry } of own) entry.lack = record.lack;
        statements.push(...own);
      }
      for (const { made } of statements) if (made > this.#latest) this.#latest = made;
      await this.#add(statements);
    }
  }

  /** Entries have no record date, so a file counts as later than all that was added before it. */
  async addFile(entries: AsyncIterable<Entry[]>): Promise<void> {
    const file = ++this.#files;
    const made = this.#latest;
    for await (const batch of entries) {
      await this.#add(batch.map((entry) => ({ entry, copy: copyBehind(entry), made, file })));
    }
  }

  /** In the order of paragraph 15, office by office. It can be read once. */
  async *merged(): AsyncGenerator<Merged[]> {
    const unpacker = new Unpacker();
    let done = 0;
    let key = '';
    let ofNumber: Statement[] = [];
    const finish = (): Merged[] => {
      // Most numbers have one statement, which needs no merging.
      if (ofNumber.length === 1) return ofNumber.map(first);
      const { onConflict } = this.controls;
      if (onConflict) for (const [earlier, later] of conflictsIn(ofNumber)) onConflict(earlier, later);
      return mergeNumber(ofNumber);
    };
    for await (const lines of this.#sorter.sorted()) {
      done += lines.length;
      this.#report(done);
      const batch: Merged[] = [];
      for (const line of lines) {
        const lineKey = unpacker.start(line).value();
        if (lineKey !== key) {
          for (const merged of finish()) batch.push(merged);
          [key, ofNumber] = [lineKey, []];
        }
        const made = unpacker.value();
        unpacker.value(); // The rank and sequence, which only sort.
        const [file, copy, marks, becomes] = [+unpacker.value(), +unpacker.value(), unpacker.value(), unpacker.value()];
        const entry = unpacker.entry(+unpacker.value() || undefined, +unpacker.value() || undefined);
        ofNumber.push({ made, file, copy, marks, becomes, entry });
      }
      yield batch;
    }
    yield finish();
  }

  async *entries(): AsyncGenerator<Entry[]> {
    for await (const batch of this.merged()) yield batch.map(({ entry }) => entry);
  }

  async #add(statements: Statement[]): Promise<void> {
    this.#report(0);
    for (const { entry } of statements) {
      this.offices.add(entry.office);
      if (entry.exception) this.layout.exceptions = true;
      if (entry.application) this.layout.applications = true;
      if (entry.searchable) this.layout.searchable = true;
    }
    await this.#sorter.add(statements.map((statement) => this.#line(statement)));
  }

  #report(merged: number): void {
    this.controls.signal?.throwIfAborted();
    this.controls.onProgress?.(this.#sequence, merged);
  }

  /** A line that sorts by number, then by when the statement was made, then in the order it was added. */
  #line(statement: Statement): string {
    const { entry, copy, made, file, marks = '', becomes = '' } = statement;
    // What is added after an authority file comes after it, whatever its rank.
    const order = `${numberKey(`${this.#files}`)}${rankInDay(statement)}${numberKey(`${this.#sequence++}`)}`;
    // Joining gives one flat string, where adding would keep every piece alive.
    return [publicationKey(entry), made, order, file, copy, marks, becomes, entry.line, entry.lack, pack(entry)].join(
      '\t',
    );
  }
}
