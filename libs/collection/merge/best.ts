// Makes the best of a record's readings, file by file.
import type { DocumentRecord } from '../../model/result/format.ts';
import { groupBy } from '../../writers/st37/register/group.ts';
import type { Reading } from '../format.ts';
import { holdsAllPages, inPageOrder } from './pages.ts';
import {
  by,
  imagesOf,
  isSound,
  type Part,
  partsOf,
  type ReadFile,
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

const errorsOf = ({ diagnostics }: DocumentRecord): DocumentRecord['diagnostics'] =>
  diagnostics.filter(({ severity }) => severity === 'error');
const sawEveryComponent = (record: DocumentRecord): boolean =>
  errorsOf(record).every(({ code }) => WITHIN_COMPONENT.test(code));

const isTrusted = (record: DocumentRecord): boolean => errorsOf(record).every(({ code }) => LOCAL.test(code));

function hasSoundText(record: DocumentRecord): boolean {
  if (record.form !== 'text' || !isTrusted(record)) return false;
  if (record.damage) return !record.damage.text && !errorsOf(record).some(({ code }) => code.startsWith('sgml-'));
  return errorsOf(record).every(({ code }) => /^(image|tiff)-/.test(code));
}

const preference = by<Reading>(
  (reading) => -isSound(reading),
  (reading) => -isTrusted(reading),
  (reading) => -hasSoundText(reading),
  // Of two damaged texts the longer is better, whatever images came with it.
  (reading) => (reading.form === 'text' && !hasSoundText(reading) ? -(reading.files[0]?.bytes ?? 0) : 0),
  (reading) => -partsOf(reading).length,
  (reading) => errorsOf(reading).length,
);

/** The forms of `part` among `rivals`, the commonest first, and of equally common ones its own. */
function formsOf(part: Part, rivals: Part[]): Part[] {
  const votes = rivals.filter((rival) => rival.name === part.name && spotOfPart(rival) === spotOfPart(part));
  const others = votes.filter(({ from }) => from[0] !== part.from[0]);
  return [...groupBy([part, ...others], ({ file }) => file.sha256).values()]
    .sort((a, b) => b.length - a.length)
    .map((same) => ({ ...(same[0] as Part), from: same.flatMap(({ from }) => from) }));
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

/** Whether `images` hold all that a damaged record was known to lack. */
export function suppliesAll(record: DocumentRecord, images: Part[]): boolean {
  const names = new Set(images.map(({ name }) => name));
  const had = record.files.filter(({ path }) => !/\.(xml|pdf|partial\.tif)$/.test(path)).length;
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
async function mend(base: Reading, others: Reading[], read: ReadFile): Promise<Pick<Version, 'record' | 'parts'>> {
  const parts = partsOf(base);
  const names = new Set(parts.map(({ name }) => name));
  let images: Part[];
  let isWhole: boolean;
  if (base.form === 'text') {
    const lacking = filesNamedIn(String(await read(xmlOf({ parts }).file))).filter((name) => !names.has(name));
    const found = imagesFor(lacking, base, others);
    if (found.length === 0) return { record: base, parts };
    images = inPageOrder([...imagesOf({ parts }), ...found]);
    const spots = new Set(images.map(spotOfPart));
    const hasPlaceForAll = others.every((other) =>
      imagesOf({ parts: partsOf(other) }).every((part) => spots.has(spotOfPart(part))),
    );
    isWhole = suppliesAll(base, images) || (hasSoundText(base) && found.length === lacking.length && hasPlaceForAll);
  } else {
    const pages = [base, ...others].flatMap((reading) => imagesOf({ parts: partsOf(reading) }));
    images = inPageOrder([...groupBy(pages, ({ name }) => name).values()].map(([first]) => first as Part));
    const lost = [base, ...others].flatMap(({ damage }) => damage?.images ?? []);
    const isFilled = lost.every(({ name }) => images.some((image) => image.name === name));
    isWhole =
      [base, ...others].some((reading) => suppliesAll(reading, images)) ||
      (isFilled && (await completes(base, images, read)));
  }
  return { record: isWhole ? mended(base) : base, parts: [xmlOf({ parts }), ...images] };
}

export async function bestOf(readings: Reading[], read: ReadFile): Promise<Version> {
  const [base, ...rest] = readings.toSorted(preference) as [Reading, ...Reading[]];
  const others = rest.filter(isTrusted);
  if (others.length === 0) return { readings, record: base, parts: partsOf(base), differences: [] };
  const { record, parts } = isSound(base) ? { record: base, parts: partsOf(base) } : await mend(base, others, read);

  // A damaged reading's images passed every check, so they vote. Its XML tells of the damage, and does not.
  const votes = [base, ...others].flatMap((reading) => partsOf(reading).slice(isSound(reading) ? 0 : 1));
  const byName = groupBy(votes, ({ name }) => name);
  const forms = parts.map((part) => formsOf(part, byName.get(part.name) ?? []));
  const chosen = forms.map(([first]) => ({ ...(first as Part), from: (first as Part).from.slice(0, 1) }));
  const [winner] = xmlOf({ parts: chosen }).from as [Reading];
  const differences = forms.filter(({ length }) => length > 1);
  if (winner === base) return { readings, record, parts: chosen, differences };
  // The facts, and which images there are, go with the XML.
  const own = partsOf(winner).map((part) => chosen.find(({ name }) => name === part.name) ?? part);
  return { readings, record: winner, parts: own, differences };
}
