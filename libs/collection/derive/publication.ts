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
} from '../../model/updates/publication.ts';
import type { Update } from '../../model/updates/update.ts';
import { hasMajority, type OpenConflict, ofReadings, ofRecords } from './conflicts.ts';
import { changedFacts, correctPages, correctXml } from './corrected.ts';
import type { Correction } from './correction.ts';
import type { Delivered, NamedFile } from './delivered.ts';
import { indexEntryOf } from './entry.ts';
import { hasLostImages, isTrusted, isWholeWith } from './readings/mend.ts';
import { type Outcome, writeXml } from './write/document.ts';
import { type Contents, contentsOf, type Slot, type Sources } from './write/files.ts';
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

const filesIn = (slots: Slot[]): NamedFile[] => slots.flatMap(({ file }) => file ?? []);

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
  const pages = [...filesIn(contents.pages), ...contents.addedPages];
  const pdf = publication.facsimile ? await pdfOf(deliveredOf(publication.facsimile), pages, title, read) : [];
  const files = [xml, ...filesIn(contents.ofTexts), ...pages, ...contents.addedTexts, ...pdf];

  const damaged: Update[] = [];
  const isTextCorrected = xml !== written && publication.bibliography !== undefined;
  for (const update of damagedSources(publication)) {
    if (!(await isMadeWhole(update, contents, isTextCorrected, sources))) damaged.push(update);
  }
  const mended = damagedSources(publication).filter((update) => !damaged.includes(update));
  const slots = [...contents.ofTexts, ...contents.pages];
  const amendments = [...publication.images.map(({ from }) => from), publication.emptiedBy, ...publication.supplements];
  const inUse = new Set([head, ...sourcesOf(publication), ...amendments]);
  const used = own.filter((update) => inUse.has(update));
  const record = indexEntryOf({ publication, head, used, damaged, mended, slots }, sources);
  if (isTextCorrected)
    Object.assign(record, changedFacts(await readXml(written, read), await readXml(xml, read), record));

  const corrected = files.filter((file) =>
    file === xml ? xml !== written : corrections.some(({ file: { sha256 } }) => sha256 === file.file.sha256),
  );
  const differences = own.flatMap((update) => deliveredOf(update).differences);
  const conflicts = [
    ...undecidedReadings(used.map(deliveredOf), files, corrected),
    ...openConflicts(publication)
      .map((each) => ofRecords(each, sources))
      .filter((each) => !isSettled(each, corrections)),
    ...pageConflicts,
    ...xmlConflicts,
  ];
  const warnings = [...differences.map(ofReadings), ...conflicts.filter(({ code }) => code !== 'readings-differ')];
  record.diagnostics.push(...warnings.map(({ code, message }) => diagnostic(code, record.source.offset, message)));
  return {
    record,
    files,
    delivered: own.map(deliveredOf),
    withoutFiles: used
      .map(deliveredOf)
      .filter(({ readings }) => !files.some(({ from }) => from.some((each) => readings.includes(each)))),
    unresolved: own
      .filter((update) => update.isDamaged && !mended.includes(update) && !isNeedless(update, own))
      .map(deliveredOf),
    differences,
    conflicts,
    corrected: corrected.map(({ name }) => name),
  };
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
  const isSameText = (other: Update): boolean =>
    damaged.action === 'publish' && damaged.form === 'text' && other.issued === damaged.issued;
  return updates.some(
    (other, at) =>
      (other.action === 'publish' || other.action === 'replace') &&
      other.form === damaged.form &&
      isDocument(other) &&
      covers(other, damaged) &&
      (at > updates.indexOf(damaged)
        ? other.action === 'publish' || other.form === 'text' || isWholeReplacement(other)
        : isSameText(other)),
  );
}

const isWholeReplacement = (update: Update): boolean => isWholeFacsimile(unpublished(update.kind), update);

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
