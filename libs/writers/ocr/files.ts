// What OCR adds to a publication of page images: its text as ST.36, its words as hOCR, and a summary for the index.
import { writeHocr } from '../../codecs/ocr/hocr.ts';
import type { RecognisedPage } from '../../codecs/ocr/page.ts';
import { mayHoldText, textOfPages } from '../../codecs/ocr/text/document.ts';
import type { OcrSummary } from '../../model/document/facts.ts';
import type { Section } from '../../model/document/frame.ts';
import { documentId, type Identity } from '../../model/document/identity.ts';
import { ocrToSt36 } from './st36.ts';

/** A page below this confidence is listed, so that a person can look at it. Clean print reads at 90 or more. */
export const LOW_CONFIDENCE = 80;

export interface OcrPage {
  /** The image's name in the publication's folder, and its checksum. */
  file: string;
  sha256: string;
  sections: readonly Section[];
  /** What the engine found, or the OCR text that came with the image. Null if OCR failed, or the page is a drawing. */
  recognised: RecognisedPage | string | null;
}

export interface OcrInput extends Identity {
  publicationDate: string | null;
  /** Null where all the text came with the images. */
  engine: string | null;
  /** Those that the engine was given. None where the text came with the images. */
  languages: string[];
  /** In reading order. */
  pages: OcrPage[];
}

/** The same input always gives the same bytes. */
export function ocrFiles(input: OcrInput): { files: { name: string; data: Uint8Array }[]; summary: OcrSummary } {
  const { engine, languages, pages } = input;
  const id = documentId(input);
  const text = textOfPages(pages, languages);
  const file = `${id}.ocr.xml`;
  const files = [
    { name: file, data: Buffer.from(ocrToSt36({ ...input, file, text, pageFiles: pages.map((page) => page.file) })) },
  ];
  const read = pages.flatMap(({ file, sha256, recognised }) =>
    recognised && typeof recognised === 'object' ? [{ file, sha256, recognised }] : [],
  );
  if (engine && read.length > 0)
    files.push({ name: `${id}.hocr`, data: Buffer.from(writeHocr(id, { engine, languages, pages: read })) });

  const rated = pages.flatMap(({ file }, index) => {
    const confidence = text.confidences[index];
    return typeof confidence === 'number' ? [{ file, confidence }] : [];
  });
  const languagesOf = (sections: { language: string }[]): string[] => [
    ...new Set(sections.map(({ language }) => language)),
  ];
  const summary: OcrSummary = {
    engine,
    languages,
    confidence:
      rated.length > 0 ? Math.round(rated.reduce((sum, { confidence }) => sum + confidence, 0) / rated.length) : null,
    lowConfidence: rated.filter(({ confidence }) => confidence < LOW_CONFIDENCE),
    unread: pages
      .filter(({ recognised, sections }) => recognised === null && mayHoldText(sections))
      .map((page) => page.file),
    searchable: {
      abstract: languagesOf(text.abstracts),
      description: languagesOf(text.description ? [text.description] : []),
      claims: languagesOf(text.claimSets),
    },
  };
  return { files, summary };
}
