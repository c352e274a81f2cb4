// From all readings of one number to its current publications. The outcome depends on which readings there are,
// never on their order. It knows no folder and no store.
import { diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { by } from '../../model/sort/by.ts';
import { first, type Merged, mergeNumber } from '../../writers/st37/register/publication.ts';
import {
  COPY,
  isMarked,
  MARK,
  madeOn,
  rankInDay,
  recordStatements,
  type Statement,
} from '../../writers/st37/register/statement.ts';
import type { Reading } from '../format.ts';
import { isSound } from '../merge/entries.ts';
import { giveIds } from '../merge/names.ts';
import { applyAmendments } from './amend.ts';
import { bestOf } from './best.ts';
import { compose } from './compose.ts';
import { recordsAmong } from './records.ts';
import { imagesOf, type Part, type ReadFile, spotOf, spotOfPart, textOf, type Version } from './version.ts';
import { filesNamedIn } from './xml.ts';

export interface Publication {
  /** Its `files` are to be made from `parts`. */
  record: DocumentRecord;
  parts: Part[];
  /** All its records, earliest first, whether they still count or not. */
  versions: Version[];
  /** Those that are damaged, and that no later one has made needless. */
  wanting: Version[];
  differences: Part[][];
}

export const readingOrder = by<Reading>(
  madeOn,
  ({ medium }) => medium,
  ({ source }) => source.member ?? '',
  ({ source }) => source.offset,
);

/** A document that ST.37 cannot list still has a place in the collection. */
function statementsOf(record: DocumentRecord): Statement[] {
  const statements = recordStatements(record);
  return statements.length > 0 ? statements : recordStatements({ ...record, office: 'XX', number: '0' });
}

const ownOf = (statements: Statement[]): Statement[] => statements.filter((each) => !isMarked(each, MARK.mention));
const ownStatement = ({ record }: Version): Statement => ownOf(statementsOf(record))[0] as Statement;

const rankOf = (version: Version): number => rankInDay(ownStatement(version));
const fullnessOf = (version: Version): number =>
  2 * ownStatement(version).copy + Number(version.record.publicationDate !== null);

async function versionsOf(readings: Reading[], read: ReadFile): Promise<Version[]> {
  const versions: Version[] = [];
  for (const record of recordsAmong(readings.toSorted(readingOrder))) versions.push(await bestOf(record, read));
  return versions.sort(
    by(
      ({ record }) => madeOn(record),
      rankOf,
      // Of two deliveries of one day, the fuller stands.
      (version) => (rankOf(version) === 0 ? fullnessOf(version) : 0),
      (version) => Number(rankOf(version) === 0 && imagesOf(version).length > 0),
    ),
  );
}

/** Only a new delivery of the whole makes a damaged record needless: a change may not repeat what was lost. */
function isWanting(version: Version, later: Version[]): boolean {
  const replaces = (other: Version): boolean =>
    isSound(other.record) &&
    other.record.form === version.record.form &&
    other.record.kind === version.record.kind &&
    ownStatement(other).copy === COPY.whole;
  return !isSound(version.record) && !later.some(replaces);
}

/** The record of the index, from which the same entry of an authority file follows. */
function currentRecord(head: Version, { entry, made }: Merged, used: Version[]): DocumentRecord {
  const { cancels, kindChange, searchReportDate, deletesKind, deletesPriorities, ...record } = head.record;
  const { exception } = entry;
  const damaged = used.filter((version) => !isSound(version.record)).map((version) => version.record);
  const placed = ({ source, diagnostics }: DocumentRecord): DocumentRecord['diagnostics'] =>
    diagnostics.map((found) =>
      source === record.source ? found : { input: source.input, member: source.member, ...found },
    );
  const rejected = damaged.flatMap((each) => each.rejected ?? []);
  const partial = used.flatMap((version) =>
    (version.record.partial ?? []).filter(({ of }) => !version.parts.some((part) => spotOfPart(part) === spotOf(of))),
  );
  return {
    ...record,
    kind: entry.kind || record.kind,
    publicationDate: entry.date,
    status: damaged.length > 0 ? 'damaged' : 'converted',
    diagnostics: used.flatMap((version) => placed(version.record)),
    recordDate: made || undefined,
    exception: exception === 'D' || exception === 'E' || exception === 'M' ? exception : undefined,
    application: record.application ?? entry.application,
    priorities: record.priorities ?? entry.priorities,
    searchable: record.searchable && entry.searchable,
    rejected: rejected.length > 0 ? rejected : undefined,
    partial: partial.length > 0 ? partial : undefined,
  };
}

/** Another record may have brought the images that a text came without. */
async function dropIfSupplied(record: DocumentRecord, parts: Part[], read: ReadFile): Promise<void> {
  const others = record.diagnostics.filter(({ code }) => code !== 'st36-image-absent');
  if (others.length === record.diagnostics.length) return;
  const names = new Set(parts.map(({ name }) => name));
  if (filesNamedIn(await textOf({ parts }, read)).every((name) => names.has(name))) record.diagnostics = others;
}

/** What is known only from another publication's record stays on that record, for the authority file's sake. */
function keepMention({ entry, sources }: Merged, records: DocumentRecord[]): void {
  const becomes = sources.findLast((source) => source.becomes)?.becomes;
  const holder = records.find(({ kind }) => kind === (becomes ?? 'A2')) ?? records[0];
  if (!holder) return;
  if (becomes) holder.kindChange = { from: entry.kind, to: becomes };
  else {
    if (entry.date) holder.searchReportDate = entry.date;
    if (entry.exception === 'D') holder.deletesKind = entry.kind;
  }
}

export async function publicationsOf(readings: Reading[], read: ReadFile): Promise<Publication[]> {
  const all = await versionsOf(readings, read);
  const standing = await applyAmendments(all, read);
  const statements = standing.flatMap(({ record }, index) =>
    statementsOf(record).map((each) => ({ ...each, record: index })),
  );
  const versionOf = ({ record }: Statement): Version => standing[record as number] as Version;
  const entries = statements.length === 1 ? statements.map(first) : mergeNumber(statements);

  const publications: Publication[] = [];
  for (const merged of entries.filter(({ sources }) => ownOf(sources).length > 0)) {
    const { entry, sources } = merged;
    const own = ownOf(sources).map(versionOf);
    const sound = own.filter(({ record }) => isSound(record));
    const versions = entry.exception === 'C' || sound.length === 0 ? own : sound;
    const mention = sources.findLast((source) => isMarked(source, MARK.mention));
    const { head, parts } = await compose({ entry, versions, datedBy: mention && versionOf(mention) }, read);
    const inUse = new Set(parts.flatMap(({ from }) => from));
    const isInUse = (version: Version): boolean => version.readings.some((reading) => inUse.has(reading));
    // A damaged record may have left nothing to use, and still be why the publication is damaged.
    const used = versions.filter((version) => isInUse(version) || version === own.findLast((v) => !isSound(v.record)));
    const record = currentRecord(head, merged, used);
    if (own.length > 1) await dropIfSupplied(record, parts, read);
    publications.push({ record, parts, versions: own, wanting: [], differences: [] });
  }

  const records = publications.map(({ record }) => record);
  for (const merged of entries) if (ownOf(merged.sources).length === 0) keepMention(merged, records);
  giveIds(records, readings[0] as Reading);

  // Amendments, and records too damaged to be believed, are filed with the publication of their kind.
  const ownerOf = (version: Version): Publication | undefined =>
    publications.find(({ versions }) => versions.includes(version)) ??
    publications.findLast(({ record }) => record.kind === version.record.kind) ??
    publications[0];
  const owners = all.map(ownerOf);
  for (const publication of publications) {
    const versions = all.filter((_, index) => owners[index] === publication);
    const later = (index: number): Version[] => versions.slice(index + 1).filter((each) => standing.includes(each));
    publication.versions = versions;
    publication.wanting = versions.filter((version, index) => isWanting(version, later(index)));
    publication.differences = versions.flatMap(({ differences }) => differences);
    for (const forms of publication.differences)
      publication.record.diagnostics.push(differing(forms, publication.record));
  }
  return publications;
}

function differing(forms: Part[], { source }: DocumentRecord): DocumentRecord['diagnostics'][number] {
  const [preferred, ...others] = forms.map(({ from }) => from.map((reading) => reading.source.input).join(' and '));
  const detail = `${forms[0]?.name} is taken from ${preferred}, and is different on ${others.join(', and on ')}.`;
  return diagnostic('readings-differ', source.offset, detail);
}
