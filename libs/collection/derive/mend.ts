// Fills the gaps of a damaged reading from others, and judges whether it is then whole.
import { groupBy } from '../../model/group.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { Reading } from '../format.ts';
import { holdsAllPages, inPageOrder } from './pages.ts';
import {
  imagesOf,
  type Part,
  partsOf,
  type ReadFile,
  seriesOf,
  spotOf,
  spotOfPart,
  type Version,
  xmlOf,
} from './version.ts';
import { filesNamedIn } from './xml.ts';

/** Errors that spoil a component, but leave no doubt about which components there are. */
const WITHIN_COMPONENT = /^(image-|tiff-bad-data|record-damaged)/;
/** Errors that leave the files that were written above doubt. A failed checksum, for one, does not. */
const LOCAL = /^(image-|tiff-|sgml-|record-damaged|records-missing|pages-missing|undecodable-bytes)/;
/** Warnings that only follow from the damage. */
const AFTERMATH = ['st36-image-absent', 'total-disagrees'];

export const errorsOf = ({ diagnostics }: DocumentRecord): DocumentRecord['diagnostics'] =>
  diagnostics.filter(({ severity }) => severity === 'error');
const hasError = (record: DocumentRecord, code: string): boolean =>
  errorsOf(record).some((error) => error.code === code);
const sawEveryComponent = (record: DocumentRecord): boolean =>
  errorsOf(record).every(({ code }) => WITHIN_COMPONENT.test(code));

export const isTrusted = (record: DocumentRecord): boolean => errorsOf(record).every(({ code }) => LOCAL.test(code));

export function hasSoundText(record: DocumentRecord): boolean {
  if (record.form !== 'text' || !isTrusted(record)) return false;
  if (record.damage) return !record.damage.text && !errorsOf(record).some(({ code }) => code.startsWith('sgml-'));
  return errorsOf(record).every(({ code }) => /^(image|tiff)-/.test(code));
}

/** The images that the XML names and `parts` lack, from wherever they are sound. */
function imagesFor(names: string[], base: Reading, others: Reading[]): Part[] {
  const own = new Map(imagesOf({ parts: partsOf(base) }).map((part) => [spotOfPart(part), part.name]));
  return names.flatMap((name) => {
    const lost = base.damage?.images.find((image) => image.name === name);
    for (const other of others) {
      const images = imagesOf({ parts: partsOf(other) });
      // A text that is cut short has fewer tags, and so may give its images other names.
      const namesAlike = images.every((part) => (own.get(spotOfPart(part)) ?? part.name) === part.name);
      const found = images.filter((part) =>
        lost && part.file.image && !hasSoundText(other)
          ? spotOfPart(part) === spotOf(lost)
          : namesAlike && part.name === name,
      );
      if (found.length === 1) return [{ ...(found[0] as Part), name }];
    }
    return [];
  });
}

/**
 * A reading that lost its text names its images after their pages. Those that `known` lacks fill the `names` that are
 * left if there are just as many, and each series of names then runs in the order of the pages.
 */
function imagesByOrder(names: string[], known: Part[], others: Reading[]): Part[] {
  const spots = new Set(known.map(spotOfPart));
  const strangers = others
    .flatMap((other) => imagesOf({ parts: partsOf(other) }))
    .filter((part) => !spots.has(spotOfPart(part)));
  const distinct = inPageOrder([...groupBy(strangers, spotOfPart).values()].map(([first]) => first as Part));
  if (distinct.length !== names.length || new Set(names.map(seriesOf)).size !== 1) return [];
  const named = distinct.map((part, index) => ({ ...part, name: names[index] as string }));
  const series = inPageOrder([...known, ...named]).filter(
    ({ name }) => seriesOf(name) === seriesOf(names[0] as string),
  );
  return series.every(({ name }, index) => index === 0 || (series[index - 1] as Part).name < name) ? named : [];
}

/** Whether `images` hold all that a damaged record was known to lack. */
export function suppliesAll(record: DocumentRecord, images: Part[]): boolean {
  const names = new Set(images.map(({ name }) => name));
  const had = record.files.filter(({ path }) => !/\.(xml|pdf)$/.test(path)).length;
  const lost = Math.max(1, record.rejected?.length ?? 0);
  const isFilled = (record.damage?.images ?? []).every(({ name }) => names.has(name));
  const isTextSound = record.form === 'facsimile' || hasSoundText(record);
  return isTextSound && sawEveryComponent(record) && isFilled && images.length >= had + lost;
}

/** Whether `images` are all the pages that the headers of a damaged facsimile count. */
export async function completes(record: DocumentRecord, images: Part[], read: ReadFile): Promise<boolean> {
  return record.form === 'facsimile' && isTrusted(record) && (await holdsAllPages(images, read)) === true;
}

export function mended({ rejected, partial, damage, ...record }: DocumentRecord): DocumentRecord {
  const diagnostics = record.diagnostics.filter(
    ({ severity, code }) => severity !== 'error' && !AFTERMATH.includes(code),
  );
  return { ...record, status: 'converted', diagnostics };
}

/** Fills the gaps of the best damaged reading from the others. */
export async function mend(
  base: Reading,
  others: Reading[],
  read: ReadFile,
): Promise<Pick<Version, 'record' | 'parts'>> {
  const parts = partsOf(base);
  const names = new Set(parts.map(({ name }) => name));
  let images: Part[];
  let isWhole: boolean;
  if (base.form === 'text') {
    const lacking = filesNamedIn(String(await read(xmlOf({ parts }).file))).filter((name) => !names.has(name));
    const found = imagesFor(lacking, base, others);
    const left = lacking.filter((name) => !found.some((part) => part.name === name));
    if (hasSoundText(base)) found.push(...imagesByOrder(left, [...imagesOf({ parts }), ...found], others));
    if (found.length === 0) return { record: base, parts };
    images = inPageOrder([...imagesOf({ parts }), ...found]);
    const spots = new Set(images.map(spotOfPart));
    const hasPlaceForAll = others.every((other) =>
      imagesOf({ parts: partsOf(other) }).every((part) => spots.has(spotOfPart(part))),
    );
    isWhole = suppliesAll(base, images) || (hasSoundText(base) && found.length === lacking.length && hasPlaceForAll);
  } else {
    const readings = [base, ...others];
    const pages = readings.flatMap((reading) => imagesOf({ parts: partsOf(reading) }));
    images = inPageOrder([...groupBy(pages, ({ name }) => name).values()].map(([first]) => first as Part));
    const lost = readings.flatMap(({ damage }) => damage?.images ?? []);
    const isFilled = lost.every(({ name }) => images.some((image) => image.name === name));
    // A lost component may be a TIFF of many pages, which a broken copy of that file does not count either.
    const hasBrokenTiff = readings.some((reading) => hasError(reading, 'tiff-directory'));
    const witnesses = readings.filter((reading) => !(hasBrokenTiff && hasError(reading, 'record-damaged')));
    isWhole =
      isFilled && (witnesses.some((reading) => suppliesAll(reading, images)) || (await completes(base, images, read)));
  }
  return { record: isWhole ? mended(base) : base, parts: [xmlOf({ parts }), ...images] };
}
