import type { DocumentRecord } from '../../../model/result/format.ts';
import { Sorter } from '../../../model/sort/sorter.ts';
import type { Spill } from '../../../model/sort/spill.ts';
import type { Origin } from '../../../model/updates/of-record.ts';
import { type Entry, numberKey, publicationKey } from '../entry.ts';
import type { Layout } from '../writer.ts';
import { conflictsIn } from './conflicts.ts';
import { pack, Unpacker } from './packed.ts';
import { type AssessedRecord, type Merged, mergeNumber, type Statement, statementOf } from './statement.ts';

export interface Controls {
  signal?: AbortSignal;
  /** How many records and entries have been read, and how many of them merged since. */
  onProgress?(read: number, merged: number): void;
  /** Told where one authority file lists a publication twice, and the later entry replaces something of the earlier. */
  onConflict?(earlier: Entry, later: Entry): void;
}

/** Takes documents' index entries and authority files' entries, sorts them on disk, and gives them back merged. */
export class Register {
  /** Documents left out because they have no usable office or number. */
  unidentified = 0;
  readonly offices = new Set<string>();
  readonly layout: Layout = { exceptions: false, applications: false, searchable: false };
  readonly #sorter: Sorter;
  readonly controls: Controls;
  #sequence = 0;
  #files = 0;
  #media = 0;
  #medium?: string;

  constructor(spill: Spill, controls: Controls = {}) {
    this.controls = controls;
    this.#sorter = new Sorter(spill);
  }

  async addRecords(records: AsyncIterable<AssessedRecord[]> | AssessedRecord[][]): Promise<void> {
    for await (const batch of records) {
      const lines: string[] = [];
      for (const record of batch) {
        const statement = statementOf(record, this.#originOf(record));
        if (!statement) {
          this.unidentified++;
          continue;
        }
        this.offices.add(record.office);
        this.layout.searchable = true;
        for (const { application } of statement.updates) if (application) this.layout.applications = true;
        lines.push(this.#line(statement, 'record', JSON.stringify(statement)));
      }
      await this.#add(lines);
    }
  }

  /** Entries have no record date, so a file outranks all that was added before it, and gives way to all after it. */
  async addFile(entries: AsyncIterable<Entry[]>): Promise<void> {
    const stage = ++this.#files;
    for await (const batch of entries) {
      for (const entry of batch) {
        this.offices.add(entry.office);
        if (entry.exception) this.layout.exceptions = true;
        if (entry.application) this.layout.applications = true;
        if (entry.searchable) this.layout.searchable = true;
      }
      await this.#add(batch.map((entry) => this.#line(entry, stage, entry.line, pack(entry))));
    }
  }

  /** The merged entries in the order of paragraph 15, office by office. They can be read only once. */
  async *merged(): AsyncGenerator<Merged[]> {
    const unpacker = new Unpacker();
    let done = 0;
    let key = '';
    let ofNumber: Statement[] = [];
    const finish = (): Merged[] => {
      const { onConflict } = this.controls;
      if (onConflict && ofNumber.length > 1) for (const twins of conflictsIn(ofNumber)) onConflict(...twins);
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
        unpacker.value(); // The sequence, which only sorts.
        const stage = unpacker.value();
        if (stage === 'record') ofNumber.push(JSON.parse(unpacker.rest()));
        else ofNumber.push({ stage: Number(stage), entry: unpacker.entry(Number(unpacker.value()) || undefined) });
      }
      yield batch;
    }
    yield finish();
  }

  async *entries(): AsyncGenerator<Entry[]> {
    for await (const batch of this.merged()) yield batch.map(({ entry }) => entry);
  }

  async #add(lines: string[]): Promise<void> {
    this.#report(0);
    await this.#sorter.add(lines);
  }

  /** Of two media of one day, the one that was given later comes later. */
  #originOf({ source }: DocumentRecord): Origin {
    if (source.input !== this.#medium) [this.#medium, this.#media] = [source.input, this.#media + 1];
    return { source: 0, medium: numberKey(`${this.#media}`), position: this.#sequence, stage: this.#files };
  }

  #report(merged: number): void {
    this.controls.signal?.throwIfAborted();
    this.controls.onProgress?.(this.#sequence, merged);
  }

  /** A line that sorts by number, and then in the order in which it was added. */
  #line(identity: Pick<Entry, 'office' | 'number'>, ...values: (string | number | undefined)[]): string {
    // Joining gives one flat string, where adding would keep every piece alive.
    return [publicationKey(identity), numberKey(`${this.#sequence++}`), ...values].join('\t');
  }
}
