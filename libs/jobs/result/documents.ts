import { UnreelError } from '../../model/diagnostics/error.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { Page, PageRequest, StoredFile } from '../jobs.ts';
import { collect } from '../store/store.ts';

const NEWLINE = 0x0a;

export const badCursor = (): UnreelError =>
  new UnreelError('invalid-request', 'The cursor is not one that an earlier page gave.');

/** The cursor is an offset in the index, so a late page costs no more than the first. */
export async function documentPage(index: StoredFile, page: PageRequest): Promise<Page<DocumentRecord>> {
  let offset = Number(page.cursor ?? 0);
  if (page.cursor !== undefined) {
    const before = /^[1-9]\d{0,14}$/.test(page.cursor) ? await collect(index.read(offset - 1, offset)) : [];
    if (before[0]?.[0] !== NEWLINE) throw badCursor();
  }
  const items: DocumentRecord[] = [];
  for await (const line of lines(index.read(offset))) {
    if (items.length >= page.limit) return { items, next: String(offset) };
    items.push(JSON.parse(line.toString()));
    offset += line.length;
  }
  return { items, next: null };
}

/** Each line with its line end. */
async function* lines(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Buffer> {
  let begun: Uint8Array[] = [];
  for await (const chunk of chunks) {
    let from = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, from)) {
      yield Buffer.concat([...begun, chunk.subarray(from, end + 1)]);
      begun = [];
      from = end + 1;
    }
    begun.push(chunk.subarray(from));
  }
}
