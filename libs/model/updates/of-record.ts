// Reads from a document's index entry what it does to the publications of its number.
import { isoDate } from '../document/date.ts';
import type { SearchableText } from '../document/facts.ts';
import { isOcrFile } from '../document/ocr.ts';
import type { DocumentRecord } from '../result/format.ts';
import { isCorrectionKind, isExactKind, statedKind } from './kinds.ts';
import {
  type Action,
  type Image,
  imageKey,
  pageOf,
  type Section,
  TEXT_PAGES_FILE,
  textPageNumber,
  type Update,
} from './update.ts';

/** Where a record came from. */
export type Origin = Pick<Update, 'source' | 'medium' | 'position' | 'stage'>;

type ItemName = 'componentType' | 'componentId' | 'productionDate' | 'page' | 'frame' | 'pages' | 'lastFrame';
type Items = Record<ItemName, string | string[] | undefined>;

/** The record's own update comes first. Any others are about the publications that it mentions. */
export function updatesOf(record: DocumentRecord, origin: Origin): Update[] {
  const own = ownUpdate(record, origin);
  // A record that is cut short may have lost the tag that gives the following another meaning.
  if (own.isDamaged) return [own];
  const { kindChange, cancels, replacesFileOf, searchReportDate, deletesKind, alsoListed = [] } = record;
  if (kindChange) own.kindChange = kindChange;
  if (replacesFileOf) own.replacesFileOf = replacesFileOf;
  if (cancels) Object.assign(own, { action: 'delete', date: cancels, isCancellation: true, isReport: true });
  return [
    own,
    ...(searchReportDate ? [mentionIn(own, 'announce', 'A3', searchReportDate)] : []),
    ...(deletesKind ? [mentionIn(own, 'delete', deletesKind, null)] : []),
    ...alsoListed.map(({ kind, publicationDate, exception, application, priorities }) => ({
      ...mentionIn(own, exception ? 'delete' : 'announce', kind, publicationDate),
      application,
      priorities,
    })),
  ];
}

/** What one publication's record says about another. Both are of one application. */
export function mentionIn(update: Update, action: 'announce' | 'delete', kind: string, date: string | null): Update {
  const { source, produced, issued, medium, position, stage, application, priorities } = update;
  const place = { source, produced, issued, medium, position, stage };
  const mention = { form: 'mention', isReport: true, isKindExact: true } as const;
  return { ...place, ...mention, action, kind, date, application, priorities, sections: [], images: [] };
}

function ownUpdate(record: DocumentRecord, { source, medium, position, stage }: Origin): Update {
  const { form, publicationDate, recordDate, searchable } = record;
  const components = componentsOf(record);
  const prefix = prefixOf(components);
  const images = imagesOf(record);
  const action = actionOf(record, images);
  const production = productionDateIn(components);
  const issued = issueDateOf(record, action);
  const isDeliveredAgain = prefix !== undefined && (record.recordStatus === 'D' || issued === publicationDate);
  const textPages = textPagesIn(components);
  return {
    source,
    action,
    kind: statedKind(record, publicationDate),
    // A revision's date is its own, and not that of the publication.
    date: record.revision ? null : publicationDate,
    isKindExact: isExactKind(record, publicationDate),
    produced: production ?? recordDate ?? publicationDate ?? '',
    issued,
    isReport: form === 'text' && (action === 'change' || action === 'delete') && !isDeliveredAgain,
    medium,
    position,
    stage,
    form,
    prefix,
    isDamaged: record.status === 'damaged' || undefined,
    exception: record.status === 'damaged' ? undefined : record.exception,
    application: record.application?.number.trim() || record.application?.date ? record.application : undefined,
    priorities: record.priorities ?? (record.deletesPriorities && []),
    hasBibliography: Boolean(
      record.application ??
        record.titles ??
        record.applicants ??
        record.inventors ??
        record.ipc ??
        record.isFromRegister,
    ),
    sections: searchable ? sectionsIn(searchable) : [],
    recognised: record.ocr?.searchable,
    deletedSections: record.deletesSections,
    images,
    lacksImages: record.diagnostics?.some(({ code }) => code === 'st36-image-absent') || undefined,
    totalPages: Number(components.at(-1)?.pages) || undefined,
    lacksFrames: lacksFrames(components, images) || undefined,
    textPages: textPages.length > 0 ? textPages : undefined,
    textMark: record.marked?.find(isTextMark)?.status,
    checksum: prefix && record.files?.[0]?.sha256,
    isVerbatim: record.isVerbatim,
    isFromRegister: record.isFromRegister,
    isReprint: isReprint(record) || undefined,
  };
}

/** The day whose state of the publication a record shows. */
function issueDateOf(record: DocumentRecord, action: Action): string {
  const { form, publicationDate, recordDate, revision, isVerbatim } = record;
  // These have a date of their own, or none, which says nothing about the publication.
  if (revision || isReprint(record) || record.isFromRegister) return '';
  // Page images show the paper as it was published, whenever they were made. So does an office's new ST.36.
  if (form === 'facsimile') return publicationDate ?? '';
  return (isVerbatim && action === 'publish' ? (publicationDate ?? recordDate) : (recordDate ?? publicationDate)) ?? '';
}

function actionOf(record: DocumentRecord, images: Image[]): Action {
  const { form, exception, recordStatus, revision, marked = [], searchable, status } = record;
  const smallest = form === 'text' ? 'change' : 'amend';
  // What is left of a damaged deletion proves nothing.
  if (exception === 'D') return status === 'damaged' ? smallest : 'delete';
  const replacesComponents = marked.some((mark) => mark.status === 'R');
  if (revision && !replacesComponents) return 'supplement';
  if (recordStatus === 'R') return form === 'facsimile' || searchable?.description.length ? 'replace' : 'change';
  if (form === 'text') return 'publish';
  const isAmendment = ({ mark }: Image): boolean => mark === 'R' || mark === 'D';
  const pictures = images.filter(({ key, mark }) => key !== undefined && mark !== 'M');
  if (marked.some((mark) => mark.status !== 'M') && pictures.every(isAmendment)) return 'amend';
  return isReprint(record) ? 'supplement' : 'publish';
}

const isReprint = ({ correction, kind }: DocumentRecord): boolean => Boolean(correction) && !isCorrectionKind(kind);

export function sectionsIn(searchable: SearchableText): Section[] {
  return Object.entries(searchable).flatMap(([name, languages]: [string, string[]]) =>
    languages.map((lang) => ({ name, lang, isFull: true })),
  );
}

const isTextMark = ({ page, frame }: { page: number; frame: number }): boolean => page === 0 && frame === 0;

/** A file that the converter has made of the others, and that is no component. */
export const isByProduct = (form: DocumentRecord['form'], path: string): boolean =>
  isOcrFile(path) || path.endsWith(form === 'facsimile' ? '.pdf' : `/${TEXT_PAGES_FILE}`);

function imagesOf({ form, files = [], damage, absentImages = [], marked = [] }: DocumentRecord): Image[] {
  const images = new Map<number | string, Image>();
  const add = (name: string, place: { page: number; frame: number } | undefined, hasFile: boolean): void => {
    // A component that the record itself withdraws has a tilde in its name, and no longer a place.
    const key = (place && !name.includes('~') && imageKey(place)) || undefined;
    if (key !== undefined && !images.has(key)) images.set(key, { name, key, hasFile });
    else images.set(name, { name, hasFile });
  };
  for (const { path, image } of files.slice(1)) {
    if (!isByProduct(form, path)) add(path.slice(path.lastIndexOf('/') + 1), image, true);
  }
  // Another reading may have supplied some of these since.
  const names = new Set([...images.values()].map(({ name }) => name));
  for (const image of [...(damage?.images ?? []), ...absentImages]) {
    if (!names.has(image.name)) add(image.name, image, false);
  }
  for (const mark of marked.filter((each) => !isTextMark(each))) {
    const key = imageKey(mark);
    images.set(key, { name: '', key, hasFile: false, ...images.get(key), mark: mark.status });
  }
  return [...images.values()];
}

/** The few items of each component's prefix or TIFF header that the rules need. */
function componentsOf({ stated }: DocumentRecord): Items[] {
  if (!stated?.prefix && !stated?.tag999 && !stated?.components) return [];
  return (stated.components ?? [{}]).map((own) => {
    const item = (name: ItemName): Items[ItemName] =>
      own.prefix?.[name] ?? stated.prefix?.[name] ?? own.tag999?.[name] ?? stated.tag999?.[name];
    return {
      componentType: item('componentType'),
      componentId: item('componentId'),
      productionDate: item('productionDate'),
      page: item('page'),
      frame: item('frame'),
      pages: item('pages'),
      lastFrame: item('lastFrame'),
    };
  });
}

function prefixOf([first]: Items[]): Update['prefix'] {
  if (first?.componentType) return 'st35';
  return first?.page ? 'st33' : undefined;
}

/** ST.35 item 14. For ST.33, `recordDate` is already the day on which the record was drawn up. */
function productionDateIn(components: Items[]): string | undefined {
  const dates = new Set(components.flatMap(({ productionDate = [] }) => productionDate));
  return [...dates]
    .flatMap((date) => isoDate(date) ?? [])
    .sort()
    .at(-1);
}

export const productionDateOf = (record: DocumentRecord): string | undefined => productionDateIn(componentsOf(record));

function textPagesIn(components: Items[]): number[] {
  const texts = components.filter(({ componentType }) => componentType === 'TXT');
  return texts.map(({ componentId }) => textPageNumber(Number(componentId)));
}

export const textPagesOf = (record: DocumentRecord): number[] => textPagesIn(componentsOf(record));

function lacksFrames(components: Items[], images: Image[]): boolean {
  return components.some(({ page, frame, lastFrame }) => {
    if (!Number(frame)) return false;
    const onPage = images.filter(({ key }) => key !== undefined && pageOf(key) === Number(page));
    return onPage.length < Number(lastFrame);
  });
}
