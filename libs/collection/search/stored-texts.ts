// Reads the XML files that hold documents' text from the store.
import { buffer } from 'node:stream/consumers';
import pLimit from 'p-limit';
import { isOcrXmlFile } from '../../model/document/ocr.ts';
import type { DocumentRecord, ResultFile } from '../../model/result/format.ts';
import type { StoredFile } from '../../model/result/reading.ts';
import type { StoredText } from './paragraphs.ts';

const BATCH_BYTES = 8 * 2 ** 20;
const DOCUMENTS_AT_ONCE = 16;

export type OpenFile = (path: string) => Promise<StoredFile>;

/** The office's XML comes before any sequence listing. */
function textFilesOf({ files }: DocumentRecord): { office?: ResultFile; ocr?: ResultFile } {
  const xml = files.filter(({ path }) => path.endsWith('.xml'));
  return { office: xml.find(({ path }) => !isOcrXmlFile(path)), ocr: xml.find(({ path }) => isOcrXmlFile(path)) };
}

/** Gives each item back with its text in place of its index entry, in order, and as many at a time as memory allows. */
export async function* textsInBatches<Item extends { entry: DocumentRecord }>(
  items: Item[],
  open: OpenFile,
): AsyncGenerator<(Omit<Item, 'entry'> & { text: StoredText })[]> {
  const bytesOf = async (file?: ResultFile): Promise<Uint8Array | undefined> =>
    file && buffer((await open(file.path)).read());
  let [batch, bytes] = [[] as Item[], 0];
  for (const item of items) {
    batch.push(item);
    for (const file of Object.values(textFilesOf(item.entry))) bytes += file?.bytes ?? 0;
    if (bytes < BATCH_BYTES && item !== items.at(-1)) continue;
    yield await pLimit(DOCUMENTS_AT_ONCE).map(batch, async ({ entry, ...rest }) => {
      const { office, ocr } = textFilesOf(entry);
      return { ...rest, text: { office: await bytesOf(office), ocr: await bytesOf(ocr) } };
    });
    [batch, bytes] = [[], 0];
  }
}
