import type { Document } from '../../model/document/document.ts';
import { documentId } from '../../model/document/identity.ts';
import type { Writer } from '../writer.ts';
import { facsimileToSt36 } from './facsimile.ts';
import { treeToSt36 } from './from-tree.ts';
import { namePages, nameWithdrawn } from './pages.ts';

type Facts = Document['facts'];

/** What a text says outranks its prefix, unless the prefix replaces, amends or deletes that text. */
function joined(stated: Facts, said: Facts): Facts {
  const isNew = (said.recordStatus ?? 'N') === 'N';
  if (stated.recordStatus === 'D') Object.assign(said, { recordStatus: 'D', exception: 'D' });
  else if (stated.recordStatus === 'R' && isNew) said.recordStatus = 'R';
  const isOverruled = stated.amendmentDate || (isNew && /[RD]/.test(stated.recordStatus ?? ''));
  if (isOverruled && (stated.recordDate ?? '') > (said.recordDate ?? '')) said.recordDate = stated.recordDate;
  const facts = said as Record<string, unknown> & Facts;
  for (const name in stated) {
    const value = stated[name as keyof Facts];
    // Empty properties would turn the facts, and then the record, into slow dictionaries.
    if (value !== undefined && name !== 'publicationDate') facts[name] ??= value;
  }
  return facts;
}

export const st36: Writer = {
  document(document, { options: { biblio }, log }) {
    const { identity, stated, text, pictures } = document;
    const name = `${documentId(identity)}.xml`;
    if (document.xml) return [{ name, data: document.xml.data }];
    const current = pictures.filter(({ replaced }) => !replaced);
    let xml: Buffer;
    if (text) {
      const written = treeToSt36({ tree: text.tree, identity, stated, images: current, biblio }, text.report);
      for (const [index, picture] of current.entries()) picture.file = written.imageFiles[index];
      document.facts = joined(document.facts, written.facts);
      xml = written.xml;
    } else xml = Buffer.from(facsimileToSt36({ identity, stated, pages: namePages(pictures), biblio }));
    nameWithdrawn(pictures, log);
    return [{ name, data: xml }];
  },
};
