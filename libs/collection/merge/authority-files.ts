// A collection's authority files. Each starts with its totals, so they are written after the indexes. The entries of
// a range that has not changed are copied.
import { groupBy } from '../../model/group.ts';
import { INDEX_PATH, type ResultFile, recordsOf } from '../../model/result/format.ts';
import { Coverage } from '../../writers/st37/definition.ts';
import type { Entry } from '../../writers/st37/entry.ts';
import { type AuthorityFile, authorityFiles } from '../../writers/st37/register/of-result.ts';
import type { Layout } from '../../writers/st37/writer.ts';
import { entriesOf } from '../derive/derive.ts';
import type { CollectedRecord } from '../format.ts';
import { keyOf } from '../names.ts';
import { type Earlier, readIfThere, type Storage } from '../storage.ts';
import { IndexWriter, PieceReader } from './index-files.ts';
import type { AuthorityRange, Range, RangeTable, StoredAuthorityFile } from './ranges.ts';

/** A range of the next version. */
export interface NextRange {
  range: Range;
  /** The range of the current version that it is a copy of, or resembles. */
  origin: number | undefined;
  /** Undefined for a copy. */
  entries?(): Promise<Entry[]>;
}

function layoutOf(layouts: Layout[]): Layout {
  const any = (column: keyof Layout): boolean => layouts.some((layout) => layout[column]);
  return { exceptions: any('exceptions'), applications: any('applications'), searchable: any('searchable') };
}

const layoutOfRanges = (ranges: Range[]): Layout =>
  layoutOf(ranges.flatMap(({ authority }) => Object.values(authority).map(({ layout }) => layout)));

export function authorityRangeOf(entries: Entry[]): AuthorityRange {
  const range: AuthorityRange = {};
  for (const [office, own] of groupBy(entries, (entry) => entry.office)) {
    const coverage = new Coverage();
    for (const entry of own) coverage.add(entry);
    const layouts = own.map(({ exception, application, searchable }) => ({
      exceptions: Boolean(exception),
      applications: Boolean(application),
      searchable: Boolean(searchable),
    }));
    range[office] = { coverage: coverage.toJSON(), layout: layoutOf(layouts), bytes: [] };
  }
  return range;
}

/** The entries that each range of the current version has in one authority file. Ranges are asked for in order. */
class EarlierEntries {
  readonly #reader: PieceReader;
  readonly #lengths: number[];
  #taken = -1;
  #last?: Earlier;

  constructor(storage: Storage, { path, office, form, headBytes }: StoredAuthorityFile, ranges: Range[]) {
    this.#reader = new PieceReader(storage, path);
    this.#lengths = [headBytes, ...ranges.map(({ authority }) => authority[office]?.bytes[form] ?? 0)];
  }

  async of(range: number): Promise<Earlier> {
    while (this.#taken <= range) this.#last = await this.#reader.take(this.#lengths[++this.#taken] as number);
    return this.#last as Earlier;
  }

  close(): Promise<void> {
    return this.#reader.close();
  }
}

export class AuthorityWriter {
  readonly files: ResultFile[] = [];
  /** The paths of those that have entries. */
  readonly lists: string[] = [];
  readonly stored: StoredAuthorityFile[] = [];
  readonly #storage: Storage;
  readonly #current: Pick<RangeTable, 'ranges' | 'authority'>;
  readonly #next: NextRange[];
  readonly #layout: Layout;
  /** Every line of the text form has the same columns, so one new column changes them all. */
  readonly #hasNewLayout: boolean;

  constructor(storage: Storage, current: RangeTable | undefined, next: NextRange[]) {
    this.#storage = storage;
    this.#current = current ?? { ranges: [], authority: [] };
    this.#next = next;
    this.#layout = layoutOfRanges(next.map(({ range }) => range));
    this.#hasNewLayout = JSON.stringify(this.#layout) !== JSON.stringify(layoutOfRanges(this.#current.ranges));
  }

  /** `date` is `YYYY-MM-DD`. It also fills in the lengths of the ranges. */
  async write(date: string, signal?: AbortSignal): Promise<void> {
    const offices = new Set(this.#next.flatMap(({ range }) => Object.keys(range.authority)));
    for (const office of [...offices].sort()) {
      const ranges = this.#next.filter(({ range }) => range.authority[office]);
      const coverage = new Coverage();
      for (const { range } of ranges) coverage.addAll((range.authority[office] as AuthorityRange[string]).coverage);
      for (const [form, file] of authorityFiles(office, date, coverage).entries()) {
        await this.#writeFile(file, { office, form }, ranges, signal);
      }
    }
  }

  async #writeFile(
    { name, head, entry, tail }: AuthorityFile,
    { office, form }: Pick<StoredAuthorityFile, 'office' | 'form'>,
    ranges: NextRange[],
    signal?: AbortSignal,
  ): Promise<void> {
    const path = `authority/${name}`;
    const writer = new IndexWriter(this.#storage, path);
    const before = this.#current.authority.find((file) => file.office === office && file.form === form);
    const earlierEntries = before && new EarlierEntries(this.#storage, before, this.#current.ranges);
    try {
      await writer.write(Buffer.from(head));
      for (const { range, origin, entries } of entry ? ranges : []) {
        signal?.throwIfAborted();
        const earlier = origin === undefined ? undefined : await earlierEntries?.of(origin);
        let data = earlier?.data;
        if (!data || entries || this.#hasNewLayout) {
          const all = await (entries?.() ?? this.#entriesOfCopy(origin as number));
          data = Buffer.from(all.map((each) => (each.office === office ? entry?.(each, this.#layout) : '')).join(''));
        }
        await writer.write(data, earlier);
        (range.authority[office] as AuthorityRange[string]).bytes[form] = data.length;
      }
      await writer.write(Buffer.from(tail));
    } finally {
      await earlierEntries?.close();
    }
    this.files.push(await writer.finish());
    if (entry) this.lists.push(path);
    this.stored.push({ path, office, form, headBytes: Buffer.byteLength(head) });
  }

  async #entriesOfCopy(origin: number): Promise<Entry[]> {
    const lengths = this.#current.ranges.map(({ indexBytes }) => indexBytes);
    const start = lengths.slice(0, origin).reduce((sum, length) => sum + length, 0);
    const lines = await readIfThere(this.#storage, INDEX_PATH, start, start + (lengths[origin] as number));
    return [...groupBy(recordsOf(String(lines)) as CollectedRecord[], keyOf).values()].flatMap(entriesOf);
  }
}
