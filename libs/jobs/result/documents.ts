import { linesOf } from '../../model/bytes/chunks.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { ResultPage, ResultPageRequest, StoredFile } from '../jobs.ts';
import { collect } from '../store/store.ts';

const NEWLINE = 0x0a;

export const badCursor = (): UnreelError =>
  new UnreelError('invalid-request', 'The cursor is not valid. Use the `next` of an earlier answer.');

/** The cursor is a byte offset in the index, so a late result page costs no more than the first. */
export async function documentPage(index: StoredFile, page: ResultPageRequest): Promise<ResultPage<DocumentRecord>> {
  let offset = Number(page.cursor ?? 0);
  if (page.cursor !== undefined) {
    const before = /^[1-9]\d{0,14}$/.test(page.cursor) ? await collect(index.read(offset - 1, offset)) : [];
    if (before[0]?.[0] !== NEWLINE) throw badCursor();
  }
  const items: DocumentRecord[] = [];
  for await (const lines of linesOf(index.read(offset))) {
    for (const line of lines) {
      if (items.length >= page.limit) return { items, next: String(offset) };
      items.push(JSON.parse(line));
      offset += Buffer.byteLength(line) + 1;
    }
  }
  return { items, next: null };
}
