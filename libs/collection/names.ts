// The keys that the indexes are sorted by, and the ids of publications.
import { hash } from 'node:crypto';
import { documentId, type Identity } from '../model/document/identity.ts';
import { isOcrFile } from '../model/document/ocr.ts';
import type { DocumentRecord } from '../model/result/format.ts';
import { KIND, NUMBER, OFFICE, publicationKey } from '../writers/st37/entry.ts';
import type { Decision } from './format.ts';

type Named = Identity & Partial<Pick<DocumentRecord, 'files'>>;

const PLAIN_NUMBER = /^[A-Z]*\d{1,24}$/;

/** A suffix for an id that would not be unique, and otherwise empty. A document with no number is known by its content. */
function markOf({ office, number, kind, files = [] }: Named): string {
  if (OFFICE.test(office) && PLAIN_NUMBER.test(number) && KIND.test(kind) && !/^\d/.test(kind)) return '';
  const content =
    office && number
      ? ''
      : files.filter(({ path }) => !path.endsWith('.pdf') && !isOcrFile(path)).map(({ sha256 }) => sha256);
  return `-${hash('sha256', JSON.stringify([office, number, kind, content])).slice(0, 8)}`;
}

/** Readings with one key are merged together, and the indexes are sorted by it. */
export function keyOf(record: Named): string {
  const mark = markOf(record);
  if (!mark) return publicationKey(record);
  // Whatever an authority file can list sorts as it does there.
  const isListable = OFFICE.test(record.office) && NUMBER.test(record.number);
  return `${isListable ? `${publicationKey(record)} ` : '~'}${documentId(record)}${mark}`;
}

/** The key of the publication that a decision is about. One with no number is known by its id. */
export function keyOfDecision({ publication, target }: Decision): string | undefined {
  return publication && (publication.office && publication.number ? keyOf(publication) : `~${target}`);
}

export const idOf = (record: DocumentRecord): string => documentId(record) + markOf(record);

/** An office's corrections share a kind. The latest that is not deleted has the plain id, and the others add their dates. */
export function giveIds(records: DocumentRecord[], reading: DocumentRecord): void {
  for (const record of records) {
    const ofKind = records.filter(({ kind }) => kind === record.kind);
    const plain = ofKind.findLast(({ exception }) => exception !== 'D') ?? ofKind.at(-1);
    const date = record === plain ? '' : `-${record.publicationDate?.replaceAll('-', '') ?? 'undated'}`;
    record.id = documentId(record) + markOf(reading) + date;
  }
}
