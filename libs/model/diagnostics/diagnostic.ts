import { CATALOGUE, type DiagnosticCode } from './catalogue.ts';
import type { Severity } from './codes/explanation.ts';

export interface Diagnostic {
  code: DiagnosticCode;
  severity: Severity;
  message: string;
  /** Bytes from the start of the input (of its unpacked bytes, inside gzip or ZIP). */
  offset: number;
}

/**
 * How a parser reports a fault and goes on. `at` counts from the start of what that parser was given; the caller
 * turns it into an offset in the input. `detail` is a full sentence; the catalogue adds what to do about it.
 */
export type Report = (code: DiagnosticCode, at: number, detail: string) => void;

export function diagnostic(code: DiagnosticCode, offset: number, detail: string): Diagnostic {
  const { severity, action } = CATALOGUE[code];
  return { code, severity, message: `${detail} ${action}`, offset };
}
