// The index of a run of documents: for each column one text, with a line for each document.
import type { DocumentRecord } from '../../model/result/format.ts';
import { COLUMNS, type Column } from './columns.ts';
import type { Term } from './fields.ts';
import type { Query } from './query.ts';

export interface Block {
  documents: number;
  /** In UTF-8, which is compact and keeps the index out of the garbage collector's way. */
  columns: Record<Column, Buffer>;
}

const NAMES = Object.keys(COLUMNS) as Column[];

export class BlockBuilder {
  readonly #lines = NAMES.map((): string[] => []);
  documents = 0;

  /** Every word gets a space on both sides, and a bar keeps a phrase from running on into the next value. */
  add(record: DocumentRecord): void {
    NAMES.forEach((name, index) => {
      const values = COLUMNS[name](record);
      this.#lines[index]?.push(values.length > 0 ? ` ${values.join(' | ')} \n` : '\n');
    });
    this.documents++;
  }

  finish(): Block {
    const columns = NAMES.map((name, index) => [name, Buffer.from(this.#lines[index]?.join('') ?? '')]);
    return { documents: this.documents, columns: Object.fromEntries(columns) };
  }
}

export const sizeOfBlock = ({ columns }: Block): number => NAMES.reduce((sum, name) => sum + columns[name].length, 0);

/** A 1 for each document that matches. */
export async function matchesIn(block: Block, query: Query, pause: () => unknown): Promise<Uint8Array> {
  if ('not' in query) return (await matchesIn(block, query.not, pause)).map((hit) => hit ^ 1);
  if ('column' in query) {
    await pause();
    return scan(block, query);
  }
  // One miss settles an AND, and one hit an OR.
  const [parts, settling] = 'and' in query ? [query.and, 0] : [query.or, 1];
  const hits = new Uint8Array(block.documents).fill(settling ^ 1);
  for (const part of parts) {
    const more = await matchesIn(block, part, pause);
    for (let index = 0; index < hits.length; index++) if (more[index] === settling) hits[index] = settling;
    if (!hits.includes(settling ^ 1)) break;
  }
  return hits;
}

function scan({ documents, columns }: Block, { column, pattern, accept }: Term): Uint8Array {
  const hits = new Uint8Array(documents);
  const text = columns[column].toString();
  let line = 0;
  let lineEnd = text.indexOf('\n');
  pattern.lastIndex = 0;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    if (accept && !accept(found[0])) continue;
    for (; lineEnd < found.index; line++) lineEnd = text.indexOf('\n', lineEnd + 1);
    hits[line] = 1;
    pattern.lastIndex = lineEnd;
  }
  return hits;
}
