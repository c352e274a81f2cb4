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
import { sectionOf } from './updates.ts';
import { withChanges } from './write/differences.ts';
import type { Contents, Slot } from './write/files.ts';
import { readXml, type XmlDocument } from './write/xml.ts';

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
    const added = [contents.addedPages, contents.addedTexts].find((files) => files.some((each) => each.name === name));
    const slot = added ? undefined : slotFor(name, imageKey(image), contents, publication.facsimile);
    const current = added?.find((each) => each.name === name) ?? slot?.file;
    const isKnown = !current || current.file.sha256 === replaces || current.file.sha256 === file.file.sha256;
    conflicts.delete(name);
    if (slot?.image.mark === 'D' || (!added && !slot)) {
      // The image that it corrected is no longer part of the publication.
      continue;
    }
    if (!isKnown && current.from.length > 0) conflicts.set(name, ofCorrection(file, [current]));
    if (slot) Object.assign(slot, { file, image: { ...slot.image, hasFile: true, mark: undefined } });
    else added?.splice(added.indexOf(current as NamedFile), 1, file);
  }
  return [...conflicts.values()];
}

/** A damaged facsimile may lack a page without any record of it. */
function slotFor(name: string, key: number, contents: Contents, facsimile: Update | undefined): Slot | undefined {
  const { pages, ofTexts } = contents;
  const known =
    [...pages, ...ofTexts].find((slot) => slot.name === name) ??
    pages.find(({ image }) => image.key === key && !image.name);
  if (known) return Object.assign(known, { name });
  if (!facsimile?.isDamaged || !name.startsWith('page')) return undefined;
  const slot = { name, image: { name, key, hasFile: false, of: facsimile, from: facsimile, fileName: name } };
  pages.push(slot);
  pages.sort(by(({ image }) => image.key ?? Number.POSITIVE_INFINITY));
  return slot;
}

/** Where nothing has changed since a correction was made, the person's file is the XML, byte for byte. */
export async function correctXml(
  original: NamedFile,
  corrections: Correction[],
  read: ReadFile,
): Promise<{ xml: NamedFile; conflicts: OpenConflict[] }> {
  let xml = original;
  let conflicts: OpenConflict[] = [];
  for (const correction of corrections) {
    const { changes, replaces } = correction.target;
    if (!changes) continue;
    const own = { ...fileOf(correction), name: original.name, from: original.from };
    if (xml.file.sha256 === replaces || xml.file.sha256 === own.file.sha256) {
      // The person has seen all that there is, conflicts included.
      [xml, conflicts] = [own, []];
      continue;
    }
    const [current, edited] = [await readXml(xml, read), await readXml(own, read)];
    const merged = current.isCombinable && edited.isCombinable ? withChanges(current, edited, changes) : undefined;
    // A list of pages is always written anew, and a text that cannot be combined stays as the person made it.
    if (merged) xml = newFile(original.name, merged.xml, original.from);
    else if (textSections(edited.root).length > 0) xml = own;
    if (merged?.isInConflict ?? changes.length > 0) {
      const sides = original.from.map((reading) => xmlOf(reading));
      conflicts = [ofCorrection({ ...xml, from: [] }, sides)];
    }
  }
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
