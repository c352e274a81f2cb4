// What the rules leave open, in words for a person.
import type { Conflict as Rivals } from '../../model/updates/publication.ts';
import type { Conflict, Reading } from '../format.ts';
import { type NamedFile, xmlOf } from './delivered.ts';
import type { Sources } from './write/files.ts';

/** A conflict whose files have no paths yet. The first is the one in use. */
export interface OpenConflict extends Omit<Conflict, 'variants'> {
  variants: NamedFile[];
}

const SENTENCES: Record<Rivals['reason'], (used: string, other: string) => string> = {
  dates: (used, other) => `The date of publication is taken from ${used}, and is different on ${other}.`,
  texts: (used, other) => `The text is taken from ${used}, which calls it new, but ${other} has another text.`,
  'fewer-pages': (used, other) => `The pages are taken from ${used}. The later copy on ${other} has fewer.`,
  order: (used, other) => `${used} deletes it and ${other} delivers it, both on one day. It is taken as deleted.`,
  'text-page': (used, other) =>
    `${other} replaces or deletes a page of the text from ${used}, and where that page lies in the text is not known. The text is unchanged.`,
  'no-such-image': (used, other) =>
    `${other} replaces an image that the text from ${used} does not have. The image lies beside the text.`,
  dialects: (used, other) => `The change on ${other} cannot be applied to the XML from ${used}, which is unchanged.`,
};

const mediaOf = ({ from }: NamedFile): string => [...new Set(from.map(({ source }) => source.input))].join(' and ');

export function ofRecords({ reason, used, other }: Rivals, { deliveredOf }: Sources): OpenConflict {
  // A text that was joined from pages has no file of its own, so the last record's stands for it.
  const variants = [used, other].map((update) => xmlOf(deliveredOf(update).xml.from.at(-1) as Reading));
  const [first = '', second = ''] = variants.map(mediaOf);
  return { code: 'records-conflict', message: SENTENCES[reason](first, second), variants };
}

export function ofReadings(variants: NamedFile[]): OpenConflict {
  const [used, ...others] = variants.map(mediaOf);
  const message = `${variants[0]?.name} is taken from ${used}, and is different on ${others.join(', and on ')}.`;
  return { code: 'readings-differ', message, variants };
}

export const hasMajority = ([first, second]: NamedFile[]): boolean =>
  (first?.from.length ?? 0) > (second?.from.length ?? 0);

export function ofCorrection(corrected: NamedFile, others: NamedFile[]): OpenConflict {
  const media = mediaOf({ ...corrected, from: others.flatMap(({ from }) => from) });
  const message = `What a person corrected in ${corrected.name} has since changed${media && ` (${media})`}.`;
  return { code: 'correction-conflict', message, variants: [corrected, ...others] };
}
