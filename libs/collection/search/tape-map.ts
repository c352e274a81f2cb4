// Where the documents and the faults lie along each input, at a resolution that does not grow with the input.
import type { Severity } from '../../model/diagnostics/codes/explanation.ts';
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { DataSet, DocumentRecord, InputSummary, Manifest, Place } from '../../model/result/format.ts';

/** Each input is divided into this many cells of equal length. */
const CELLS = 200;

/** The documents that start in one cell. `end` is exclusive. */
export interface Stretch {
  start: number;
  end: number;
  documents: number;
  damaged: number;
  /** The id of its first damaged document, or else of its first. */
  document: string;
}

/** The diagnostics of one severity in one cell, with the code and document of the first. */
export interface Mark {
  at: number;
  severity: Severity;
  count: number;
  code: string;
  document: string | null;
}

/** One input, unpacked. The files in a ZIP are laid end to end. */
export interface Track {
  input: string;
  bytes: number;
  stretches: Stretch[];
  /** Bytes that belong to no document and could not be read. */
  rejected: { start: number; end: number }[];
  marks: Mark[];
}

class TrackBuilder {
  readonly #input: InputSummary;
  /** Where each member starts. */
  readonly #starts = new Map<string, number>();
  readonly #stretches = new Map<number, Stretch>();
  readonly #rejected = new Map<number, Track['rejected'][number]>();
  readonly #marks = new Map<string, Mark>();
  #reached = 0;

  constructor(input: InputSummary) {
    this.#input = input;
    let start = 0;
    for (const { name, bytes } of input.members ?? []) {
      this.#starts.set(name, start);
      start += bytes.total;
    }
  }

  /** Returns how many of its bytes lie past the end of this input. */
  addDocument({ id, source, status }: DocumentRecord): number {
    const [cell, start] = this.#locate(source, 0);
    let reach = start + source.bytes;
    // Unreadable bytes in the middle of a document push the rest of it along.
    for (const gap of status === 'damaged' ? this.#rejected.values() : []) {
      if (gap.start >= start && gap.start < reach) reach += gap.end - gap.start;
    }
    const end = Math.min(reach, this.#input.bytes.total);
    const stretch = this.#stretches.get(cell) ?? { start, end, documents: 0, damaged: 0, document: id };
    this.#stretches.set(cell, stretch);
    stretch.start = Math.min(stretch.start, start);
    stretch.end = Math.max(stretch.end, end);
    stretch.documents++;
    if (status === 'damaged' && stretch.damaged++ === 0) stretch.document = id;
    this.#reached = end;
    return reach - end;
  }

  addRejected(place: Place, bytes: number): void {
    const [cell, start, end] = this.#locate(place, bytes);
    const before = this.#rejected.get(cell) ?? { start, end };
    this.#rejected.set(cell, { start: Math.min(before.start, start), end: Math.max(before.end, end) });
  }

  addDiagnostic({ code, severity, ...place }: Diagnostic & Place, document: string | null): void {
    const [cell, at] = this.#locate(place, 0);
    const mark = this.#marks.get(`${cell} ${severity}`) ?? { at, severity, count: 0, code, document };
    this.#marks.set(`${cell} ${severity}`, mark);
    mark.count++;
  }

  finish(): Track {
    return {
      input: this.#input.name,
      bytes: this.#input.bytes.total,
      stretches: [...this.#stretches.values()].sort((a, b) => a.start - b.start),
      rejected: [...this.#rejected.values()],
      marks: [...this.#marks.values()].sort((a, b) => a.at - b.at),
    };
  }

  #locate({ member, offset }: Place, bytes: number): [cell: number, start: number, end: number] {
    const { total } = this.#input.bytes;
    const start = Math.min(total, this.#startOf(member) + offset);
    return [Math.floor((start / (total || 1)) * CELLS), start, Math.min(total, start + bytes)];
  }

  /** Offsets in a disc image count from the image's start. The loose files of a disc follow one another. */
  #startOf(member: string | undefined): number {
    if (member === undefined) return 0;
    for (let end = member.length; end > 0; end = member.lastIndexOf('/', end - 1)) {
      const start = this.#starts.get(member.slice(0, end));
      if (start !== undefined) return start;
    }
    return this.#input.detected.container === 'iso9660' ? 0 : this.#reached;
  }
}

export class TapeMap {
  readonly #inputs: InputSummary[];
  readonly #tracks: Map<string, TrackBuilder>;

  constructor({ inputs, rejected, diagnostics }: Manifest) {
    this.#inputs = inputs;
    this.#tracks = new Map(inputs.map((input) => [input.name, new TrackBuilder(input)]));
    for (const file of rejected) this.#tracks.get(file.input)?.addRejected(file, file.bytes);
    for (const found of diagnostics) this.#tracks.get(found.input)?.addDiagnostic(found, null);
  }

  add(record: DocumentRecord, diagnostics: (Diagnostic & Place)[]): void {
    for (const found of diagnostics) this.#tracks.get(found.input)?.addDiagnostic(found, record.id);
    let { source } = record;
    for (const _ of this.#inputs) {
      const bytes = this.#tracks.get(source.input)?.addDocument({ ...record, source });
      const input = bytes && this.#volumeAfter(source.input);
      if (!input) return;
      source = { input, offset: 0, bytes };
    }
  }

  finish(): Track[] {
    return [...this.#tracks.values()].map((track) => track.finish());
  }

  #volumeAfter(input: string): string | undefined {
    const last = this.#inputs.find(({ name }) => name === input)?.labels?.dataSets.at(-1);
    const continues = (next?: DataSet): boolean =>
      last?.trailer === 'EOV' && next?.name === last.name && next.volumeSequence === (last.volumeSequence ?? 0) + 1;
    return this.#inputs.find(({ name, labels }) => name !== input && continues(labels?.dataSets[0]))?.name;
  }
}
