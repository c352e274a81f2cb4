import type { Document } from '../../model/document/document.ts';
import type { Facts } from '../../model/document/facts.ts';
import { documentId } from '../../model/document/identity.ts';
import type { Writer } from '../writer.ts';
import { facsimileToSt36 } from './facsimile.ts';
import { treeToSt36 } from './from-tree.ts';
import { namePages, nameWithdrawn } from './pages.ts';

/** What the text says outranks what its prefix does, but an amendment comes after the text that it carries. */
function joined(stated: Document['facts'], said: Facts, status: string): Document['facts'] {
  const facts = Object.assign(said, {} as Document['facts']);
  const { recordDate: made, ...rest } = stated;
  for (const name in rest) facts[name as 'stated'] ??= rest[name as 'stated'];
  const isLater = (stated.recordStatus && !/[RDC]/.test(status)) || stated.amendmentDate;
  if (made && (!facts.recordDate || (isLater && made > facts.recordDate))) facts.recordDate = made;
  if (status === 'R' || status === 'D' || status === 'C')
    facts.recordStatus = stated.recordStatus === 'D' ? 'D' : status;
  if (stated.exception === 'D') facts.exception = 'D';
  return facts;
}

export const st36: Writer = {
  document(document, { options: { biblio }, log }) {
    const { identity, stated, text, pictures } = document;
    const current = pictures.filter(({ replaced }) => !replaced);
    let xml: string;
    if (text) {
      const written = treeToSt36({ tree: text.tree, identity, stated, images: current, biblio }, text.report);
      for (const [index, picture] of current.entries()) picture.file = written.imageFiles[index];
      document.facts = joined(document.facts, written.facts, written.status);
      xml = written.xml;
    } else xml = facsimileToSt36({ identity, stated, pages: namePages(pictures), biblio });
    nameWithdrawn(pictures, log);
    return [{ name: `${documentId(identity)}.xml`, data: Buffer.from(xml) }];
  },
};
