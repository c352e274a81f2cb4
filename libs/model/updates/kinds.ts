// Kind codes (WIPO ST.16).
import type { Identity } from '../document/identity.ts';

/** The day from which the USPTO has printed kind codes. */
const US_KINDS_FROM = '2001-01-02';

/** A document may be corrected more than once, each time under the same number and kind (ST.50). */
export const isCorrectionKind = (kind: string): boolean => /^[A-Z][89]$/.test(kind);

export const isSt16Kind = (kind: string): boolean => /^[A-Z]\d?$/.test(kind);

/**
 * The kind, or none where it is not the publication's. The Green Book states no kind, and results of Unreel 1.1.0
 * have A or P for its grants of 2001, which were published as B1, B2, P2 or P3.
 */
export function statedKind({ office, kind }: Identity, date: string | null): string {
  return office === 'US' && (kind === 'A' || kind === 'P') && (date ?? '') >= US_KINDS_FROM ? '' : kind;
}

/** Whether other sources can be expected to state the same kind. The USPTO's S, E and H are also written S1, E1, H1. */
export function isExactKind(identity: Identity, date: string | null): boolean {
  const kind = statedKind(identity, date);
  return kind !== '' && !(identity.office === 'US' && /^[SEH]$/.test(kind));
}
