// One document's part of an ST.96 export, which a thread makes.
import type { DocumentRecord } from '../../model/result/format.ts';
import { type St96, toSt96 } from '../../writers/st96/publication.ts';
import { type StoredDocument, treeOf } from './documents.ts';

export interface St96Document extends St96 {
  entry: DocumentRecord;
}

export const st96DocumentOf = (document: StoredDocument): St96Document => ({
  entry: document.entry,
  ...toSt96(document.entry, treeOf(document)),
});
