import { hash } from 'node:crypto';
import type { Document } from '../../model/document/document.ts';
import type { DocumentFile, Writer } from '../writer.ts';
import { ocrFiles } from './files.ts';
import { type FolderFile, pagesToRead, suppliedTexts } from './pages.ts';
import { readPages } from './read.ts';

export const inFolder = (files: readonly DocumentFile[]): FolderFile[] =>
  files.flatMap(({ name, image, data, partial }) => (partial ? [] : { name, image, bytes: async () => data }));

/** A document whose only text is an ST.35 OCR component has that as its XML. The index says what it is. */
function markSuppliedText({ isTextOcr, facts }: Document): void {
  if (!isTextOcr || !facts.searchable) return;
  facts.ocr = {
    engine: null,
    languages: [],
    confidence: null,
    lowConfidence: [],
    unread: [],
    searchable: facts.searchable,
  };
}

/** Writes the text of page images: what came with them, and with the option `ocr` what the engine finds on the rest. */
export const ocr: Writer = {
  async document(document, { files, recogniser, warn }) {
    markSuppliedText(document);
    const { identity, facts, text, xml } = document;
    const folder = inFolder(files);
    const images = pagesToRead(folder, {
      form: xml?.form ?? (text ? 'text' : 'facsimile'),
      searchable: facts.searchable,
    });
    const supplied = await suppliedTexts(images, folder);
    if (images.length === 0 || (!recogniser && supplied.size === 0)) return [];

    const summed = await Promise.all(
      images.map(async (page) => ({ ...page, sha256: hash('sha256', await page.bytes()) })),
    );
    const failures = new Map<string, string>();
    const pages = await readPages(
      summed,
      ({ name }) => supplied.get(name),
      recogniser,
      (file, reason) => failures.set(file, reason),
    );
    for (const { file } of pages)
      if (failures.has(file)) warn('ocr-failed', `OCR could not read ${file}: ${failures.get(file)}`);
    const engine = supplied.size < pages.length ? recogniser : undefined;
    const input = { ...identity, publicationDate: facts.publicationDate, pages };
    const written = ocrFiles({ ...input, engine: engine?.name ?? null, languages: engine?.languages ?? [] });
    facts.ocr = written.summary;
    return written.files;
  },
};
