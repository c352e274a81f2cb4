// A publication's index entry. The rules for updates must make the same ST.37 entry of it as of its records, so it has
// none of the fields by which a record acts on others.
import type { DocumentRecord } from '../../model/result/format.ts';
import { damagedSources, searchableIn } from '../../model/updates/publication.ts';
import { imageKey, type Update } from '../../model/updates/update.ts';
import { keyOfFile } from './delivered.ts';
import { withoutDamage } from './readings/mend.ts';
import type { Outcome } from './write/document.ts';
import type { Slot, Sources } from './write/files.ts';

interface Records {
  /** All that the publication draws on, earliest first. */
  used: Update[];
  /** Of those, the damaged ones that others have made whole. */
  mended: Update[];
}

function withoutEffects(record: DocumentRecord): DocumentRecord {
  const {
    cancels,
    kindChange,
    searchReportDate,
    deletesKind,
    deletesPriorities,
    deletesSections,
    replacesFileOf,
    alsoListed,
    ...rest
  } = record;
  return rest;
}

export function indexEntryOf(outcome: Outcome, { used, mended }: Records, { deliveredOf }: Sources): DocumentRecord {
  const { publication, head, contents } = outcome;
  const slots = [...contents.ofTexts, ...contents.pages];
  const damaged = damagedSources(publication).filter((update) => !mended.includes(update));
  const recordOf = (update: Update): DocumentRecord => {
    const { record } = deliveredOf(update);
    return mended.includes(update) ? withoutDamage(record) : record;
  };
  const record = withoutEffects(recordOf(head));
  const records = used.map(recordOf);
  const damagedRecords = damaged.map(recordOf);
  const { kind, date, exception, application, priorities } = publication;

  const keysWhere = (test: (slot: Slot) => boolean): Set<number | undefined> =>
    new Set(slots.filter(test).map(({ image }) => image.key));
  const isAbsent = ({ image, file }: Slot): boolean => image.of.form === 'text' && !file && !image.mark;
  const missing = keysWhere(({ image }) => image.mark === 'M');
  const present = new Set(slots.flatMap(({ file }) => (file ? keyOfFile(file) : [])));
  const isStillMissing = (mark: { page: number; frame: number; status: string }): boolean =>
    mark.status === 'M' && (imageKey(mark) === 0 ? !publication.bibliography : missing.has(imageKey(mark)));
  const marked = distinct(records.flatMap((each) => each.marked ?? []).filter(isStillMissing), imageKey);
  const absent = keysWhere(isAbsent);
  const absentImages = distinct(
    records.flatMap((each) => each.absentImages ?? []).filter((image) => absent.has(imageKey(image))),
    imageKey,
  );
  const isOutdated = (of: DocumentRecord, code: string): boolean =>
    code === 'st36-image-absent'
      ? !slots.some(isAbsent) && !head.isIndivisible
      : code === 'component-missing' &&
        marked.length === 0 &&
        Boolean(of.marked?.every(({ status }) => status === 'M'));

  return {
    ...record,
    kind,
    publicationDate: date,
    status: damaged.length > 0 ? 'damaged' : 'converted',
    diagnostics: records.flatMap((each) => {
      const { input, member } = each.source;
      const current = each.diagnostics.filter(({ code }) => !isOutdated(each, code));
      return each.source === record.source ? current : current.map((found) => ({ input, member, ...found }));
    }),
    recordDate: records
      .flatMap((each) => each.recordDate ?? [])
      .sort()
      .at(-1),
    exception: exception as DocumentRecord['exception'],
    application,
    priorities: some(priorities ?? []),
    searchable: record.searchable && searchableIn(publication),
    marked: some(marked),
    absentImages: some(absentImages),
    damage: damagedRecords.at(-1)?.damage,
    rejected: some(damagedRecords.flatMap((each) => each.rejected ?? [])),
    partial: some(records.flatMap((each) => each.partial ?? []).filter(({ of }) => !present.has(imageKey(of)))),
  };
}

const some = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

const distinct = <Item>(items: Item[], keyOf: (item: Item) => number): Item[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];
