// Each file that was given, with its counts and what to do about it.

import { CATALOGUE } from '../../model/diagnostics/catalogue.ts';
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { InputSummary } from '../../model/result/format.ts';
import type { CollectionManifest, Decision, Medium } from '../format.ts';
import { mayHaveOtherVolumes } from '../given/sets.ts';
import { Acceptances } from './acceptance.ts';

export interface MediumRow {
  medium: string;
  /** The volume serial on its label, or those of the tapes in it. */
  label: string | null;
  sha256: string;
  bytes: number;
  format: string | null;
  /** The release that converted it. */
  convertedBy: string | null;
  /** As it was read, whatever other media have supplied. */
  documents: number;
  images: number;
  damaged: number;
  /** Of those, the ones that nothing has mended. */
  stillDamaged: number;
  /** Kept as they were, because they could not be converted. */
  rejectedBytes: number;
  action: 'none' | 'read again';
  /** Why it should be read again, or what a person has accepted. */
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
  // Earlier releases took a missing trailer for a warning.
  const errors = diagnostics.filter(({ severity, code }) => severity === 'error' || code === 'trailer-missing');
  return [...new Set(errors.map(({ code, message }) => CATALOGUE[code]?.meaning ?? message))];
}

export function described({ name, size, sha256, detected, labels, members = [], bytes }: InputSummary): MediumRow {
  const volumes = [labels, ...members.map((member) => member.labels)].flatMap((each) => each?.volume ?? []);
  const formats = [detected, ...members.map((member) => member.detected)].flatMap(({ format }) => format ?? []);
  return {
    medium: name,
    label: [...new Set(volumes)].join(' ') || null,
    sha256,
    bytes: size,
    format: [...new Set(formats)].join('+') || null,
    convertedBy: null,
    documents: 0,
    images: 0,
    damaged: 0,
    stillDamaged: 0,
    rejectedBytes: bytes.rejected,
    action: 'none',
    reasons: [],
  };
}

export const stillDamaged = (count: number): string[] =>
  count === 0 ? [] : [`${count} damaged ${count === 1 ? 'document has' : 'documents have'} no sound copy.`];

export const acceptedBy = ({ by, time, reason }: Decision): string =>
  `Accepted by ${by} on ${time.slice(0, 10)}: ${reason}${/[.!?]$/.test(reason) ? '' : '.'}`;

/** Version 1 did not count a tape that stopped between two documents. Only a merge can tell if it has been read again. */
function hasUncountedGap(medium: Medium, media: Medium[]): boolean {
  const isWholeReading = (other: Medium): boolean => other.label === medium.label && !mayHaveOtherVolumes(other);
  return medium.gaps.some((gap) => gap.code === 'trailer-missing' && 'harmless' in gap) && !media.some(isWholeReading);
}

function reasonsFor({ wanting, diagnostics, counts }: Medium, hasGaps: boolean): string[] {
  const gaps = [counts.documents === 0 ? 'It gave no document.' : 'Documents may be lost.', ...meaningsOf(diagnostics)];
  const isExplainedByDamage = wanting.documents > 0 && !diagnostics.some(({ severity }) => severity === 'error');
  return [
    ...stillDamaged(wanting.documents),
    ...(hasGaps && !isExplainedByDamage ? gaps : []),
    ...(wanting.lost
      ? ['Stored files from it are changed or missing. Give it again to restore them, or accept their loss.']
      : []),
  ];
}

export const toReadAgainFirst = (rows: MediumRow[]): MediumRow[] =>
  rows.toSorted((a, b) => Number(a.action === 'none') - Number(b.action === 'none'));

export function mediumRows({ inputs, collection, unreelVersion }: CollectionManifest): MediumRow[] {
  const acceptances = new Acceptances(collection.decisions ?? []);
  const rows = inputs.map((medium): MediumRow => {
    const { counts, wanting, accepted, label, convertedBy = unreelVersion ?? null } = medium;
    const { documents, images, damaged } = counts;
    const reasons = reasonsFor(medium, wanting.gaps > 0 || hasUncountedGap(medium, inputs));
    const action = reasons.length > 0 ? 'read again' : 'none';
    const acceptance = acceptances.ofFile(medium);
    if (accepted) reasons.push(acceptance ? acceptedBy(acceptance) : 'Its faulty publications have been accepted.');
    const row = described(medium);
    const stillDamaged = wanting.documents + (accepted?.documents ?? 0);
    return {
      ...row,
      label: label ?? row.label,
      convertedBy,
      documents,
      images,
      damaged,
      stillDamaged,
      action,
      reasons,
    };
  });
  return toReadAgainFirst(rows);
}

export function otherFileRows({ collection: { otherFiles = [], decisions = [] } }: CollectionManifest): OtherFileRow[] {
  const acceptances = new Acceptances(decisions);
  return otherFiles.map((file) => {
    const { name, sha256, size: bytes, description, mayHoldDocuments } = file;
    const state = !mayHoldDocuments ? 'note' : acceptances.ofFile(file) ? 'accepted' : 'open';
    return { name, sha256, bytes, description, state };
  });
}
