// Which files a publication has beside its XML, and what each is called in its folder.
import { by } from '../../../model/sort/by.ts';
import {
  facsimileImages,
  type HeldImage,
  isPageBesideText,
  type Publication,
  sourcesOf,
} from '../../../model/updates/publication.ts';
import { sectionKey } from '../../../model/updates/texts.ts';
import { isWholePage, isWholeText, type Update } from '../../../model/updates/update.ts';
import { type Delivered, type NamedFile, newFile, type ReadFile } from '../delivered.ts';

import type { Subdocument } from './join.ts';
import { Edits, fileReferencesIn, filesNamedIn, readXml, sectionOf, subdocumentsIn, writtenDocument } from './xml.ts';

/** How to get from an update to its record's files. */
export interface Sources {
  deliveredOf(update: Update): Delivered;
  read: ReadFile;
}

/** An image under the name that it has in the publication's folder. It has no file if it is absent or deleted. */
export interface Slot {
  name: string;
  image: HeldImage;
  file?: NamedFile;
}

export interface Contents {
  subdocuments: (Subdocument & { from: Update })[];
  ofTexts: Slot[];
  /** The facsimile's files, less those that have taken a place in the text. */
  pages: Slot[];
  /** The pages of supplements, which follow the facsimile's. */
  addedPages: NamedFile[];
  /** The XML and images of supplements that are texts. */
  addedTexts: NamedFile[];
}

export const filesIn = (slots: Slot[]): NamedFile[] => slots.flatMap(({ file }) => file ?? []);

export async function contentsOf(publication: Publication, sources: Sources): Promise<Contents> {
  const slotOf = (image: HeldImage): Slot => {
    const own = sources.deliveredOf(image.from).images.find(({ name }) => name === image.fileName);
    return { name: image.name, image, file: image.hasFile && image.mark !== 'D' ? own : undefined };
  };
  const subdocuments = await subdocumentsOf(publication, sources);
  let pages = inOrder(facsimileImages(publication)).map(slotOf);
  const ofTexts = (await imagesInUse(publication, subdocuments, sources)).map((image) => {
    // A text's embedded images may come by themselves, as frames (ST.33 Appendix IV).
    const isWanted = (!image.hasFile || image.mark === 'M') && image.mark !== 'D' && !isWholePage(image.key ?? 0);
    const frame =
      isWanted && pages.find((page) => page.image.key === image.key && page.file && page.image.mark !== 'M');
    if (!frame) return slotOf(image);
    pages = pages.filter((page) => page !== frame);
    return { ...frame, name: image.name, image: { ...frame.image, name: image.name, of: image.of } };
  });

  // Two texts may each have an image of one name.
  const taken = new Set<string>();
  for (const slot of [...pages, ...ofTexts]) {
    for (let turn = 1; slot.name && taken.has(slot.name); turn++) slot.name = `other${turn}-${slot.image.name}`;
    taken.add(slot.name);
    slot.file &&= { ...slot.file, name: slot.name };
  }
  return { subdocuments, ofTexts, pages, ...(await supplementsOf(publication, taken, sources)) };
}

/** As they came, unless other records have added to them. */
function inOrder(images: HeldImage[]): HeldImage[] {
  if (images.every(({ of, from }) => of === from)) return images;
  return images.toSorted(by(({ key }) => key ?? Number.POSITIVE_INFINITY));
}

async function subdocumentsOf(publication: Publication, sources: Sources): Promise<Contents['subdocuments']> {
  const found: Contents['subdocuments'] = [];
  for (const from of sourcesOf(publication)) {
    if (from.form !== 'text' || from.isIndivisible) continue;
    const document = await readXml(sources.deliveredOf(from).xml, sources.read);
    const keys = new Set(publication.sections?.filter((section) => section.from === from).map(sectionKey));
    for (const element of subdocumentsIn(document)) {
      if (keys.has(sectionKey(sectionOf(element, document)))) found.push({ from, document, element });
    }
  }
  return found;
}

/** A text's images, less those that only its superseded sub-documents refer to. The whole text's come first. */
async function imagesInUse(
  publication: Publication,
  subdocuments: Contents['subdocuments'],
  { deliveredOf, read }: Sources,
): Promise<HeldImage[]> {
  const texts = sourcesOf(publication).filter(({ form }) => form === 'text');
  const images: HeldImage[] = [];
  for (const text of texts.sort(by((each) => -isWholeText(each)))) {
    const inUse = subdocuments.filter(({ from }) => from === text).flatMap(({ element }) => filesNamedIn(element));
    const superseded = new Set(
      text.isIndivisible ? [] : filesNamedIn((await readXml(deliveredOf(text).xml, read)).root),
    );
    for (const name of inUse) superseded.delete(name);
    const isKept = (image: HeldImage): boolean => !superseded.has(image.name) || isPageBesideText(image);
    images.push(...inOrder(publication.images.filter(({ of }) => of === text)).filter(isKept));
  }
  return images;
}

/** A supplement's files are named `revision1-…` where a name is taken, or where it has a text. */
async function supplementsOf(
  publication: Publication,
  taken: Set<string>,
  { deliveredOf, read }: Sources,
): Promise<Pick<Contents, 'addedPages' | 'addedTexts'>> {
  const added: Pick<Contents, 'addedPages' | 'addedTexts'> = { addedPages: [], addedTexts: [] };
  const standIns = sourcesOf(publication);
  for (const supplement of publication.supplements.filter((each) => !standIns.includes(each))) {
    const { xml, images } = deliveredOf(supplement);
    const isText = supplement.form === 'text';
    const files = isText ? [xml, ...images] : images;
    const prefixOf = (turn: number): string => (turn === 0 ? '' : `revision${turn}-`);
    let turn = isText || publication.bibliography ? 1 : 0;
    while (files.some(({ name }) => taken.has(prefixOf(turn) + name))) turn++;
    const named = files.map((file) => ({ ...file, name: prefixOf(turn) + file.name }));
    for (const { name } of named) taken.add(name);
    if (isText) named[0] = await withPrefixedReferences(named[0] as NamedFile, prefixOf(turn), read);
    added[isText ? 'addedTexts' : 'addedPages'].push(...named);
  }
  return added;
}

async function withPrefixedReferences(xml: NamedFile, prefix: string, read: ReadFile): Promise<NamedFile> {
  const document = await readXml(xml, read);
  const edits = new Edits();
  for (const element of fileReferencesIn(document.root)) {
    edits.add(element, { attributes: { file: prefix + element.attributes.file } });
  }
  return edits.size > 0 ? newFile(xml.name, writtenDocument(document, edits), xml.from) : xml;
}
