// File names (paragraph 34).
import type { Split } from './definition.ts';
import type { Entry } from './entry.ts';

/** The words that name the file an entry belongs in, when an authority file is split (paragraph 29). */
export const CRITERIA: Record<Split, (entry: Entry) => string> = {
  year: ({ date }) => (date ? `year${date.slice(0, 4)}` : 'year-unknown'),
  kind: ({ kind }) => `${kind || 'unknown'}-documents`,
};

/** Which of several files this is. */
interface FileNumber {
  criterion: string;
  /** From 1. */
  index: number;
  total: number;
}

/** `EP_AF_20160327` or `EP_AF_A1-documents_1of2_20160327`. */
export function fileStem(office: string, date: string, part?: FileNumber): string {
  const middle = part ? `${part.criterion}_${part.index}of${part.total}_` : '';
  return `${office}_AF_${middle}${date.replaceAll('-', '')}`;
}

/** The standard gives the definition file no name. This one is not caught by `*_AF_*`. */
export function definitionName(office: string, date: string): string {
  return `${office}_definition_${date.replaceAll('-', '')}.txt`;
}
