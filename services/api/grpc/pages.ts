import type { ResultPage, ResultPageRequest } from '../../../libs/jobs/jobs.ts';

/** Measured as JSON, which is always longer than protobuf. */
const LARGEST_PAGE_BYTES = 3 * 2 ** 20;

/**
 * Halves a result page until it fits in a message: a document can list thousands of files, and a job as many inputs.
 */
export async function pageThatFits<Item, Message>(
  page: ResultPageRequest,
  list: (page: ResultPageRequest) => Promise<ResultPage<Item> & { total?: number }>,
  messageOf: (item: Item) => Message,
): Promise<ResultPage<Message> & { total?: number }> {
  const { items, ...rest } = await list(page);
  const messages = items.map(messageOf);
  if (items.length > 1 && Buffer.byteLength(JSON.stringify(messages)) > LARGEST_PAGE_BYTES) {
    return pageThatFits({ ...page, limit: Math.floor(items.length / 2) }, list, messageOf);
  }
  return { items: messages, ...rest };
}
