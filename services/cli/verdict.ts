// What `collect`, `report` and the decisions print of a collection.
import type { CollectionManifest, MissingWeeks, Verdict } from '../../libs/collection/format.ts';
import { evidenceOf, titleOf, verdictOn } from '../../libs/collection/verdict/verdict.ts';
import { counted, grouped } from './terminal.ts';

const LISTED = 20;

export function verdictLines(verdict: Verdict): string[] {
  const { ready, open, reservations } = verdict;
  const indented = (sentence: string): string => `  ${sentence}`;
  const heading = !ready && reservations.length > 0 ? ['Reservations:'] : [];
  return [`${titleOf(verdict)}.`, ...open.map(indented), ...heading, ...reservations.map(indented)];
}

function section(title: string, lines: string[], most = LISTED): string[] {
  const more = lines.length > most ? ['and more: see the report'] : [];
  return lines.length > 0 ? [title, ...[...lines.slice(0, most), ...more].map((line) => `  ${line}`)] : [];
}

const weeksIn = ({ office, from, to, fromDate, toDate, count }: MissingWeeks): string =>
  `${office} ${from} (${fromDate})${count > 1 ? ` to ${to} (${toDate}), ${counted(count, 'week')}` : ''}`;

export function summaryLines(manifest: CollectionManifest, out: string): string[] {
  const { counts, inputs, collection } = manifest;
  const evidence = evidenceOf(manifest);
  const verdict = verdictOn(evidence);
  const nameOf = (sha256: string): string | undefined => inputs.find((medium) => medium.sha256 === sha256)?.name;
  const differences = collection.differences.map(({ variants }) =>
    variants.map(({ path, media }) => `${path} (${media.map(nameOf).join(', ')})`).join(' against '),
  );
  const toReadAgain = evidence.media
    .filter(({ action }) => action !== 'none')
    .map(({ medium, label, reasons }) => `${medium}${label ? ` (${label})` : ''}: ${reasons.join(' ')}`);
  const undecided = evidence.otherFiles.filter(({ state }) => state === 'open');
  const media = `${grouped(inputs.length)} ${inputs.length === 1 ? 'medium' : 'media'}`;
  const damaged = counts.damaged ? grouped(counts.damaged) : 'none';
  return [
    `${out} holds ${counted(counts.documents, 'publication')} from ${media}; ${damaged} damaged.`,
    ...section('Read again:', toReadAgain, Number.POSITIVE_INFINITY),
    ...section(
      'Not converted, and may hold documents:',
      undecided.map((file) => `${file.name}: ${file.description}`),
    ),
    ...section('Open publications:', collection.open?.map(({ id, message }) => `${id}: ${message}`) ?? []),
    ...section('Sound readings that differ:', differences),
    ...section('Missing weeks:', collection.missingWeeks.map(weeksIn)),
    ...verdictLines(verdict),
    ...(verdict.ready ? [] : ['What no other reading can mend is settled with unreel accept, correct or remove.']),
  ];
}
