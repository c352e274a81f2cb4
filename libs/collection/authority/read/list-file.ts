// One file of an office's list: what it declares about itself, and what was found in it.
import { Coverage, type Declared, emptyNotes, type Notes, nothingDeclared } from '../../../writers/st37/definition.ts';
import { type Entry, numberKey } from '../../../writers/st37/entry.ts';

export class ListFile {
  /** Empty where it is not known. */
  readonly name: string;
  /** The office that its definition speaks for, where it names one. */
  office?: string;
  readonly notes: Notes = emptyNotes();
  readonly declared: Declared = nothingDeclared();
  /** The number of entries that a closing row gives. */
  total?: number;
  /** The files that a definition file lists, with their numbers of entries. */
  readonly files = new Map<string, number>();
  /** By office. */
  readonly found = new Map<string, Coverage>();
  /** Whether it has a definition, and so may do without entries. */
  defines = false;
  /** Whether its publication numbers end in a check digit, as in 85100002.3. */
  hasCheckDigits = false;
  /** The first line whose number's `.0` was dropped as a spreadsheet's decimal. */
  droppedZeroAt?: number;
  #lowest?: string;
  #highest?: string;

  constructor(name: string) {
    this.name = name;
  }

  add(entry: Entry): void {
    let coverage = this.found.get(entry.office);
    if (!coverage) {
      coverage = new Coverage();
      this.found.set(entry.office, coverage);
    }
    coverage.add(entry);
    if (this.declared.numbers.length === 0) return;
    const key = numberKey(entry.number);
    if (!this.#lowest || key < this.#lowest) this.#lowest = key;
    if (!this.#highest || key > this.#highest) this.#highest = key;
  }

  get entries(): number {
    return [...this.found.values()].reduce((sum, { total }) => sum + total, 0);
  }

  speaksFor(office: string): boolean {
    return this.office ? this.office === office : this.found.size === 0 || this.found.has(office);
  }

  /** Whether its own entries run from the one number to the other. */
  spans(first: string, last: string): boolean {
    return numberKey(first) === this.#lowest && numberKey(last) === this.#highest;
  }
}

export function declaresCoverage({ declared }: ListFile): boolean {
  const { period, mostRecent, numbers, kinds, years, exceptions } = declared;
  return Boolean(period ?? mostRecent) || numbers.length + kinds.length + years.length + exceptions.length > 0;
}
