// The files and the facts of recognised text, which is kept apart from the office's.
import type { SearchableText } from './facts.ts';

export const isOcrXmlFile = (path: string): boolean => path.endsWith('.ocr.xml');
export const isHocrFile = (path: string): boolean => path.endsWith('.hocr');
export const isOcrFile = (path: string): boolean => isOcrXmlFile(path) || isHocrFile(path);

/** The name that a whole page has beside a text, or among a revision's files. */
export const isPageName = (name: string): boolean => /^(revision\d+-)?page\d/.test(name);

/** The text that can be searched: for each section the office's, or else what OCR found. */
export function withRecognised(
  office: SearchableText | undefined,
  recognised: SearchableText | undefined,
): SearchableText | undefined {
  if (!office || !recognised) return office ?? recognised;
  const either = (section: keyof SearchableText): string[] =>
    (office[section].length > 0 ? office : recognised)[section];
  return { abstract: either('abstract'), description: either('description'), claims: either('claims') };
}
