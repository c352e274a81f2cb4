// Lays a person's corrections over what the updates have made of a publication.

import type { Facts } from '../../model/document/facts.ts';
import { publicationDateIn } from '../../model/publication/bibliography.ts';
import { publicationOf, textSections } from '../../model/publication/read.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { by } from '../../model/sort/by.ts';
import type { Publication } from '../../model/updates/publication.ts';
import { imageKey, type Update } from '../../model/updates/update.ts';
import { type OpenConflict, ofCorrection } from './conflicts.ts';
import type { Correction } from './correction.ts';
import { type NamedFile, newFile, type ReadFile, xmlOf } from './delivered.ts';

import { changedSince, withChanges } from './write/differences.ts';
import type { Contents } from './write/files.ts';
import { readXml, sectionOf, type XmlDocument } from './write/xml.ts';

const fileOf = ({ target: { name, image }, file }: Correction): NamedFile => ({
  name,
  file: { ...file, image },
  from: [],
});

/** Puts the corrected pages in `contents`, and gives the conflicts with what has come since they were made. */
export function correctPages(contents: Contents, publication: Publication, corrections: Correction[]): OpenConflict[] {
  const conflicts = new Map<string, OpenConflict>();
  for (const correction of corrections) {
    const { name, image, replaces } = correction.target;
    if (!image) continue;
    const file = fileOf(correction);
    const old = putInSupplement(file, contents) ?? putInSlot(file, imageKey(image), contents, publication.facsimile);
    const hasChanged = old && old.from.length > 0 && ![replaces, file.file.sha256].includes(old.file.sha256);
    if (hasChanged) conflicts.set(name, ofCorrection(file, [old]));
    else conflicts.delete(name);
  }
  return [...conflicts.values()];
}

/** Gives the file whose place it took. */
function putInSupplement(file: NamedFile, { addedPages, addedTexts }: Contents): NamedFile | undefined {
  for (const files of [addedPages, addedTexts]) {
    const at = files.findIndex(({ name }) => name === file.name);
    if (at >= 0) return files.splice(at, 1, file)[0];
  }
  return undefined;
}

/** Gives the file whose place it took, if there was one. An image that the office has since deleted stays deleted. */
function putInSlot(
  file: NamedFile,
  key: number,
  { pages, ofTexts }: Contents,
  facsimile?: Update,
): NamedFile | undefined {
  const { name } = file;
  let slot =
    [...pages, ...ofTexts].find((each) => each.name === name) ??
    pages.find((each) => each.image.key === key && !each.name);
  // A damaged facsimile may lack a page without any record of it.
  if (!slot && facsimile?.isDamaged && name.startsWith('page')) {
    slot = { name, image: { name, key, hasFile: false, of: facsimile, from: facsimile, fileName: name } };
    pages.push(slot);
  }
  if (!slot || slot.image.mark === 'D') return undefined;
  const old = slot.file;
  Object.assign(slot, { name, file, image: { ...slot.image, hasFile: true, mark: undefined } });
  if (!old) (pages.includes(slot) ? pages : ofTexts).sort(by(({ image }) => image.key ?? Number.POSITIVE_INFINITY));
  return old;
}

/** Where nothing has changed since a correction was made, the person's file is the XML, byte for byte. */
export async function correctXml(
  original: NamedFile,
  corrections: Correction[],
  read: ReadFile,
): Promise<{ xml: NamedFile; conflicts: OpenConflict[] }> {
  let xml = original;
  /** The paths of the corrected elements that a record has changed since. */
  let contested: string[] = [];
  for (const correction of corrections) {
    const { changes, replaces } = correction.target;
    if (!changes) continue;
    const own = { ...fileOf(correction), name: original.name, from: original.from };
    if (xml.file.sha256 === replaces || xml.file.sha256 === own.file.sha256) {
      // The person has seen all that there is, conflicts included.
      [xml, contested] = [own, []];
      continue;
    }
    const [current, edited] = [await readXml(xml, read), await readXml(own, read)];
    const paths = changes.map(({ path }) => path.join('/'));
    contested = contested.filter((earlier) => !paths.some((path) => earlier.startsWith(path)));
    if (current.isCombinable && edited.isCombinable) {
      contested.push(...changedSince(current, edited, changes).map(({ path }) => path.join('/')));
      xml = newFile(original.name, withChanges(current, edited, changes), original.from);
    } else {
      // A text that cannot be combined stays as the person made it. A list of pages must follow the pages.
      contested.push(...paths);
      if (textSections(edited.root).length > 0) xml = own;
    }
  }
  const conflicts = contested.length > 0 ? [ofCorrection({ ...xml, from: [] }, original.from.map(xmlOf))] : [];
  return { xml, conflicts };
}

/** What the index and the authority file say of a publication, as its corrected XML has it. */
function factsIn(document: XmlDocument, entry: DocumentRecord): Partial<Facts> {
  const { id, office, number, kind, status, form, source, files } = entry;
  const bare = { id, office, number, kind, status, form, source, files, publicationDate: null, diagnostics: [] };
  const read = publicationOf(bare, document.root);
  const some = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);
  const names = (parties: { name: string }[]): string[] | undefined => some(parties.map(({ name }) => name));
  const sections = textSections(document.root).map((element) => sectionOf(element, document));
  const languages = (name: string): string[] => [
    ...new Set(sections.filter((each) => each.name === name).map(({ lang }) => lang)),
  ];
  return {
    publicationDate: publicationDateIn(document.root),
    searchable: { abstract: languages('abstract'), description: languages('description'), claims: languages('claims') },
    application: read.application ?? undefined,
    priorities: some(read.priorities),
    titles: some(read.titles),
    ipc: some(read.ipc),
    applicants: names(read.applicants) ?? names(read.owners),
    inventors: names(read.inventors),
    representatives: names(read.agents),
    language: read.language ?? undefined,
    designatedStates: read.designatedStates.join(' ') || undefined,
    nationalClasses: some(read.nationalClasses),
  };
}

/** Only the facts that the correction changed, since the XML does not state every one as the source did. */
export function changedFacts(before: XmlDocument, after: XmlDocument, entry: DocumentRecord): Partial<Facts> {
  const old: Record<string, unknown> = factsIn(before, entry);
  const facts = Object.entries(factsIn(after, entry));
  return Object.fromEntries(facts.filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(old[name])));
}
