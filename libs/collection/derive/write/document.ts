// Writes a publication's XML from the outcome of its updates.
import type { Identity } from '../../../model/document/identity.ts';
import { UNSTATED } from '../../../model/document/stated.ts';
import type { Publication } from '../../../model/updates/publication.ts';
import type { Update } from '../../../model/updates/update.ts';
import { first, select } from '../../../model/xml/tree.ts';
import { facsimileToSt36, type Page } from '../../../writers/st36/facsimile.ts';
import { MARKS, millimetres } from '../../../writers/st36/images.ts';
import { nameOf } from '../../entries.ts';
import type { Reading } from '../../format.ts';
import { imagesOf, type NamedFile, newFile, xmlOf } from '../delivered.ts';
import type { Contents, Slot, Sources } from './files.ts';
import { joined, removeImages } from './join.ts';
import { contentRange, Edits, fileReferencesIn, filesNamedIn, readXml, type XmlDocument } from './xml.ts';

export interface Outcome {
  publication: Publication;
  /** All its updates, in order. */
  updates: Update[];
  /** The update that its index entry and XML start from. */
  head: Update;
  identity: Identity;
  contents: Contents;
}

/** Where the outcome is one record as it was read, so is the file. */
export async function writeXml(outcome: Outcome, sources: Sources): Promise<NamedFile> {
  const { xml } = sources.deliveredOf(outcome.head);
  if (outcome.head.isIndivisible) return xml;
  const text = outcome.publication.bibliography ? await textXml(outcome, sources) : await pagesXml(outcome, sources);
  if (text === undefined) return xml;
  const from = [outcome.head, ...outcome.contents.subdocuments.map((each) => each.from)];
  const written = newFile(xml.name, text, [...new Set(from.flatMap((update) => sources.deliveredOf(update).xml.from))]);
  return written.file.sha256 === xml.file.sha256 ? xml : written;
}

/** Undefined where the head's own XML is still right. */
async function textXml(outcome: Outcome, sources: Sources): Promise<string | undefined> {
  const { subdocuments, ofTexts } = outcome.contents;
  const head = await readXml(sources.deliveredOf(outcome.head).xml, sources.read);
  const edits = new Edits();
  await restate(head, outcome, sources, edits);
  for (const { from, element } of subdocuments) {
    const slots = new Map(ofTexts.filter(({ image }) => image.of === from).map((slot) => [slot.image.name, slot]));
    const references = fileReferencesIn(element).map((each) => ({ each, slot: slots.get(each.attributes.file ?? '') }));
    for (const { each, slot } of references) {
      const attributes = slot && changedAttributes(each.attributes, slot);
      if (attributes?.length) edits.add(each, { attributes: Object.fromEntries(attributes) });
    }
    const deleted = references.filter(({ slot }) => slot?.image.mark === 'D').map(({ each }) => each);
    removeImages(element, deleted, edits);
  }
  const text = joined(head, subdocuments, edits);
  return text === head.source ? undefined : text;
}

/** A reference follows its image's name, and no longer calls it missing once another record has brought it. */
function changedAttributes(stated: Record<string, string | undefined>, slot: Slot): [string, string | undefined][] {
  const { name, image, file } = slot;
  const wanted: Record<string, string | undefined> = { file: name };
  if (file && image.mark !== 'M' && stated.alt?.includes(MARKS.M as string)) {
    const others = stated.alt.split(', ').filter((remark) => remark !== MARKS.M);
    wanted.alt = others.join(', ') || undefined;
  }
  if (file && image.from.form === 'facsimile' && image.mark === 'R') {
    const { width, height } = millimetres(file.file.image);
    if (width && height) Object.assign(wanted, { wi: width, he: height });
  }
  return Object.entries(wanted).filter(([attribute, value]) => stated[attribute] !== value);
}

/** Gives the bibliography the kind, the date and the deletion that other records have given the publication. */
async function restate(head: XmlDocument, outcome: Outcome, sources: Sources, edits: Edits): Promise<void> {
  const { kind, date, exception } = outcome.publication;
  const { record } = sources.deliveredOf(outcome.head);
  const { root } = head;
  const reference = 'bibliographic-data/publication-reference/document-id';
  if (kind !== record.kind) {
    edits.add(root, { attributes: { kind } });
    for (const element of select(root, 'SDOBI/B100/B130', `${reference}/kind`)) edits.add(element, { content: kind });
  }
  if (exception === 'D' && outcome.head.action !== 'delete') edits.add(root, { attributes: { status: 'd' } });
  if (exception === 'D' || !date || date === record.publicationDate) return;

  const digits = date.replaceAll('-', '');
  edits.add(root, { attributes: { 'date-publ': digits } });
  for (const element of select(root, `${reference}/date`)) edits.add(element, { content: digits });
  const announcement = outcome.updates.findLast(({ action }) => action === 'announce');
  if (announcement?.date !== date) return;
  const announcer = await readXml(sources.deliveredOf(announcement).xml, sources.read);
  const [own, stated] = [root, announcer.root].map((each) => first(each, 'SDOBI/B800/B880'));
  if (!own || !stated) return;
  const { from, to } = contentRange(announcer.source, stated);
  edits.add(own, { content: announcer.source.slice(from, to) });
}

/** Undefined where the head's own XML is still right. */
async function pagesXml(outcome: Outcome, sources: Sources): Promise<string | undefined> {
  const { publication, updates, head, identity, contents } = outcome;
  const { record, xml } = sources.deliveredOf(head);
  const files = [...contents.pages.flatMap(({ file }) => file ?? []), ...contents.addedPages];
  const asRead = xml.from.flatMap(imagesOf);
  const isDeleted = publication.exception === 'D';
  const isAsRead =
    publication.kind === record.kind &&
    publication.date === record.publicationDate &&
    isDeleted === (record.exception === 'D') &&
    asRead.length === files.length &&
    asRead.every(({ file }, at) => file === files[at]?.file);
  if (isAsRead) return undefined;

  const names = new Set(files.map(({ name }) => name));
  const marks = new Map(contents.pages.map(({ name, image }) => [name, image.mark]));
  const pages: Page[] = [];
  for (const file of files) {
    if (!(await isPage(file, sources))) continue;
    const { name } = file;
    pages.push({ file: name, frame: file.file.image ?? null, status: marks.get(name), ocr: ocrOf(name, names) });
  }
  const status = isDeleted ? 'D' : (record.recordStatus ?? '');
  const { revision = false, correction = '' } = record;
  const stated = { ...UNSTATED, publicationDate: publication.date, status, revision, correction };
  // Without pages there must be a bibliography, in the form that the last record's has.
  const last = pages.length === 0 && (await readXml(sources.deliveredOf(updates.at(-1) as Update).xml, sources.read));
  const biblio = last && first(last.root, 'bibliographic-data') ? 'ice' : 'sdobi';
  return facsimileToSt36({ identity, stated, pages, biblio });
}

/** A file that is no TIFF may be a page in another format, the words that OCR made of one, or a font. */
async function isPage({ name, file, from: [reading] }: NamedFile, { read }: Sources): Promise<boolean> {
  if (file.image) return !name.includes('~');
  return filesNamedIn((await readXml(xmlOf(reading as Reading), read)).root).includes(nameOf(file));
}

/** The words of the frame itself, or else those of its page. */
function ocrOf(name: string, names: Set<string>): string | undefined {
  const stem = name.slice(0, name.lastIndexOf('.'));
  return [`${stem}.txt`, `${stem.replace(/-\d+$/, '')}.txt`].find((each) => each !== name && names.has(each));
}
