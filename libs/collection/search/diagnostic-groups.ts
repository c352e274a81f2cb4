import { CATALOGUE, type DiagnosticCode } from '../../model/diagnostics/catalogue.ts';
import type { Explanation } from '../../model/diagnostics/codes/explanation.ts';
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { DocumentRecord, Manifest, Place } from '../../model/result/format.ts';

const EXAMPLES = 10;

/** For a result written by a later version. */
const UNKNOWN: Explanation = { severity: 'warning', meaning: 'This version does not know the code.', action: '' };

/** All of a result's diagnostics with one code. */
export interface DiagnosticGroup extends Explanation {
  code: string;
  count: number;
  /** How many documents have it. */
  documents: number;
  /** The first few. `document` is null for one that belongs to none. */
  examples: (Place & { message: string; document: string | null })[];
}

/** A document's diagnostics, each with its whole place. */
export function placedDiagnostics({ diagnostics, source: { input, member } }: DocumentRecord): (Diagnostic & Place)[] {
  return diagnostics.map((found) => ({ input, ...(found.input === undefined && { member }), ...found }));
}

export class DiagnosticGroups {
  readonly #groups = new Map<string, DiagnosticGroup>();

  constructor({ diagnosticCounts, diagnostics }: Manifest) {
    for (const [code, count] of Object.entries(diagnosticCounts)) {
      const explanation = CATALOGUE[code as DiagnosticCode] ?? UNKNOWN;
      this.#groups.set(code, { code, ...explanation, count, documents: 0, examples: [] });
    }
    this.add(null, diagnostics);
  }

  add(document: string | null, diagnostics: (Diagnostic & Place)[]): void {
    const seen = new Set<string>();
    for (const { code, message, input, member, offset } of diagnostics) {
      const group = this.#groups.get(code);
      if (!group || seen.has(code)) continue;
      if (document !== null) {
        seen.add(code);
        group.documents++;
      }
      if (group.examples.length < EXAMPLES) group.examples.push({ message, input, member, offset, document });
    }
  }

  /** Errors before warnings, and the commonest first. */
  finish(): DiagnosticGroup[] {
    return [...this.#groups.values()].sort((a, b) => a.severity.localeCompare(b.severity) || b.count - a.count);
  }
}
