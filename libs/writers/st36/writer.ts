import type { Document } from '../../model/document/document.ts';
import { documentId } from '../../model/document/identity.ts';
import type { Writer } from '../writer.ts';
import { facsimileToSt36 } from './facsimile.ts';
import { treeToSt36 } from './from-tree.ts';
import { namePages, nameWithdrawn } from './pages.ts';

type Facts = Document['facts'];

/** The text's facts outrank the prefix's, unless the prefix replaces, amends or deletes that text. */
function joined(ofPrefix: Facts, ofText: Facts): Facts {
  const facts: Facts = { ...ofText };
  const isNew = (ofText.recordStatus ?? 'N') === 'N';
  if (ofPrefix.recordStatus === 'D') Object.assign(facts, { recordStatus: 'D', exception: 'D' });
  else if (ofPrefix.recordStatus === 'R' && isNew) facts.recordStatus = 'R';
  const isOverruled = ofPrefix.amendmentDate || (isNew && /[RD]/.test(ofPrefix.recordStatus ?? ''));
  if (isOverruled && (ofPrefix.recordDate ?? '') > (ofText.recordDate ?? '')) facts.recordDate = ofPrefix.recordDate;
  // A register does not say when it was drawn up.
  if (ofPrefix.isFromRegister) facts.recordDate = undefined;
  const onlyInPrefix = Object.entries(ofPrefix).filter(([name, value]) => value !== undefined && !(name in facts));
  return { ...facts, ...Object.fromEntries(onlyInPrefix) };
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
