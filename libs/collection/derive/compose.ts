// A publication's files, from the records that stand: the latest bibliography, with the latest of each other part.

import { documentId } from '../../model/document/identity.ts';
import { groupBy } from '../../model/group.ts';
import type { Entry } from '../../writers/st37/entry.ts';
import type { CollectedFile, Reading } from '../format.ts';
import { nameOf } from '../merge/entries.ts';
import { REVISION } from './amend.ts';
import {
  bytesOf,
  composed,
  imagesOf,
  isPdf,
  markedAs,
  type Part,
  partOf,
  partsOf,
  type ReadFile,
  seriesOf,
  spotOfPart,
  textOf,
  type Version,
  xmlOf,
} from './version.ts';
import {
  filesNamedIn,
  joined,
  outlineOf,
  pagesIn,
  renameFile,
  type Section,
  withAttribute,
  withOcr,
  withPages,
  withReference,
  withSearchReport,
} from './xml.ts';

export interface Standing {
  /** What the rules of updating made of it. */
  entry: Entry;
  /** Earliest first. */
  versions: Version[];
  /** The record of another publication that last dated this one. */
  datedBy?: Version;
}

const IN_SEVERAL_LANGUAGES = ['abstract', 'claims'];

const isText = ({ record }: Version): boolean => record.form === 'text';
const hasPages = (version: Version): boolean => !isText(version) && imagesOf(version).length > 0;
const hasBody = (version: Version): boolean =>
  imagesOf(version).length > 0 || Object.values(version.record.searchable ?? {}).some(({ length }) => length > 0);
const hasWords = ({ record }: Version, section: string): boolean =>
  Object.entries(record.searchable ?? {}).some(([name, languages]) => name === section && languages.length > 0);

/** Text that is only what OCR made of the pages has no bibliography to speak of. */
function headOf({ entry, versions }: Standing): Version {
  const last = versions.at(-1) as Version;
  if (entry.exception === 'D') return last;
  const texts = versions.filter(isText);
  return (
    texts.findLast(({ record }) => record.application || record.titles) ??
    texts.at(-1) ??
    versions.findLast(hasPages) ??
    last
  );
}

/**
 * A replaced text may come without the images that did not change. Images are named by counting, so an earlier
 * text's name means the same image only if its series has lost none, and has gained only those that came.
 */
async function inherited(version: Version, earlier: Version[], read: ReadFile): Promise<Part[]> {
  if (version.record.recordStatus !== 'R' || earlier.length === 0) return [];
  const namesIn = async (text: Version): Promise<Set<string>> => new Set(filesNamedIn(await textOf(text, read)));
  const named = await namesIn(version);
  if (named.size === 0) return [];
  const came = new Set<string>();
  const deleted: (number | undefined)[] = [];
  const images: Part[] = [];
  let later = version;
  for (const text of earlier.toReversed()) {
    for (const { name } of imagesOf(later)) came.add(name);
    deleted.push(...markedAs(later, 'D'));
    const before = await namesIn(text);
    const lost = [...before].filter((name) => !named.has(name));
    const gained = [...named].filter((name) => !before.has(name) && !came.has(name));
    const shifted = new Set([...lost, ...gained].map(seriesOf));
    const stands = (image: Part): boolean => !shifted.has(seriesOf(image.name)) && !deleted.includes(spotOfPart(image));
    images.unshift(...imagesOf(text).filter(stands));
    later = text;
  }
  return images;
}

/** Latest first, the sections that each record still has a say in, with their images. */
async function bodyOf(texts: Version[], read: ReadFile): Promise<{ groups: Map<Version, Section[]>; images: Part[] }> {
  const groups = new Map<Version, Section[]>();
  const images = new Map<string, Part>();
  const filled = new Set<string>();
  const slotOf = ({ name, lang }: Section): string => (IN_SEVERAL_LANGUAGES.includes(name) ? `${name} ${lang}` : name);
  let isReplaced = false;
  for (const [index, version] of [...texts.entries()].reverse()) {
    // Images of a section's pages do not take the place of its words.
    const hidesWords = ({ name }: Section): boolean =>
      !hasWords(version, name) && texts.slice(0, index).some((earlier) => hasWords(earlier, name));
    const all = outlineOf(await textOf(version, read)).sections.filter((section) => !hidesWords(section));
    const sections = all.filter(
      (section) => !filled.has(slotOf(section)) && (!isReplaced || IN_SEVERAL_LANGUAGES.includes(section.name)),
    );
    const offered = [...(await inherited(version, texts.slice(0, index), read)), ...imagesOf(version)];
    for (const section of sections) {
      filled.add(slotOf(section));
      for (const name of filesNamedIn(section.xml)) {
        const part = offered.findLast((image) => image.name === name);
        if (!part) continue;
        const clashes = images.has(name) && images.get(name)?.file.sha256 !== part.file.sha256;
        const own = clashes ? `earlier${index + 1}-${name}` : name;
        if (clashes) section.xml = renameFile(section.xml, name, own);
        images.set(own, { ...part, name: own });
      }
    }
    // A new full text takes the place of the old one's drawings and search report too.
    isReplaced ||= version.record.recordStatus === 'R' && all.some(({ name }) => name === 'description');
    if (sections.length > 0) groups.set(version, sections);
  }
  const order = texts.flatMap(imagesOf).map(({ name }) => name);
  return { groups, images: [...images.values()].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name)) };
}

const newKind = (head: Version, { kind }: Entry): string | false => kind !== head.record.kind && kind;
const newDate = (head: Version, { date, exception }: Entry): string | false =>
  exception !== 'D' && date !== head.record.publicationDate && (date ?? '').replaceAll('-', '');

/** With the kind and the date that other records have given the publication. */
async function restated(xml: string, head: Version, { entry, datedBy }: Standing, read: ReadFile): Promise<string> {
  const [kind, date] = [newKind(head, entry), newDate(head, entry)];
  const renamed = kind ? withReference(withAttribute(xml, 'kind', kind), 'kind', kind) : xml;
  if (!date) return renamed;
  const dated = withReference(withAttribute(renamed, 'date-publ', date), 'date', date);
  return datedBy ? withSearchReport(dated, await textOf(datedBy, read)) : dated;
}

const xmlPart = (xml: string, original: string, head: Version, from: Reading[]): Part =>
  xml === original ? xmlOf(head) : composed(xmlOf(head).name, Buffer.from(xml), from);

async function textParts(head: Version, texts: Version[], standing: Standing, read: ReadFile): Promise<Part[]> {
  const original = await textOf(head, read);
  const { groups, images } = await bodyOf(texts, read);
  const xml = joined(await restated(outlineOf(original).head, head, standing, read), [...groups.values()]);
  // The bibliography may name images too, and some files are named nowhere.
  const others = [...imagesOf(head), ...texts.flatMap(imagesOf).filter(({ name }) => name.startsWith(REVISION))];
  const from = [...new Set([head, ...groups.keys()])].flatMap((version) => xmlOf(version).from);
  return [xmlPart(xml, original, head, from), ...images, ...others];
}

const isAsRead = (version: Version): boolean => {
  const own = xmlOf(version).from.flatMap(partsOf);
  return own.length === version.parts.length && own.every(({ file }, n) => file === version.parts[n]?.file);
};

/** Each page is listed as the reading that it comes from lists it, but its OCR text may come from another. */
async function pageParts(head: Version, standing: Standing, read: ReadFile): Promise<Part[]> {
  const original = await textOf(head, read);
  const start = await restated(original, head, standing, read);
  const pages: string[] = [];
  const names = new Set(head.parts.map(({ name }) => name));
  const listings = new Map<Reading, Map<string, string>>();
  for (const { name, file, from } of isAsRead(head) ? [] : imagesOf(head)) {
    const [reading] = from as [Reading];
    if (!listings.has(reading)) listings.set(reading, pagesIn(String(await read(reading.files[0] as CollectedFile))));
    const page = listings.get(reading)?.get(nameOf(file));
    const ocr = [name, name.replace(/-\d+\./, '.')]
      .map((each) => each.replace(/\.\w+$/, '.txt'))
      .find((each) => each !== name && names.has(each));
    if (page) pages.push(withOcr(renameFile(page, nameOf(file), name), ocr));
  }
  const xml = pages.length > 0 ? withPages(start, pages) : start;
  return [xmlPart(xml, original, head, xmlOf(head).from), ...imagesOf(head)];
}

/** The PDF of a reading if its pages are those that stand, or else a new one, provided that any reading had one. */
async function pdfOf(pages: Version, title: string, read: ReadFile): Promise<Part[]> {
  const images = imagesOf(pages);
  const content = (parts: Part[]): string => parts.map(({ file }) => file.sha256).join();
  const readings = [...new Set([...pages.readings, ...images.flatMap(({ from }) => from)])];
  const pdfs = readings.flatMap((reading) =>
    reading.files.filter((file) => isPdf(reading, file)).map((file) => partOf(reading, file)),
  );
  const name = `${title}.pdf`;
  const fitting = pdfs.find(
    (pdf) => pdf.name === name && content(pdf.from.flatMap(partsOf).slice(1)) === content(images),
  );
  if (fitting || pdfs.length === 0) return fitting ? [{ ...fitting, from: [] }] : [];

  const { writePdf } = await import('../../writers/pdf/write.ts');
  const frames = [];
  // A PDF has one sheet for each page number, so a revision's pages are numbered on.
  let [series, passed, highest] = ['', 0, 0];
  for (const part of images) {
    const { image } = part.file;
    if (!image) continue;
    const own = part.name.slice(0, part.name.indexOf('page'));
    if (own !== series) [series, passed] = [own, highest];
    highest = Math.max(highest, passed + image.page);
    frames.push({ tiff: await bytesOf(part, read), frame: { ...image, page: passed + image.page } });
  }
  return frames.length > 0 ? [composed(name, await writePdf({ title, images: frames }), [])] : [];
}

/** `head` is the record whose bibliography stands. Page images stay beside a text, which ST.36 cannot mix with them. */
export async function compose(standing: Standing, read: ReadFile): Promise<{ head: Version; parts: Part[] }> {
  const { entry } = standing;
  const head = headOf(standing);
  const versions = entry.exception === 'D' ? [head] : standing.versions;
  const texts = versions.filter((version) => version === head || (isText(version) && hasBody(version)));
  const isUnchanged = texts.length === 1 && !newKind(head, entry) && !newDate(head, entry);
  let parts = head.parts;
  if (isText(head) && !isUnchanged) parts = await textParts(head, texts, standing, read);
  else if (!isText(head) && !(isUnchanged && isAsRead(head))) parts = await pageParts(head, standing, read);

  const title = documentId({ ...head.record, kind: entry.kind || head.record.kind });
  const pages = versions.findLast(hasPages);
  const beside = pages && pages !== head ? imagesOf(pages) : [];
  const pdf = pages ? await pdfOf(pages, title, read) : [];
  const all = [{ ...xmlOf({ parts }), name: `${title}.xml` }, ...imagesOf({ parts }), ...beside, ...pdf];
  return { head, parts: [...groupBy(all, ({ name }) => name).values()].map(([first]) => first as Part) };
}
