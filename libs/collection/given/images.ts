// Texts and their images may come on different media. These find out which belong together.
import type { Sink, Source } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { DEFAULT_OPTIONS } from '../../model/result/options.ts';
import type { Medium } from '../format.ts';

const NOWHERE: Sink = { write: async () => {} };
/** A week's numbers differ mostly in so many last digits. */
const SERIAL_DIGITS = 3;

export const numberPrefix = (number: string): string =>
  number.replace(/\D/g, '').replace(/^0+/, '').slice(0, -SERIAL_DIGITS);

/** For the message of a diagnostic, or of a conversion that found no document. */
export const mentionsUnclaimedImages = (message: string): boolean => message.includes('a TIFF image');

const unclaimedImagesOf = ({ diagnostics }: Medium): Medium['diagnostics'] =>
  diagnostics.filter(({ code, message }) => code === 'unrecognised-data' && mentionsUnclaimedImages(message));

/** It has TIFFs that no text has named, and that do not say which document they belong to. */
export const hasUnclaimedImages = (medium: Medium): boolean => unclaimedImagesOf(medium).length > 0;

/** All that was converted from it went into the texts of other media. */
export const holdsOnlyImages = ({ counts, labels, bytes, extras }: Medium): boolean =>
  counts.documents === 0 && !labels && bytes.converted > extras.reduce((sum, file) => sum + file.bytes, 0);

/** Whether the names of the images have numbers like those of the texts that lack images. */
export function namesAgree(texts: Medium, images: Medium): boolean {
  const numbers = unclaimedImagesOf(images).flatMap(({ input, member = input }) => member.match(/\d{5,}/g) ?? []);
  return numbers.some((number) => texts.awaitsImages?.includes(numberPrefix(number)));
}

/** The names of the sources that give one document between them, as a text and its images do. */
export async function readTogether(sources: Source[]): Promise<Set<string>> {
  const { Planner } = await import('../../convert/plan/planner.ts');
  const together = new Set<string>();
  try {
    for await (const { components, encoding } of new Planner(sources, DEFAULT_OPTIONS, NOWHERE).documents()) {
      const names = new Set(components.flatMap(({ records }) => records[0]?.[0]?.origin.input ?? []));
      if (encoding && names.size > 1) for (const name of names) together.add(name);
    }
  } catch (error) {
    // Converting them will say what is wrong.
    if (!(error instanceof UnreelError)) throw error;
  }
  return together;
}
