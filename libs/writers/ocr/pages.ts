// Which of a publication's files OCR reads, and the words that are known of each.
import { readHocr } from '../../codecs/ocr/hocr.ts';
import { onGrid } from '../../codecs/ocr/layout/plain-text.ts';
import type { RecognisedPage, Turn } from '../../codecs/ocr/page.ts';
import type { Frame } from '../../model/document/frame.ts';
import { isHocrFile, isPageName } from '../../model/document/ocr.ts';
import type { DocumentRecord } from '../../model/result/format.ts';

/** A file in a publication's folder, wherever its bytes are. */
export interface FolderFile {
  name: string;
  image?: Frame;
  bytes(): Promise<Uint8Array>;
}

export type PageFile = FolderFile & { image: Frame };

const textIn = async (file: FolderFile): Promise<string> => Buffer.from(await file.bytes()).toString();

/** The page images in reading order. There are none to read where the office has given the description as text. */
export function pagesToRead<File extends FolderFile>(
  files: File[],
  { form, searchable }: Pick<DocumentRecord, 'form' | 'searchable'>,
): (File & PageFile)[] {
  if (searchable?.description.length) return [];
  const pages = files.filter(
    (file): file is File & PageFile =>
      file.image !== undefined && !file.name.includes('~') && (form === 'facsimile' || isPageName(file.name)),
  );
  // A frame is a detail of its page, so it is read only where the page has not come whole.
  const whole = new Set(pages.filter(({ image }) => image.frame === 0).map(({ image }) => image.page));
  return pages.filter(({ image }) => image.frame === 0 || !whole.has(image.page));
}

/** The OCR text that came with each page (ST.35 component OCR), which is kept as `page0001.txt`. */
export async function suppliedTexts(pages: FolderFile[], files: FolderFile[]): Promise<Map<string, string>> {
  const unused = new Map(files.map((file) => [file.name, file]));
  const texts = new Map<string, string>();
  for (const { name } of pages) {
    const stem = name.slice(0, name.lastIndexOf('.'));
    const file = unused.get(`${stem}.txt`) ?? unused.get(`${stem.replace(/-\d+$/, '')}.txt`);
    if (!file || file.name === name) continue;
    unused.delete(file.name);
    texts.set(name, await textIn(file));
  }
  return texts;
}

/** By the name of each image, the words for a PDF's text layer. */
export async function wordsOfImages(files: FolderFile[]): Promise<Map<string, RecognisedPage>> {
  const images = files.filter(({ image }) => image);
  const supplied = await suppliedTexts(images, files);
  const words = new Map<string, RecognisedPage>();
  for (const { name, image } of images) {
    const text = supplied.get(name);
    if (text && image) words.set(name, onGrid(text, ((image.rotation - 1) * 90) as Turn));
  }
  const hocr = files.find(({ name }) => isHocrFile(name));
  for (const { file, recognised } of hocr ? readHocr(await textIn(hocr)).pages : []) words.set(file, recognised);
  return words;
}
