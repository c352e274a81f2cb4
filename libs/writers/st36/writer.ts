import { documentId } from '../../model/document/identity.ts';
import type { Writer } from '../writer.ts';
import { treeToSt36 } from './from-tree.ts';
import { facsimileDocument } from './pages.ts';

export const st36: Writer = {
  document(document, { options: { biblio }, log }) {
    const { identity, text, pictures } = document;
    const { xml, facts, imageFiles } = text
      ? treeToSt36({ tree: text.tree, identity, images: pictures, biblio }, text.report)
      : facsimileDocument(document, biblio, log);
    for (const [index, picture] of pictures.entries()) picture.file = imageFiles[index];
    const { exception, recordDate } = document.facts;
    document.facts = facts;
    facts.exception ??= exception;
    facts.recordDate ??= recordDate;
    return [{ name: `${documentId(identity)}.xml`, data: Buffer.from(xml) }];
  },
};
