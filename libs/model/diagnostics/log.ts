import type { Place } from '../place.ts';
import { CATALOGUE, type DiagnosticCode } from './catalogue.ts';
import { type Diagnostic, diagnostic } from './diagnostic.ts';

export type CodeCounts = Partial<Record<DiagnosticCode, number>>;

/** Keeps the first few diagnostics of each code, so that a flood of one kind hides no other, and counts them all. */
export class DiagnosticLog {
  readonly kept: (Diagnostic & Place)[] = [];
  readonly counts: CodeCounts = {};
  errors = 0;
  readonly #keptPerCode: number;

  constructor(keptPerCode: number) {
    this.#keptPerCode = keptPerCode;
  }

  /** `locate` is called only for one that is kept, as finding a byte offset can be slow. */
  add(code: DiagnosticCode, detail: string, locate: () => Place): void {
    const count = (this.counts[code] ?? 0) + 1;
    this.counts[code] = count;
    if (CATALOGUE[code].severity === 'error') this.errors++;
    if (count > this.#keptPerCode) return;
    const place = locate();
    this.kept.push({ ...diagnostic(code, place.offset, detail), ...place });
  }
}

export function addCounts<Key extends string | number>(
  sum: Partial<Record<Key, number>>,
  more: Partial<Record<Key, number>>,
): void {
  for (const key in more) sum[key] = (sum[key] ?? 0) + (more[key] ?? 0);
}

export function warningsIn(counts: CodeCounts): number {
  const codes = Object.keys(counts) as DiagnosticCode[];
  return codes.reduce((sum, code) => sum + (CATALOGUE[code].severity === 'warning' ? (counts[code] ?? 0) : 0), 0);
}
