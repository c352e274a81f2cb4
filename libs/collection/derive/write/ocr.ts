// A publication's recognised text. The words of a page stay valid for as long as the page does, whichever reading
// they came with, so the text is put together again from the pages that the publication has now.
import { readHocr } from '../../../codecs/ocr/hocr.ts';
import type { OcrSummary } from '../../../model/document/facts.ts';
import { isHocrFile, isOcrFile } from '../../../model/document/ocr.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { ocrFiles } from '../../../writers/ocr/files.ts';
import { type FolderFile, pagesToRead, suppliedTexts } from '../../../writers/ocr/pages.ts';
import { readPages } from '../../../writers/ocr/read.ts';
import type { Reading } from '../../format.ts';
import { bytesOf, type NamedFile, namedFile, newFile, type ReadFile } from '../delivered.ts';

export const inFolder = (files: NamedFile[], read: ReadFile): (FolderFile & { sha256: string })[] =>
  files.map((each) => ({
    name: each.name,
    image: each.file.image,
    sha256: each.file.sha256,
    bytes: () => bytesOf(each, read),
  }));

/** `readings` are all those of the publication, in an order that does not depend on how they came. */
export async function ocrOf(
  entry: DocumentRecord,
  images: NamedFile[],
  readings: Reading[],
  read: ReadFile,
): Promise<{ files: NamedFile[]; summary: OcrSummary } | undefined> {
  const folder = inFolder(images, read);
  const wanted = pagesToRead(folder, entry);
  const stored = readings.flatMap((reading) =>
    reading.files.filter(({ path }) => isOcrFile(path)).map((file) => namedFile(reading, file)),
  );
  const supplied = await suppliedTexts(wanted, folder);
  const checksums = new Set(wanted.map(({ sha256 }) => sha256));
  const runs = [];
  for (const file of wanted.length > 0 ? stored.filter(({ name }) => isHocrFile(name)) : []) {
    const run = readHocr((await bytesOf(file, read)).toString());
    if (run.pages.some(({ sha256 }) => checksums.has(sha256))) runs.push(run);
  }
  if (runs.length === 0 && supplied.size === 0) return undefined;

  // Of two runs over one page, the one that knew more languages is preferred.
  runs.sort((a, b) => a.languages.length - b.languages.length);
  const found = new Map(
    runs.flatMap(({ pages }) => pages.map(({ sha256, recognised }) => [sha256, recognised] as const)),
  );
  const pages = await readPages(wanted, ({ name, sha256 }) => supplied.get(name) ?? found.get(sha256));
  const { office, number, kind, publicationDate } = entry;
  const languages = [...new Set(runs.toReversed().flatMap((run) => run.languages))];
  const { files, summary } = ocrFiles({
    office,
    number,
    kind,
    publicationDate,
    pages,
    languages,
    engine: runs.at(-1)?.engine ?? null,
  });
  const sameAsStored = (written: NamedFile): NamedFile => {
    const same = stored.find(({ file }) => file.sha256 === written.file.sha256);
    return same ? { ...same, name: written.name, from: [] } : written;
  };
  return { summary, files: files.map(({ name, data }) => sameAsStored(newFile(name, data, []))) };
}
