// Texts and their images may come on different media. These find out which belong together.

import { stemOf } from '../../convert/plan/by-name.ts';
import type { Sink, Source } from '../../model/bytes/ports.ts';
import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { DocumentRecord, Place } from '../../model/result/format.ts';
import { DEFAULT_OPTIONS } from '../../model/result/options.ts';
import type { Medium } from '../format.ts';

const NOWHERE: Sink = { write: async () => {} };
/** A week's numbers differ mostly in so many last digits. */
const SERIAL_DIGITS = 3;

const numberPrefix = (number: string): string => number.replace(/\D/g, '').replace(/^0+/, '').slice(0, -SERIAL_DIGITS);

/** For the message of a diagnostic, or of a conversion that found no document. */
export const mentionsUnclaimedImages = (message: string): boolean => message.includes('a TIFF image');

const isUnclaimedImage = ({ code, message }: Diagnostic): boolean =>
  code === 'unrecognised-data' && mentionsUnclaimedImages(message);

const withPrefixes = (prefixes: string[] = [], numbers: string[]): string[] => [
  ...new Set([...prefixes, ...numbers.map(numberPrefix)]),
];

function noteImage(medium: Medium, { input, member = input }: Place): void {
  medium.awaitsTexts = withPrefixes(medium.awaitsTexts, member.match(/\d{5,}/g) ?? []);
}

/** Notes the TIFFs that no text has named, and that do not say which document they belong to. */
export function noteUnclaimedImages(medium: Medium): void {
  for (const found of medium.diagnostics.filter(isUnclaimedImage)) noteImage(medium, found);
}

/** Notes a text that lacks its images, or pages that are named as the images of a text are. */
export function noteAwaited(medium: Medium, { number, form, source, diagnostics }: DocumentRecord): void {
  if (diagnostics.some(({ code }) => code === 'st36-image-absent')) {
    medium.awaitsImages = withPrefixes(medium.awaitsImages, [number]);
  }
  if (form === 'facsimile' && stemOf(source.member ?? source.input)) noteImage(medium, source);
}

/** All that was converted from it went into the texts of other media. */
export const holdsOnlyImages = ({ counts, labels, bytes, extras }: Medium): boolean =>
  counts.documents === 0 && !labels && bytes.converted > extras.reduce((sum, file) => sum + file.bytes, 0);

/** Whether the names of the images have numbers like those of the texts that lack images. */
export const namesAgree = (texts: Medium, images: Medium): boolean =>
  images.awaitsTexts?.some((prefix) => texts.awaitsImages?.includes(prefix)) ?? false;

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
