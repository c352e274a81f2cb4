import { addCounts, warningsIn } from '../../model/diagnostics/log.ts';
import { FORMAT_VERSION, type ResultFile } from '../../model/result/format.ts';
import { DEFAULT_OPTIONS } from '../../model/result/options.ts';
import { sealed } from '../../model/result/seal.ts';
import { by } from '../../model/sort/by.ts';
import { COLLECTION_VERSION, type CollectionManifest, type GivenFile, type Medium } from '../format.ts';
import { openGaps, type Sightings } from '../given/gaps.ts';
import { missingWeeks } from '../given/weeks.ts';
import { Acceptances } from '../verdict/acceptance.ts';
import type { Draft } from './draft.ts';
import type { Totals } from './totals.ts';

const nameOrder = by<GivenFile>(
  ({ name }) => name,
  ({ sha256 }) => sha256,
);

/** A medium is cleared when all on it is sound, another reading has what it lacks, or a person has accepted it. */
function assessed(medium: Medium, gaps: number, totals: Totals, isAccepted: boolean): Medium {
  const { sha256 } = medium;
  const [unresolved, accepted, lost] = [
    totals.unresolved[sha256] ?? 0,
    totals.accepted[sha256] ?? 0,
    totals.lost[sha256],
  ];
  const wanting = { documents: unresolved, gaps: isAccepted ? 0 : gaps, lost };
  const acceptedFaults = { documents: accepted, gaps: gaps - wanting.gaps, lost: totals.acceptedLost[sha256] };
  return {
    ...medium,
    wanting,
    action: wanting.documents + wanting.gaps > 0 || lost ? 'read again' : 'none',
    accepted: acceptedFaults.documents + acceptedFaults.gaps > 0 || acceptedFaults.lost ? acceptedFaults : undefined,
  };
}

export function manifestOf(
  draft: Draft,
  totals: Totals,
  sightings: Sightings,
  { indexes, authority }: { indexes: ResultFile[]; authority: string[] },
): CollectionManifest {
  const acceptances = new Acceptances(draft.decisions);
  const media = [...draft.media.values()].sort(nameOrder);
  const inputs = media.map((medium) =>
    assessed(medium, openGaps(medium, media, sightings).length, totals, Boolean(acceptances.ofFile(medium))),
  );
  const otherFiles = [...draft.otherFiles.values()].sort(nameOrder);
  const diagnostics = inputs.flatMap((medium) => (medium.action === 'none' ? [] : medium.diagnostics));
  const diagnosticCounts = { ...totals.diagnosticCounts };
  for (const { code } of diagnostics) addCounts(diagnosticCounts, { [code]: 1 });
  const warnings =
    warningsIn(totals.diagnosticCounts) + diagnostics.filter(({ severity }) => severity === 'warning').length;
  const { tally, differences, open } = totals;
  const { documents = 0, images = 0, damaged = 0 } = tally.counts;
  return sealed({
    formatVersion: FORMAT_VERSION,
    options: {
      ...(inputs[0]?.options ?? DEFAULT_OPTIONS),
      pdf: inputs.some(({ options }) => options.pdf),
      encoding: null,
      ocr: null,
    },
    inputs,
    counts: { documents, images, damaged, warnings },
    diagnostics,
    diagnosticCounts,
    rejected: inputs.flatMap(({ rejected }) => rejected),
    extras: [...inputs, ...otherFiles].flatMap(({ extras }) => extras),
    authority,
    collection: {
      version: COLLECTION_VERSION,
      indexes,
      missingWeeks: missingWeeks(inputs),
      differences,
      otherFiles,
      decisions: draft.decisions,
      tally,
      open,
    },
  });
}
