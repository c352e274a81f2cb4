// The media of a result. Unlike a collection, a result has not worked out what to do about each.
import { groupBy } from '../../model/group.ts';
import type { DocumentRecord, InputSummary, Manifest } from '../../model/result/format.ts';
import { asOne, isLoose } from '../given/contents.ts';
import { described, type MediumRow, meaningsOf, stillDamaged, toReadAgainFirst } from '../verdict/rows.ts';

/** Counts a result's documents by the input that each came from. */
export class ResultMedia {
  readonly #manifest: Manifest;
  readonly #rows: MediumRow[] = [];
  /** By the name of an input. Several may have one name; the files of a disc's folder share one row. */
  readonly #named = new Map<string, { rows: MediumRow[]; at: number; last?: DocumentRecord['source'] }>();

  constructor(manifest: Manifest) {
    this.#manifest = manifest;
    const holderOf = (input: InputSummary): string | InputSummary =>
      isLoose(input) ? (input.name.split('/')[0] ?? '') : input;
    for (const [holder, inputs] of groupBy(manifest.inputs, holderOf)) {
      const row = described(typeof holder === 'string' ? asOne(holder, inputs) : holder);
      this.#rows.push(Object.assign(row, { convertedBy: manifest.unreelVersion ?? null }));
      for (const { name } of inputs)
        this.#named.set(name, { rows: [...(this.#named.get(name)?.rows ?? []), row], at: 0 });
    }
  }

  /** In the order of the index. `isUnresolved`: it is damaged, and the result has no sound copy. */
  add({ source, status, files, diagnostics }: DocumentRecord, isUnresolved: boolean): void {
    const named = this.#named.get(source.input);
    if (!named) return;
    // Index entries name their input, so namesakes are told apart by where the offsets start again.
    const { last } = named;
    if (last && last.member === source.member && source.offset <= last.offset) named.at++;
    named.last = source;
    const holders = named.rows.filter(({ format }) => format);
    const row = holders[named.at] ?? holders.at(-1) ?? (named.rows[0] as MediumRow);
    row.documents++;
    row.images += files.filter(({ image }) => image).length;
    if (status !== 'damaged') return;
    row.damaged++;
    if (!isUnresolved) return;
    // A document that runs over several volumes may be damaged on a later one.
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const at = errors.map(({ input }) => (input && input !== source.input && this.#named.get(input)?.rows[0]) || row);
    for (const faulty of new Set(at.length > 0 ? at : [row])) faulty.stillDamaged++;
  }

  rows(): MediumRow[] {
    for (const row of this.#rows) row.reasons = stillDamaged(row.stillDamaged);
    for (const [name, diagnostics] of groupBy(this.#manifest.diagnostics, ({ input }) => input)) {
      const rows = this.#named.get(name)?.rows ?? [];
      const suspects = rows.filter((row) => row.rejectedBytes + row.damaged > 0);
      for (const row of suspects.length > 0 ? suspects : rows) row.reasons.push(...meaningsOf(diagnostics));
    }
    for (const row of this.#rows) {
      // The manifest lists only so many diagnostics.
      const isUnexplained = row.rejectedBytes > 0 && row.damaged === 0 && row.reasons.length === 0;
      row.reasons = isUnexplained ? ['Some of its bytes could not be converted.'] : [...new Set(row.reasons)];
      if (row.reasons.length > 0) row.action = 'read again';
    }
    return toReadAgainFirst(this.#rows);
  }
}
