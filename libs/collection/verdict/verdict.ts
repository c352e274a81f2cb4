// Whether a collection or a result is ready to sign off. The terminal, the exit status of `collect`, the report, REST,
// gRPC and the console all take it from here.
import type { CollectionManifest, Decision, MissingWeeks, Tally, Verdict } from '../format.ts';
import { inForce, isAbout } from './acceptance.ts';
import { acceptedBy, type MediumRow, mediumRows, type OtherFileRow, otherFileRows } from './rows.ts';

/** The outcome of comparing with an office's list. Accepted publications are not among the missing and incomplete. */
export interface Comparison {
  counts: Record<'listed' | 'missing' | 'incomplete' | 'extra' | 'differentlyDated' | 'summaries', number>;
  /** Why the list is not whole. */
  shortfalls: string[];
  /** The ids of the decisions that accept a finding. */
  accepted: Set<string>;
}

type FileState = 'changed' | 'missing' | 'unlisted';

export interface Evidence {
  tally: Tally;
  media: MediumRow[];
  otherFiles: OtherFileRow[];
  missingWeeks: MissingWeeks[];
  decisions: Decision[];
  /** The ids of the acceptances of files that still cover a fault. */
  acceptedFiles?: Set<string>;
  comparison?: Comparison;
  verification?: {
    unfinished: boolean;
    counts: Record<FileState, number>;
    problems: { type: FileState; path: string }[];
  };
}

/** What only the service knows. */
export interface PendingJobs {
  converting: number;
  joining: number;
  leftOut: { inputs: string[]; error: { message: string } }[];
}

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** A sentence, or none for 0. In `words`, `{one|more}` has the forms for one and for more. */
export function counted(count: number | undefined, words: string): string[] {
  return count ? [`${grouped(count)} ${words.replace(/\{(.*?)\|(.*?)\}/g, count === 1 ? '$1' : '$2')}.`] : [];
}

/** What a collection's manifest tells by itself. */
export function evidenceOf(manifest: CollectionManifest): Evidence {
  const { counts, inputs, collection } = manifest;
  const { decisions = [], otherFiles = [], missingWeeks, differences } = collection;
  const faulty = [...inputs.filter(({ accepted }) => accepted), ...otherFiles.filter((file) => file.mayHoldDocuments)];
  const acceptances = inForce(decisions, 'accept').filter((decision) => faulty.some((file) => isAbout(decision, file)));
  const ties = differences.filter(({ variants: [first, second] }) => first?.media.length === second?.media.length);
  const ofVersion1 = { ...counts, unresolved: counts.damaged, conflicting: new Set(ties.map(({ id }) => id)).size };
  return {
    tally: collection.tally ?? { counts: ofVersion1 },
    media: mediumRows(manifest),
    otherFiles: otherFileRows(manifest),
    missingWeeks,
    decisions,
    acceptedFiles: new Set(acceptances.map(({ id }) => id)),
  };
}

function whatIsOpen({
  tally: { counts, lostFiles = [] },
  media,
  otherFiles,
  comparison,
  verification,
}: Evidence): string[] {
  const undecided = otherFiles.filter(({ state }) => state === 'open');
  const accepted = verification?.problems.filter(({ path }) => lostFiles.includes(path)) ?? [];
  const stored = (state: FileState): number =>
    (verification?.counts[state] ?? 0) - accepted.filter(({ type }) => type === state).length;
  return [
    ...(counts.documents ? [] : ['There are no documents.']),
    ...(verification?.unfinished ? ['A run of collect has not finished.'] : []),
    ...counted(media.filter(({ action }) => action !== 'none').length, '{medium is|media are} to be read again'),
    ...counted(undecided.length, '{file was|files were} not converted, and may hold documents'),
    ...counted(counts.unresolved, '{document is|documents are} still damaged'),
    ...counted(
      counts.conflicting,
      '{publication has|publications have} readings or records that contradict each other',
    ),
    ...counted(comparison?.counts.missing, '{publication|publications} that the office lists {is|are} missing'),
    ...counted(comparison?.counts.incomplete, '{publication is|publications are} held only in part'),
    ...(comparison?.shortfalls ?? []),
    ...counted(stored('changed'), 'stored {file has|files have} been changed'),
    ...counted(stored('missing'), 'stored {file is|files are} gone'),
  ];
}

export const subjectOf = ({ target, inputs }: Decision): string =>
  inputs ? `${inputs.join(', ')} (job ${target})` : target;

/** An acceptance is no reservation once another reading has mended what it accepted. */
function acceptedFaults({ decisions, tally, acceptedFiles, comparison }: Evidence): string[] {
  const stillApplies = ({ id, subject, target, media }: Decision): boolean => {
    if (subject === 'medium') return acceptedFiles?.has(id) ?? false;
    return !media || Boolean(tally.accepted?.includes(target) || comparison?.accepted.has(id));
  };
  return inForce(decisions, 'accept')
    .filter(stillApplies)
    .map((decision) => `${subjectOf(decision)}. ${acceptedBy(decision)}`);
}

function reservationsIn(evidence: Evidence): string[] {
  const { tally, missingWeeks, comparison, verification } = evidence;
  const { counts } = tally;
  const weeks = missingWeeks.reduce((sum, { count }) => sum + count, 0);
  const found = comparison?.counts;
  return [
    ...acceptedFaults(evidence),
    ...counted(weeks, '{week|weeks} of a weekly series {is|are} on no medium'),
    ...counted(counts.undelivered, '{document was|documents were} marked as missing by {its|their} sender'),
    ...counted(counts.partlyUndelivered, '{document lacks|documents lack} a part that the sender marked as missing'),
    ...counted(counts.lackingImages, '{document refers|documents refer} to images that never came'),
    ...counted(
      counts.outvoted,
      '{publication differs|publications differ} between sound readings, and the majority was taken',
    ),
    ...counted(found?.extra, '{publication is|publications are} not on the office’s list, or listed as withdrawn'),
    ...counted(found?.differentlyDated, '{publication is|publications are} dated otherwise by the office'),
    ...counted(found?.summaries, 'listed {publication is|publications are} held as bibliographic data only'),
    ...(found?.listed === 0 ? ['The office’s file lists nothing for this period.'] : []),
    ...counted(verification?.counts.unlisted, 'stored {file is|files are} on no list'),
  ];
}

export function verdictOn(evidence: Evidence): Verdict {
  const open = whatIsOpen(evidence);
  return { ready: open.length === 0, open, reservations: reservationsIn(evidence) };
}

export function withJobs(verdict: Verdict, { converting, joining, leftOut }: PendingJobs): Verdict {
  const open = [
    ...verdict.open,
    ...leftOut.map(({ inputs, error }) => `Nothing of ${inputs.join(', ')} is in the collection. ${error.message}`),
    ...counted(converting, '{job is|jobs are} still being converted'),
    ...counted(joining, '{job is|jobs are} still being added'),
  ];
  return { ...verdict, ready: open.length === 0, open };
}

/** The verdict on a collection, without looking at its files or at an office's list. */
export const verdictOf = (manifest: CollectionManifest): Verdict => verdictOn(evidenceOf(manifest));

export const isComplete = (manifest: CollectionManifest): boolean => verdictOf(manifest).ready;

export { titleOf } from './title.ts';
