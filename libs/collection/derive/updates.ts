// The updates of a number's delivered records. An index entry says enough for an authority file. A collection also
// needs what only the XML says: the sub-documents without words, and which files each of them refers to.
import { languageOf } from '../../model/publication/bibliography.ts';
import { by } from '../../model/sort/by.ts';
import { updatesOf } from '../../model/updates/of-record.ts';
import { OF_IMAGES, sectionKey } from '../../model/updates/texts.ts';
import type { Image, Update } from '../../model/updates/update.ts';
import { descendants, first, hasText, textContent } from '../../model/xml/tree.ts';
import { MARKS } from '../../writers/st36/images.ts';
import { SECTION_OF_SUBDOCUMENT } from '../../writers/st36/updates.ts';
import type { Reading } from '../format.ts';
import type { Delivered, ReadFile } from './delivered.ts';
import { fileReferencesIn, filesNamedIn, readXml, sectionOf, subdocumentsIn, type XmlDocument } from './write/xml.ts';

const alongMedia = by<Reading>(
  ({ medium }) => medium,
  ({ source }) => source.member ?? '',
  ({ source }) => source.offset,
);

/** An update's `source` is its record's place in `records`. Without `read`, each text is used whole. */
export async function updatesOfAll(records: Delivered[], read?: ReadFile): Promise<Update[]> {
  const inOrder = records.flatMap(({ readings }) => readings).sort(alongMedia);
  const positions = new Map(inOrder.map((reading, position) => [reading, position]));
  const all: Update[] = [];
  for (const [source, delivered] of records.entries()) {
    const { readings, record, xml, images, joined } = delivered;
    // A medium may hold a record twice, as before and after its deletion. The later place counts.
    const { medium } = readings.toSorted(alongMedia)[0] as Reading;
    const position = Math.max(
      ...readings.map((each) => (each.medium === medium ? (positions.get(each) as number) : 0)),
    );
    const files = [xml, ...images].map(({ name, file }) => ({ ...file, path: name }));
    const [own, ...mentions] = updatesOf({ ...record, files }, { source, medium, position, stage: 0 }) as [Update];
    if (joined) {
      const textPages = [...joined.pages.keys()];
      Object.assign(own, {
        action: 'replace',
        isReport: false,
        isJoined: true,
        textMark: 'R',
        textPages,
        issued: joined.issued,
      });
    }
    if (record.form !== 'text') all.push(own, ...mentions);
    else all.push(read ? withXml(own, await readXml(xml, read)) : { ...own, isIndivisible: true }, ...mentions);
  }
  return all;
}

function withXml(update: Update, document: XmlDocument): Update {
  if (!document.isCombinable) return { ...update, isIndivisible: true };
  const files = new Set(update.images.filter(({ hasFile }) => hasFile).map(({ name }) => name));
  const isDrawing = (name: string): boolean => files.has(name) && !name.startsWith('imgaf');
  const sections = subdocumentsIn(document).map((element) => {
    const isOfWords = ['abstract', 'description', 'claims'].includes(element.name);
    // The index has already said which have words.
    const isFull =
      !isOfWords && (hasText(element) || (OF_IMAGES.includes(element.name) && filesNamedIn(element).some(isDrawing)));
    return { ...sectionOf(element, document), isFull };
  });
  return {
    ...update,
    sections: [...(update.sections ?? []), ...sections],
    images: withReferences(update.images, document),
    // Results of Unreel 1.1.0 have these two only in their XML.
    deletedSections: update.deletedSections ?? deletedSectionsIn(document, update),
    replacesFileOf: update.replacesFileOf ?? (update.isDamaged ? undefined : replacedFileIn(document)),
  };
}

/** Names the images that are marked as missing, and adds those that the text refers to and nothing else tells of. */
function withReferences(images: Image[], { root }: XmlDocument): Image[] {
  const named = images.map((image) => ({ ...image }));
  const names = new Set(images.map(({ name }) => name));
  for (const { attributes } of fileReferencesIn(root)) {
    const name = attributes.file as string;
    if (names.has(name)) continue;
    names.add(name);
    const isStandIn = attributes.alt?.includes(MARKS.M as string);
    const missing = isStandIn && named.find((image) => image.mark === 'M' && !image.name);
    if (missing) missing.name = name;
    else named.push({ name, hasFile: false });
  }
  return named;
}

function deletedSectionsIn(document: XmlDocument, { action, sections = [] }: Update): Update['deletedSections'] {
  const bibliography = first(document.root, 'SDOBI');
  if (action !== 'change' || !bibliography) return undefined;
  const marks = descendants(bibliography, ({ name, attributes }) => name === 'ep-chg' && attributes.status === 'd');
  return marks.flatMap(({ attributes }) => {
    const name = SECTION_OF_SUBDOCUMENT[attributes.btag ?? ''];
    const elements = subdocumentsIn(document).filter((element) => element.name === name);
    if (name && elements.length === 0) return { name, lang: languageOf(document.root) };
    return elements
      .filter((element) => filesNamedIn(element).length === 0 && !hasText(element))
      .map((element) => sectionOf(element, document))
      .filter((empty) => !sections.some((section) => sectionKey(section) === sectionKey(empty)));
  });
}

function replacedFileIn({ root }: XmlDocument): string | undefined {
  const code = (path: string): string =>
    textContent(first(root, `SDOBI/B100/${path}`))
      .trim()
      .toUpperCase();
  return (root.attributes.status === 'c' && code('B150/B151') === 'YF' && code('B132EP')) || undefined;
}
