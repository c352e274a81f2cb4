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

/** A reading's PDF if it has just these pages, or else a new one, provided that any reading had one. */
export async function pdfOf(
  facsimile: Delivered,
  pages: NamedFile[],
  title: string,
  read: ReadFile,
): Promise<NamedFile[]> {
  const checksums = (files: NamedFile[]): string => files.map(({ file }) => file.sha256).join();
  const readings = [...new Set([...facsimile.readings, ...pages.flatMap(({ from }) => from)])];
  const pdfs = readings.flatMap((reading) =>
    reading.files.filter((file) => isPdf(reading, file)).map((file) => namedFile(reading, file)),
  );
  if (pdfs.length === 0) return [];
  const name = `${title}.pdf`;
  const fitting = pdfs.find((pdf) => pdf.name === name && checksums(pdf.from.flatMap(imagesOf)) === checksums(pages));
  if (fitting) return [{ ...fitting, from: [] }];

  const { writePdf } = await import('../../../writers/pdf/write.ts');
  const frames = [];
  // A PDF has one sheet for each page number, so the numbers of a revision's pages go on from the last.
  let [prefix, offset, highest] = ['', 0, 0];
  for (const page of pages) {
    const { image } = page.file;
    if (!image || page.name.includes('~')) continue;
    const own = page.name.slice(0, page.name.indexOf('page'));
    if (own !== prefix) [prefix, offset] = [own, highest];
    highest = Math.max(highest, offset + image.page);
    frames.push({ tiff: await bytesOf(page, read), frame: { ...image, page: offset + image.page } });
  }
  return frames.length > 0 ? [newFile(name, await writePdf({ title, images: frames }), [])] : [];
}
