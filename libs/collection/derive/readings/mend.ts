// Fills the gaps of a damaged reading from other readings, and judges whether it is then whole.
import { groupBy } from '../../../model/group.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { seriesOf } from '../../../model/updates/texts.ts';
import { imageKey } from '../../../model/updates/update.ts';
import type { Reading } from '../../format.ts';
import { type Delivered, imagesOf, keyOfFile, type NamedFile, type ReadFile, xmlOf } from '../delivered.ts';
import { filesNamedIn, readXml } from '../write/xml.ts';
import { holdsAllPages, inPageOrder } from './pages.ts';

/** Errors that spoil a component, but leave no doubt about which components there are. */
const WITHIN_COMPONENT = /^(image-|tiff-bad-data|record-damaged)/;
/** Errors that cast no doubt on the files that were written. A failed checksum, for one, is not among them. */
const LOCAL = /^(image-|tiff-|sgml-|record-damaged|records-missing|pages-missing|undecodable-bytes)/;
/** Warnings that only follow from the damage. */
const CAUSED_BY_DAMAGE = ['st36-image-absent', 'total-disagrees'];

type Mended = Pick<Delivered, 'record' | 'images'>;

export const errorsOf = ({ diagnostics }: DocumentRecord): DocumentRecord['diagnostics'] =>
  diagnostics.filter(({ severity }) => severity === 'error');
const hasError = (record: DocumentRecord, code: string): boolean =>
  errorsOf(record).some((error) => error.code === code);
const sawEveryComponent = (record: DocumentRecord): boolean =>
  errorsOf(record).every(({ code }) => WITHIN_COMPONENT.test(code));

/** Whether the files that it has can be used, although it may lack others. */
export const isTrusted = (record: DocumentRecord): boolean => errorsOf(record).every(({ code }) => LOCAL.test(code));

export function hasSoundText(record: DocumentRecord): boolean {
  if (record.form !== 'text' || !isTrusted(record)) return false;
  if (record.damage) return !record.damage.text && !errorsOf(record).some(({ code }) => code.startsWith('sgml-'));
  return errorsOf(record).every(({ code }) => /^(image|tiff)-/.test(code));
}

const firstOfEach = <Key>(images: NamedFile[], keyOf: (image: NamedFile) => Key): NamedFile[] =>
  [...groupBy(images, keyOf).values()].map(([first]) => first as NamedFile);

/** The images with these names, from wherever they are sound. */
function imagesFor(names: string[], base: Reading, others: Reading[]): NamedFile[] {
  const ownNames = new Map(imagesOf(base).map((image) => [keyOfFile(image), image.name]));
  return names.flatMap((name) => {
    const lost = base.damage?.images.find((image) => image.name === name);
    for (const other of others) {
      const images = imagesOf(other);
      // A text that is cut short has fewer tags, and so may give its images other names.
      const hasSameNames = images.every((image) => (ownNames.get(keyOfFile(image)) ?? image.name) === image.name);
      const found = images.filter((image) =>
        lost && image.file.image && !hasSoundText(other)
          ? keyOfFile(image) === imageKey(lost)
          : hasSameNames && image.name === name,
      );
      if (found.length === 1) return [{ ...(found[0] as NamedFile), name }];
    }
    return [];
  });
}

/**
 * A reading that lost its text names its images after their pages. Those that `known` lacks get the `names` that are
 * left if there are just as many, and if the series of names then runs in the order of the pages.
 */
function imagesByOrder(names: string[], known: NamedFile[], others: Reading[]): NamedFile[] {
  const keys = new Set(known.map(keyOfFile));
  const unknown = others.flatMap(imagesOf).filter((image) => !keys.has(keyOfFile(image)));
  const distinct = inPageOrder(firstOfEach(unknown, keyOfFile));
  if (distinct.length !== names.length || new Set(names.map(seriesOf)).size !== 1) return [];
  const named = distinct.map((image, index) => ({ ...image, name: names[index] as string }));
  const series = inPageOrder([...known, ...named]).filter(
    ({ name }) => seriesOf(name) === seriesOf(names[0] as string),
  );
  return series.every(({ name }, index) => index === 0 || (series[index - 1] as NamedFile).name < name) ? named : [];
}

/** Whether `images` hold all that a damaged record was known to lack. */
function suppliesAll(record: DocumentRecord, images: NamedFile[]): boolean {
  const had = record.files.filter(({ path }) => !/\.(xml|pdf|json)$/.test(path)).length;
  const lost = Math.max(1, record.rejected?.length ?? 0);
  const isTextSound = record.form === 'facsimile' || hasSoundText(record);
  return isTextSound && sawEveryComponent(record) && hasLostImages(record, images) && images.length >= had + lost;
}

export const hasLostImages = ({ damage }: DocumentRecord, images: NamedFile[]): boolean =>
  (damage?.images ?? []).every((lost) => images.some(({ name }) => name === lost.name));

/** Whether `images` are all the pages that the headers of a damaged facsimile count. */
async function completes(record: DocumentRecord, images: NamedFile[], read: ReadFile): Promise<boolean> {
  return record.form === 'facsimile' && isTrusted(record) && (await holdsAllPages(images, read));
}

/** Whether a damaged record is whole with these images, of which some came from later records or from a person. */
export async function isWholeWith(record: DocumentRecord, images: NamedFile[], read: ReadFile): Promise<boolean> {
  return suppliesAll(record, images) || completes(record, images, read);
}

export function withoutDamage({ rejected, partial, damage, ...record }: DocumentRecord): DocumentRecord {
  const diagnostics = record.diagnostics.filter(
    ({ severity, code }) => severity !== 'error' && !CAUSED_BY_DAMAGE.includes(code),
  );
  return { ...record, status: 'converted', diagnostics };
}

async function mendText(base: Reading, others: Reading[], read: ReadFile): Promise<Mended> {
  const own = imagesOf(base);
  const named = filesNamedIn((await readXml(xmlOf(base), read)).root);
  const lacking = named.filter((name) => !own.some((image) => image.name === name));
  const found = imagesFor(lacking, base, others);
  const left = lacking.filter((name) => !found.some((image) => image.name === name));
  if (hasSoundText(base)) found.push(...imagesByOrder(left, [...own, ...found], others));
  if (found.length === 0) return { record: base, images: own };

  const images = inPageOrder([...own, ...found]);
  const keys = new Set(images.map(keyOfFile));
  const hasEveryImage = others.flatMap(imagesOf).every((image) => keys.has(keyOfFile(image)));
  const isWhole = suppliesAll(base, images) || (hasSoundText(base) && found.length === lacking.length && hasEveryImage);
  return { record: isWhole ? withoutDamage(base) : base, images };
}

async function mendFacsimile(base: Reading, others: Reading[], read: ReadFile): Promise<Mended> {
  const readings = [base, ...others];
  const images = inPageOrder(firstOfEach(readings.flatMap(imagesOf), ({ name }) => name));
  // A lost component may be a TIFF of many pages, which a broken copy of that file does not count either.
  const hasBrokenTiff = readings.some((reading) => hasError(reading, 'tiff-directory'));
  const witnesses = readings.filter((reading) => !(hasBrokenTiff && hasError(reading, 'record-damaged')));
  const isWhole =
    readings.every((reading) => hasLostImages(reading, images)) &&
    (witnesses.some((reading) => suppliesAll(reading, images)) || (await completes(base, images, read)));
  return { record: isWhole ? withoutDamage(base) : base, images };
}

/** Fills the gaps of the best damaged reading from the others. */
export const mend = (base: Reading, others: Reading[], read: ReadFile): Promise<Mended> =>
  base.form === 'text' ? mendText(base, others, read) : mendFacsimile(base, others, read);
