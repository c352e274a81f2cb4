// From what the rules have made of a publication to its files, its index entry and what is still open about it.
import { diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { documentId } from '../../model/document/identity.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { Applied } from '../../model/updates/apply.ts';
import { isWholeFacsimile } from '../../model/updates/images.ts';
import {
  covers,
  damagedSources,
  isDocument,
  openConflicts,
  sourcesOf,
  unpublished,
  wholeTextOf,
} from '../../model/updates/publication.ts';
import type { Update } from '../../model/updates/update.ts';
import { hasMajority, type OpenConflict, ofReadings, ofRecords } from './conflicts.ts';
import { changedFacts, correctPages, correctXml } from './corrected.ts';
import type { Correction } from './correction.ts';
import type { Delivered, NamedFile } from './delivered.ts';
import { indexEntryOf } from './entry.ts';
import { hasLostImages, isTrusted, isWholeWith } from './readings/mend.ts';
import { type Outcome, writeXml } from './write/document.ts';
import { type Contents, contentsOf, filesIn, type Sources } from './write/files.ts';
import { ocrOf } from './write/ocr.ts';
import { pdfOf } from './write/pdf.ts';
import { readXml } from './write/xml.ts';

export interface DerivedPublication {
  /** Its own list of files is out of date. */
  record: DocumentRecord;
  /** The XML first. */
  files: NamedFile[];
  /** All its records, earliest first, whether they are in use or not. */
  delivered: Delivered[];
  /** Those that are in use although they have given no file, such as one that deletes a page. */
  withoutFiles: Delivered[];
  /** Those that are damaged, and that nothing has made good or needless. */
  unresolved: Delivered[];
  /** The variants of each file of which sound readings differ. */
  differences: NamedFile[][];
  conflicts: OpenConflict[];
  corrected: string[];
}

/** `corrections` are those of this publication, earliest first. */
export async function derivePublication(
  applied: Applied,
  corrections: Correction[],
  sources: Sources,
): Promise<DerivedPublication> {
  const { publication, updates } = applied;
  const { deliveredOf, read } = sources;
  const own = updates.filter(({ form }) => form !== 'mention');
  const head = publication.bibliography ?? publication.facsimile ?? publication.emptiedBy ?? (own.at(-1) as Update);
  const { office, number } = deliveredOf(head).record;
  const identity = { office, number, kind: publication.kind };
  const contents = await contentsOf(publication, sources);
  const pageConflicts = correctPages(contents, publication, corrections);
  const outcome: Outcome = { publication, updates, head, identity, contents };

  const title = documentId(identity);
  const written = { ...(await writeXml(outcome, sources)), name: `${title}.xml` };
  const { xml, conflicts: xmlConflicts } = await correctXml(written, corrections, read);
  const isTextCorrected = xml !== written && publication.bibliography !== undefined;

  const mended: Update[] = [];
  for (const update of damagedSources(publication)) {
    if (await isMadeWhole(update, contents, isTextCorrected, sources)) mended.push(update);
  }
  const used = usedIn(outcome);
  const record = indexEntryOf(outcome, { used, mended }, sources);
  if (xml.file.sha256 !== deliveredOf(head).xml.file.sha256) record.isVerbatim = undefined;
  if (isTextCorrected)
    Object.assign(record, changedFacts(await readXml(written, read), await readXml(xml, read), record));

  const images = [...filesIn([...contents.ofTexts, ...contents.pages]), ...contents.addedPages, ...contents.addedTexts];
  const readings = own.flatMap((update) => deliveredOf(update).readings);
  const ocr = await ocrOf(record, images, readings, read);
  // A text that came as OCR is still marked as such while it is the one in use.
  const wholeText = wholeTextOf(publication);
  record.ocr = ocr?.summary ?? (wholeText && deliveredOf(wholeText).record.ocr);
  const ofOcr = ocr?.files ?? [];
  const delivered = publication.facsimile && deliveredOf(publication.facsimile);
  const pdf = delivered ? await pdfOf({ title, delivered, entry: record, contents, ofOcr }, read) : [];
  const files = [xml, ...images, ...ofOcr, ...pdf];
  // Only a person's image comes from no reading.
  const corrected = [...(xml === written ? [] : [xml]), ...images.filter(({ from }) => from.length === 0)];

  const differences = own.flatMap((update) => deliveredOf(update).differences);
  const ofUpdates = openConflicts(publication).map((each) => ofRecords(each, sources));
  const others = [...ofUpdates.filter((each) => !isSettled(each, corrections)), ...pageConflicts, ...xmlConflicts];
  for (const { code, message } of [...differences.map(ofReadings), ...others]) {
    record.diagnostics.push(diagnostic(code, record.source.offset, message));
  }
  const withFiles = new Set(files.flatMap(({ from }) => from));
  const isUnresolved = (update: Update): boolean =>
    Boolean(update.isDamaged) && !mended.includes(update) && !isNeedless(update, own);
  return {
    record,
    files,
    delivered: own.map(deliveredOf),
    withoutFiles: used.map(deliveredOf).filter(({ readings }) => !readings.some((reading) => withFiles.has(reading))),
    unresolved: own.filter(isUnresolved).map(deliveredOf),
    differences,
    conflicts: [...undecidedReadings(used.map(deliveredOf), files, corrected), ...others],
    corrected: corrected.map(({ name }) => name),
  };
}

/** The updates that the publication draws on, earliest first. */
function usedIn({ publication, updates, head }: Outcome): Update[] {
  const { images, emptiedBy, supplements } = publication;
  const inUse = new Set([
    head,
    ...sourcesOf(publication),
    ...images.map(({ from }) => from),
    emptiedBy,
    ...supplements,
  ]);
  return updates.filter((update) => inUse.has(update));
}

/** Whether later records, or a person, have supplied all that a damaged record lacks. */
async function isMadeWhole(
  update: Update,
  contents: Contents,
  isTextCorrected: boolean,
  { deliveredOf, read }: Sources,
): Promise<boolean> {
  const { record } = deliveredOf(update);
  const slots = [...contents.ofTexts, ...contents.pages].filter(({ image }) => image.of === update);
  const images = slots.flatMap(({ image, file }) => (file ? { ...file, name: image.name || file.name } : []));
  if (update.form === 'text' && isTextCorrected && (isTrusted(record) || slots.length === 0)) {
    return hasLostImages(record, images) && slots.every(({ image, file }) => file || image.mark);
  }
  const isSupplied = slots.some(({ image, file }) => file && (image.from !== update || file.from.length === 0));
  return isSupplied && isWholeWith(record, images, read);
}

/** Only a delivery of the whole makes a damaged record needless. A change may not repeat what was lost. */
function isNeedless(damaged: Update, updates: Update[]): boolean {
  const later = updates.slice(updates.indexOf(damaged) + 1);
  const isSameText = ({ issued }: Update): boolean =>
    damaged.action === 'publish' && damaged.form === 'text' && issued === damaged.issued;
  return updates
    .filter((other) => other.form === damaged.form && isWholeDelivery(other) && covers(other, damaged))
    .some((other) => later.includes(other) || isSameText(other));
}

function isWholeDelivery(update: Update): boolean {
  if (update.action === 'replace' && update.form === 'facsimile')
    return isWholeFacsimile(unpublished(update.kind), update);
  return (update.action === 'publish' || update.action === 'replace') && isDocument(update);
}

/** The files in use of which no variant has a majority, and that no person has corrected. */
function undecidedReadings(used: Delivered[], files: NamedFile[], corrected: NamedFile[]): OpenConflict[] {
  const checksums = new Set(files.filter((file) => !corrected.includes(file)).map(({ file }) => file.sha256));
  const isOpen = ({ xml }: Delivered, [variant]: NamedFile[]): boolean =>
    variant?.name === xml.name ? !corrected.includes(files[0] as NamedFile) : checksums.has(variant?.file.sha256 ?? '');
  return used
    .flatMap((delivered) =>
      delivered.differences.filter((variants) => !hasMajority(variants) && isOpen(delivered, variants)),
    )
    .map(ofReadings);
}

const isSettled = ({ variants }: OpenConflict, corrections: Correction[]): boolean =>
  corrections.some(({ target }) => variants.every(({ file }) => target.settles?.includes(file.sha256)));
