// When one conversion of a medium takes the place of another.
import type { Options } from '../../model/result/options.ts';
import { by } from '../../model/sort/by.ts';
import type { GivenFile, Medium } from '../format.ts';

/** Why a medium that is in the collection is converted again. */
export const REASONS = {
  faulty: 'Stored files from it were changed or missing, and are restored.',
  release: 'An earlier release had converted it.',
  options: 'It had been converted with other options.',
  name: 'It has a shorter name.',
};
export type Reason = keyof typeof REASONS;

/** How a medium was converted, or would be. */
export type Conversion = Pick<Medium, 'name' | 'options' | 'convertedBy'>;

/** What a stream is called if nobody names it. */
const UNNAMED = ['stdin', 'upload'];

/** The same bytes keep the shortest of their names, whichever came first. That is seldom the name of a copy. */
export const nameOrder = by<string>(
  (name) => Number(UNNAMED.includes(name)),
  (name) => name.length,
  (name) => name,
);

/** Tells inputs of one name apart when they are converted together. */
export const markOf = (sha256: string): string => ` (${sha256.slice(0, 8)})`;
export const plainName = ({ name, sha256 }: Pick<GivenFile, 'name' | 'sha256'>): string =>
  name.replace(markOf(sha256), '');

/** Whether these options ask for something that a medium was converted without. */
export const asksMore = ({ pdf, encoding, ocr }: Options, { options, detected }: Medium): boolean =>
  (pdf && !options.pdf) ||
  Boolean(ocr?.split(',').some((language) => !options.ocr?.split(',').includes(language))) ||
  (encoding !== null && encoding !== options.encoding && detected.encoding !== null);

export function reasonToReplace(held: Medium, now: Conversion): Reason | undefined {
  const releaseOrder = (held.convertedBy ?? '').localeCompare(now.convertedBy ?? '', 'en', { numeric: true });
  if (releaseOrder !== 0) return releaseOrder < 0 ? 'release' : undefined;
  if (asksMore(now.options, held)) return 'options';
  return nameOrder(now.name, plainName(held)) < 0 ? 'name' : undefined;
}
