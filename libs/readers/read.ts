import { prefixOf, type RawDocument } from '../model/document/raw-document.ts';
import { Prefix } from './prefix/prefix.ts';
import { ST33, st33Date, st33PublicationDate } from './st33/prefix.ts';
import { ST35, st35Date } from './st35/prefix.ts';

/** What a document's first prefix says of the whole of it. */
export interface Stated {
  publicationDate: string | null;
  /** The day the record was drawn up. */
  date: string | null;
  /** N new, R replacement, D deletion, or empty. */
  status: string;
  /** Its first component is marked as missing. */
  missing: boolean;
}

export function statedIn({ components: [first] }: RawDocument): Stated {
  if (first?.format === 'st33') {
    const prefix = new Prefix(ST33, prefixOf(first));
    const [status, missing] = [prefix.text('status'), prefix.text('frameStatus') === 'M'];
    return { publicationDate: st33PublicationDate(prefix), date: st33Date(prefix), status, missing };
  }
  if (first?.format !== 'st35') return { publicationDate: null, date: null, status: '', missing: false };
  // The EPO puts a date in item 11, but that item is free for any use, and in a change record it is the bulletin's.
  const prefix = new Prefix(ST35, prefixOf(first));
  const [status, missing] = [prefix.text('status'), prefix.text('componentStatus') === 'M'];
  return { publicationDate: null, date: st35Date(prefix), status, missing };
}
