// Keys and ids.
import { hash } from 'node:crypto';
import { documentId } from '../../model/document/identity.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { KIND, OFFICE, publicationKey } from '../../writers/st37/entry.ts';

const PLAIN_NUMBER = /^[A-Z]*\d{1,24}$/;

/** Empty where the id tells a document from every other. One with no number is told apart by its content. */
function markOf({ office, number, kind, files }: DocumentRecord): string {
  if (OFFICE.test(office) && PLAIN_NUMBER.test(number) && KIND.test(kind) && !/^\d/.test(kind)) return '';
  const content =
    office && number ? '' : files.filter(({ path }) => !path.endsWith('.pdf')).map(({ sha256 }) => sha256);
  return `-${hash('sha256', JSON.stringify([office, number, kind, content])).slice(0, 8)}`;
}

/** Readings with one key are merged together, and the indexes are sorted by it. */
export function keyOf(record: DocumentRecord): string {
  const mark = markOf(record);
  return mark ? `~${documentId(record)}${mark}` : publicationKey(record);
}

export const idOf = (record: DocumentRecord): string => documentId(record) + markOf(record);

/** Corrections share a kind. The latest that stands has the plain id, and the others add their dates. */
export function giveIds(records: DocumentRecord[], reading: DocumentRecord): void {
  for (const record of records) {
    const ofKind = records.filter(({ kind }) => kind === record.kind);
    const plain = ofKind.findLast(({ exception }) => exception !== 'D') ?? ofKind.at(-1);
    const date = record === plain ? '' : `-${record.publicationDate?.replaceAll('-', '') ?? 'undated'}`;
    record.id = documentId(record) + markOf(reading) + date;
  }
}
