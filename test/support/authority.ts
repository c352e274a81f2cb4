// Invented index entries and ST.37 entries, and helpers that read and write authority files.

import type { DateOrder } from '../../libs/collection/authority/read/dates.ts';
import { readEntries } from '../../libs/collection/authority/read/read.ts';
import { Reading } from '../../libs/collection/authority/read/values.ts';
import type { DocumentRecord } from '../../libs/model/result/format.ts';
import { Coverage, type Definition, emptyNotes } from '../../libs/writers/st37/definition.ts';
import type { Entry } from '../../libs/writers/st37/entry.ts';
import { FORMS, type Form } from '../../libs/writers/st37/forms.ts';

/** An index entry, such as `record('EP 0000001 A1 1998-07-01')`. */
export function record(words: string, more: Partial<DocumentRecord> = {}): DocumentRecord {
  const [office = '', number = '', kind = '', date] = words.split(' ');
  return {
    id: office + number + kind,
    office,
    number,
    kind,
    publicationDate: date ?? null,
    status: 'converted',
    form: 'text',
    source: { input: 'invented', offset: 0, bytes: 0 },
    files: [],
    diagnostics: [],
    ...more,
  };
}

export async function* streamOf<Item>(...items: Item[]) {
  yield* items;
}

export async function* chunksOf(content: string | Uint8Array, size = 65_536) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function entriesIn(content: string | Uint8Array, dateOrder?: DateOrder, chunkSize?: number) {
  const entries: Entry[] = [];
  for await (const batch of readEntries(chunksOf(content, chunkSize), new Reading(dateOrder))) entries.push(...batch);
  return entries.map(({ line, ...entry }): Entry => entry);
}

export function written(entries: Entry[], form: Form, more: Partial<Definition> = {}) {
  const coverage = new Coverage();
  for (const entry of entries) coverage.add(entry);
  const { head, entry, tail } = FORMS[form];
  const layout = { exceptions: true, applications: true, searchable: true };
  const definition = { ...emptyNotes(), office: 'EP', date: '2026-01-15', coverage, ...more };
  return head(definition) + entries.map((each) => entry(each, layout)).join('') + tail;
}
