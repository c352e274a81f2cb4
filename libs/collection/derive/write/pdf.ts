import type { DocumentRecord } from '../../../model/result/format.ts';
import { imageKey } from '../../../model/updates/update.ts';
import { wordsOfImages } from '../../../writers/ocr/pages.ts';
import { absentImages } from '../../../writers/pdf/absent.ts';
import {
  bytesOf,
  type Delivered,
  imagesOf,
  isPdf,
  type NamedFile,
  namedFile,
  newFile,
  type ReadFile,
} from '../delivered.ts';
import { type Contents, filesIn } from './files.ts';
import { inFolder } from './ocr.ts';

interface Facsimile {
  title: string;
  delivered: Delivered;
  /** The publication's index entry, which says what is still damaged or missing. */
  entry: DocumentRecord;
  contents: Contents;
  /** The publication's files of recognised text. */
  ofOcr: NamedFile[];
}

const checksums = (files: NamedFile[]): string => files.map(({ file }) => file.sha256).join();

/** A reading's PDF if it has just these pages, or else a new one, provided that any reading had one. */
export async function pdfOf(
  { title, delivered, entry, contents, ofOcr }: Facsimile,
  read: ReadFile,
): Promise<NamedFile[]> {
  const own = filesIn(contents.pages);
  const pages = [...own, ...contents.addedPages];
  const readings = [...new Set([...delivered.readings, ...pages.flatMap(({ from }) => from)])];
  const pdfs = readings.flatMap((reading) =>
    reading.files.filter((file) => isPdf(reading, file)).map((file) => namedFile(reading, file)),
  );
  if (pdfs.length === 0) return [];

  const keys = new Set(contents.pages.map(({ image }) => image.key));
  const absent = absentImages({
    ...(entry.status === 'damaged' ? delivered.record : { diagnostics: [] }),
    marked: entry.marked?.filter((mark) => keys.has(imageKey(mark))),
    files: own.map(({ name, file }) => ({ path: name, image: file.image })),
  });
  const name = `${title}.pdf`;
  const isWhole = absent.length === 0;
  const fitting = pdfs.find(
    (pdf) =>
      pdf.name === name &&
      checksums(pdf.from.flatMap(imagesOf)) === checksums(pages) &&
      isWhole &&
      // A stored PDF may lack the text layer, since `unreel ocr` can have come later.
      ofOcr.length === 0 &&
      pdf.from.every((reading) => !reading.ocr) &&
      pdf.from.every((reading) => absentImages(reading).length === 0),
  );
  if (fitting) return [{ ...fitting, from: [] }];

  const { writePdf } = await import('../../../writers/pdf/write.ts');
  const words = await wordsOfImages(inFolder([...pages, ...ofOcr], read));
  const frames = [];
  // A PDF has one sheet for each page number, so the numbers of a revision's pages go on from the last.
  let [prefix, offset, highest] = ['', 0, 0];
  for (const page of pages) {
    const { image } = page.file;
    if (!image || page.name.includes('~')) continue;
    const own = page.name.slice(0, page.name.indexOf('page'));
    if (own !== prefix) [prefix, offset] = [own, highest];
    highest = Math.max(highest, offset + image.page);
    frames.push({
      tiff: await bytesOf(page, read),
      frame: { ...image, page: offset + image.page },
      text: words.get(page.name),
    });
  }
  if (frames.length === 0) return [];
  const written = newFile(name, await writePdf({ title, images: frames, absent }), []);
  const same = pdfs.find(({ file }) => file.sha256 === written.file.sha256);
  return [same ? { ...same, name, from: [] } : written];
}
