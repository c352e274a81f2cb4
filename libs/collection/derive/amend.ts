// Records that are about part of a document: a revision, which adds to it, and the replacement or deletion of some of
// its components (ST.33 items 13, 17 and 42; ST.35 items 15, 16 and 20).
import { deletesText, NO_TEXT } from '../../writers/st37/register/statement.ts';
import { isSound } from '../merge/entries.ts';
import { completes, mended, suppliesAll } from './mend.ts';
import { holdsAllPages, inPageOrder } from './pages.ts';
import {
  composed,
  imagesOf,
  markedAs,
  type Part,
  type ReadFile,
  spotOf,
  spotOfPart,
  textOf,
  type Version,
  xmlOf,
} from './version.ts';
import { joined, outlineOf } from './xml.ts';

/** Starts the name of a revision's file where that would be taken. */
export const REVISION = 'revision';

/** The name that `earlier` has, or would have, for an image in this place. */
function nameIn(earlier: Version, image: Part): string | undefined {
  const spot = spotOfPart(image);
  if (earlier.record.form === 'facsimile') return image.name;
  const lost = earlier.record.damage?.images.find((place) => spotOf(place) === spot);
  return lost?.name ?? imagesOf(earlier).find((part) => spot !== undefined && spotOfPart(part) === spot)?.name;
}

async function replace(earlier: Version, later: Version, images: Part[], read: ReadFile): Promise<void> {
  const [deleted, missing] = [markedAs(later, 'D'), markedAs(later, 'M')];
  // A stand-in for a missing page does not take the place of the page.
  const real = images.filter((image) => !missing.includes(spotOfPart(image)));
  const replacements = real.map((image) => ({ ...image, name: nameIn(earlier, image) as string }));
  const kept = imagesOf(earlier).filter(
    (image) => !deleted.includes(spotOfPart(image)) && !replacements.some(({ name }) => name === image.name),
  );
  const all = inPageOrder([...kept, ...replacements]);
  earlier.parts = [xmlOf(earlier), ...all];
  if (isSound(earlier.record) || replacements.length === 0) return;
  if (suppliesAll(earlier.record, all) || (await completes(earlier.record, all, read)))
    earlier.record = mended(earlier.record);
}

/** The bibliography stays, since it says which publication the images are of. */
async function dropWords(earlier: Version, later: Version, read: ReadFile): Promise<void> {
  const { head, sections } = outlineOf(await textOf(earlier, read));
  const xml = joined(head, [sections.filter(({ name }) => name === 'drawings')]);
  const { name, from } = xmlOf(earlier);
  earlier.parts = [composed(name, Buffer.from(xml), [...from, ...xmlOf(later).from]), ...imagesOf(earlier)];
  earlier.record = { ...earlier.record, searchable: NO_TEXT };
}

/** A revision's pages follow the others. Where either has text, the revision's files lie beside the document's. */
function supplement(earlier: Version, later: Version): void {
  const arePages = earlier.record.form === 'facsimile' && later.record.form === 'facsimile';
  const names = new Set(earlier.parts.map(({ name }) => name));
  const named = (turn: number): Part[] =>
    (later.record.form === 'text' ? later.parts : imagesOf(later)).map((part) => ({
      ...part,
      name: turn === 0 ? part.name : `${REVISION}${turn}-${part.name}`,
    }));
  let turn = arePages ? 0 : 1;
  while (named(turn).some(({ name }) => names.has(name))) turn++;
  earlier.parts = [...earlier.parts, ...named(turn)];
}

async function isWholeDocument(version: Version, images: Part[], read: ReadFile): Promise<boolean> {
  const replaced = markedAs(version, 'R');
  if (version.record.recordStatus !== 'R' && images.every((image) => replaced.includes(spotOfPart(image))))
    return false;
  // Where no total is stated, several pages that count from 1 are taken for all.
  const countsUp = images.length > 1 && images.every(({ file }, index) => file.image?.page === index + 1);
  return (await holdsAllPages(images, read)) ?? countsUp;
}

/** Applies `later` to the record that it amends, and says whether it was of that sort. */
async function amends(later: Version, before: Version[], read: ReadFile): Promise<boolean> {
  const { kind, form, exception, revision, recordStatus, marked = [] } = later.record;
  const ofKind = before.filter(({ record }) => record.kind === kind && !record.exception);
  if (ofKind.length === 0 || exception) return false;
  const best = (fitting: Version[]): Version | undefined =>
    fitting.findLast(({ record }) => isSound(record)) ?? fitting.at(-1);
  const withImages = ofKind.filter((version) => imagesOf(version).length > 0 || version.record.damage?.images.length);

  if (revision && markedAs(later, 'R').length === 0) {
    const earlier = best(withImages.filter(({ record }) => record.form === form)) ?? best(withImages) ?? best(ofKind);
    supplement(earlier as Version, later);
    return true;
  }
  if (form !== 'facsimile' || (recordStatus !== 'R' && marked.every(({ status }) => status === 'M'))) return false;
  const texts = deletesText(later.record) ? ofKind.filter(({ record }) => record.form === 'text') : [];
  for (const text of texts) await dropWords(text, later, read);
  // What the record itself withdraws is kept under such a name.
  const images = imagesOf(later).filter(({ name }) => !name.includes('~'));
  const earlier = best(withImages.filter((version) => images.every((image) => nameIn(version, image))));
  // A damaged replacement may have been meant for more than is left of it.
  if (!earlier || !isSound(later.record)) return texts.length > 0 && images.length === 0;
  if (earlier.record.form === 'facsimile' && (await isWholeDocument(later, images, read))) return false;
  await replace(earlier, later, images, read);
  return true;
}

/** Takes versions earliest first, and gives back those that stand on their own, amended by the rest. */
export async function applyAmendments(versions: Version[], read: ReadFile): Promise<Version[]> {
  const standing: Version[] = [];
  // A revision adds to the document as it stands in the end, whichever of them was drawn up first.
  const inTurn = versions.toSorted((a, b) => Number(!!a.record.revision) - Number(!!b.record.revision));
  for (const version of inTurn) if (!(await amends(version, standing, read))) standing.push(version);
  return versions.filter((version) => standing.includes(version));
}
