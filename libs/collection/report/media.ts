// Each medium with its counts and what to do. A collection has worked that out; for a result it is done here.

import { CATALOGUE } from '../../model/diagnostics/catalogue.ts';
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { groupBy } from '../../model/group.ts';
import type { DocumentRecord, InputSummary, Manifest } from '../../model/result/format.ts';
import type { Medium } from '../format.ts';
import { asOne, isLoose } from '../merge/arrival.ts';

export interface MediumRow {
  medium: string;
  /** The volume serial on its label, or those of the tapes in it. */
  label: string | null;
  sha256: string;
  bytes: number;
  format: string | null;
  /** As it was read, whatever other media have made good. */
  documents: number;
  images: number;
  damaged: number;
  /** Of those, the ones that nothing has made good. */
  stillDamaged: number;
  /** Kept as they were, because they could not be converted. */
  rejectedBytes: number;
  action: 'none' | 'read again';
  /** Why it should be read again. */
  reasons: string[];
}

/** A file that was given and is no medium. */
export interface OtherFileRow {
  name: string;
  sha256: string;
  bytes: number;
  description: string;
  /** `open` where it may hold documents and nobody has accepted or removed it. */
  state: 'note' | 'open' | 'accepted';
}

/** What the errors among some diagnostics mean, each once. */
export function meaningsOf(diagnostics: Diagnostic[]): string[] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return [...new Set(errors.map(({ code, message }) => CATALOGUE[code]?.meaning ?? message))];
}

function described({ name, size, sha256, detected, labels, members = [], bytes }: InputSummary): MediumRow {
  const volumes = [labels, ...members.map((member) => member.labels)].flatMap((each) => each?.volume ?? []);
  const formats = [detected, ...members.map((member) => member.detected)].flatMap(({ format }) => format ?? []);
  return {
    medium: name,
    label: [...new Set(volumes)].join(' ') || null,
    sha256,
    bytes: size,
    format: [...new Set(formats)].join('+') || null,
    documents: 0,
    images: 0,
    damaged: 0,
    stillDamaged: 0,
    rejectedBytes: bytes.rejected,
    action: 'none',
    reasons: [],
  };
}

const stillDamaged = (count: number): string[] =>
  count === 0 ? [] : [`${count} damaged ${count === 1 ? 'document has' : 'documents have'} no sound copy.`];

export function rowOfMedium(medium: Medium): MediumRow {
  const { counts, wanting, action, diagnostics, label } = medium;
  const { documents, images, damaged } = counts;
  const reasons = [...stillDamaged(wanting.documents), ...(wanting.gaps > 0 ? meaningsOf(diagnostics) : [])];
  if (action !== 'none' && reasons.length === 0) reasons.push('Documents may have been lost from it.');
  const row = described(medium);
  return {
    ...row,
    label: label ?? row.label,
    documents,
    images,
    damaged,
    stillDamaged: wanting.documents,
    action,
    reasons,
  };
}

/** Deals a result's documents out to its inputs. */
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
      this.#rows.push(row);
      for (const { name } of inputs)
        this.#named.set(name, { rows: [...(this.#named.get(name)?.rows ?? []), row], at: 0 });
    }
  }

  /** In the order of the index. `isWanting`: it is damaged, and the result has no sound copy. */
  add({ source, status, files, diagnostics }: DocumentRecord, isWanting: boolean): void {
    const named = this.#named.get(source.input);
    if (!named) return;
    // Records name their input, so namesakes are told apart by where the offsets start again.
    const { last } = named;
    if (last && last.member === source.member && source.offset <= last.offset) named.at++;
    named.last = source;
    const holders = named.rows.filter(({ format }) => format);
    const row = holders[named.at] ?? holders.at(-1) ?? (named.rows[0] as MediumRow);
    row.documents++;
    row.images += files.filter(({ image }) => image).length;
    if (status !== 'damaged') return;
    row.damaged++;
    if (!isWanting) return;
    // A document that runs over several volumes may be damaged on a later one.
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const at = errors.map(({ input }) => (input && input !== source.input && this.#named.get(input)?.rows[0]) || row);
    for (const guilty of new Set(at.length > 0 ? at : [row])) guilty.stillDamaged++;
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
    return this.#rows;
  }
}
