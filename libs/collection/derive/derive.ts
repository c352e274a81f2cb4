// Derives the publications of one office and number from everything that was given and decided about it. The outcome
// depends on which readings and corrections there are, never on their order, and knows no folder and no store.
//
//   readings → delivered records (readings/) → publications (model/updates) → files (write/) → paths (layout.ts)
import { by } from '../../model/sort/by.ts';
import { type Applied, applyAll } from '../../model/updates/apply.ts';
import { isCorrectionKind, statedKind } from '../../model/updates/kinds.ts';
import type { Update } from '../../model/updates/update.ts';
import type { CollectedFile, CollectedRecord, HistoryRecord, Reading } from '../format.ts';
import { giveIds } from '../names.ts';
import type { Correction } from './correction.ts';
import { type Delivered, type ReadFile, recordDateOf } from './delivered.ts';
import { layOut, setAside } from './layout.ts';
import { type DerivedPublication, derivePublication } from './publication.ts';
import { bestOf } from './readings/best.ts';
import { byRecord } from './readings/group.ts';
import { joinTextPages } from './text-pages.ts';
import { updatesOfAll } from './updates.ts';

export { entriesOf } from '../../writers/st37/register/statement.ts';

/** Everything with one `keyOf`. */
export interface Given {
  readings: Reading[];
  /** Fragments with a false identity. They only get history entries. */
  misread: Reading[];
  /** Those that have not been withdrawn. */
  corrections: Correction[];
}

export interface Storage {
  /** The bytes of a reading's or a correction's file. */
  read(file: CollectedFile): Promise<Buffer>;
  /** Stores a file that was written from several records, and gives its `at`. */
  keep(data: Uint8Array): Promise<string>;
}

/** Every file has the `path` that it is to have, and in `at` where its bytes are now. */
export interface Derived {
  /** The index entries. The authority file follows from these alone, by `entriesOf`. */
  current: CollectedRecord[];
  /** One entry for each reading. */
  history: HistoryRecord[];
}

/** An order that does not depend on how the readings came. */
const readingOrder = by<Reading>(
  recordDateOf,
  ({ medium }) => medium,
  ({ source }) => source.member ?? '',
  ({ source }) => source.offset,
);

export async function derive({ readings, misread, corrections }: Given, { read, keep }: Storage): Promise<Derived> {
  const derived: Derived = { current: [], history: [] };
  const inOrder = corrections.toSorted(
    by(
      ({ time }) => time,
      ({ file }) => file.sha256,
    ),
  );
  for (const publication of await publicationsOf(readings.toSorted(readingOrder), inOrder, read)) {
    const { current, history } = await layOut(publication, keep);
    derived.current.push(current);
    derived.history.push(...history);
  }
  derived.history.push(...misread.toSorted(readingOrder).map(setAside));
  return derived;
}

async function publicationsOf(
  readings: Reading[],
  corrections: Correction[],
  read: ReadFile,
): Promise<DerivedPublication[]> {
  if (readings.length === 0) return [];
  const chosen = corrections.flatMap(({ target, file }) => [target.basedOn ?? '', file.sha256]);
  const records: Delivered[] = [];
  for (const ofRecord of byRecord(readings)) records.push(await bestOf(ofRecord, chosen, read));
  const deliveredOf = ({ source }: Update): Delivered => records[source] as Delivered;
  // Most publications are one record that stays as it is, and none of their files need be read.
  const { record } = records[0] as Delivered;
  const isAsDelivered =
    records.length === 1 &&
    corrections.length === 0 &&
    !record.kindChange &&
    statedKind(record, record.publicationDate) === record.kind;
  let all = applyAll(await updatesOfAll(records, isAsDelivered ? undefined : read));
  while (await joinTextPages(all, records, read)) all = applyAll(await updatesOfAll(records, read));

  const hasRecord = ({ updates }: Applied): boolean => updates.some(({ form }) => form !== 'mention');
  const held = all.filter(hasRecord);
  const publications: DerivedPublication[] = [];
  for (const applied of held) {
    const own = corrections.filter((correction) => correctedBy(correction, held, deliveredOf) === applied);
    publications.push(await derivePublication(applied, own, { deliveredOf, read }));
  }
  for (const { publication, updates } of all.filter((applied) => !hasRecord(applied))) {
    const { kind, date: publicationDate, exception, application, priorities } = publication;
    const mentioner = deliveredOf(updates.at(-1) as Update);
    const { record } = publications.find(({ delivered }) => delivered.includes(mentioner)) as DerivedPublication;
    const stated = { application, priorities: priorities?.length ? priorities : undefined };
    record.alsoListed = [
      ...(record.alsoListed ?? []),
      { kind, publicationDate, exception: exception as 'D', ...stated },
    ];
  }
  giveIds(
    publications.map(({ record }) => record),
    readings[0] as Reading,
  );
  return publications;
}

/** A correction follows its publication to another kind. It has no effect on one that its office has deleted. */
function correctedBy(
  { target }: Correction,
  all: Applied[],
  deliveredOf: (update: Update) => Delivered,
): Applied | undefined {
  const candidates = all.filter(
    ({ publication: { exception, kind, date } }) =>
      exception !== 'D' && (!isCorrectionKind(kind) || date === target.publicationDate || !target.publicationDate),
  );
  const hadKind = ({ updates }: Applied): boolean =>
    updates.some((update) => update.form !== 'mention' && deliveredOf(update).record.kind === target.kind);
  return candidates.find(({ publication }) => publication.kind === target.kind) ?? candidates.find(hadKind);
}
