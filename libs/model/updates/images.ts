// What a record of images alone does to a facsimile, or to the images of a text.
import {
  FRONT_PAGES,
  facsimileImages,
  type HeldImage,
  heldAs,
  type Publication,
  pageCount,
  wholeTextOf,
  withConflict,
} from './publication.ts';
import { OF_IMAGES } from './texts.ts';
import { countsFromOne, type Image, isWholePage, pagesOf, type Update } from './update.ts';

const isSame = (a: Image, b: Image): boolean => (a.key ?? a.name) === (b.key ?? b.name);
/** A stand-in for a missing page is not the page. */
const isPresent = ({ hasFile, mark }: Image): boolean => hasFile && mark !== 'M' && mark !== 'D';
const areFrames = (images: Image[]): boolean => images.every(({ key }) => key === undefined || !isWholePage(key));

/** A copy with fewer pages, such as a front page, only adds those that are missing. */
export function publishFacsimile(held: Publication, update: Update): Publication {
  const { facsimile } = held;
  const pages = facsimile?.isDamaged ? pageCount(facsimile) : pagesOf(facsimileImages(held)).length;
  const isOnlyAmendment = facsimile && facsimile.action !== 'publish' && !isWholeFacsimile(held, facsimile);
  if (!facsimile || pageCount(update) >= pages || (isOnlyAmendment && pageCount(update) > 1)) {
    return replaceFacsimile(held, update);
  }
  const images = held.images.map((old) => {
    const supplied = old.of === facsimile && !isPresent(old) && update.images.find((image) => isSame(image, old));
    return supplied && isPresent(supplied) ? heldAs(supplied, facsimile, update) : old;
  });
  const isRival = pageCount(update) > FRONT_PAGES && !areFrames(update.images) && !facsimile.isDamaged;
  return isRival ? withConflict({ ...held, images }, 'fewer-pages', facsimile, update) : { ...held, images };
}

/** No old page stays, but for one that the update marks as missing. */
export function replaceFacsimile(held: Publication, update: Update): Publication {
  const old = facsimileImages(held).filter(isPresent);
  const pages = update.images.map((image) => {
    const real = image.mark === 'M' && old.find((other) => isSame(image, other));
    return real ? { ...real, of: update } : heldAs(image, update, update);
  });
  const others = held.images.filter(({ of }) => of !== held.facsimile);
  return { ...held, facsimile: update, images: [...others, ...pages] };
}

/** Whether a replacement runs from the document's first page to its last (ST.33 item 13). */
export function isWholeFacsimile(held: Publication, update: Update): boolean {
  const images = update.images.filter(({ key, mark }) => key !== undefined && mark !== 'D');
  const [pages, old] = [pagesOf(images), pagesOf(facsimileImages(held))];
  const [first = 0, last = 0] = [pages[0], pages.at(-1)];
  const isMarked = images.every(({ mark }) => mark);
  if (images.length === 0 || update.lacksFrames) return false;
  if (!held.facsimile && images.every((image) => held.images.some((other) => isSame(image, other)))) return false;
  // Where no total is stated, pages that count from 1 are taken for all, unless each calls itself a replacement.
  if (!update.totalPages) return countsFromOne(pages) && pages.length > 1 && !isMarked && !areFrames(images);
  if (countsFromOne(pages) && last >= update.totalPages) return !(isMarked && pages.length === 1 && old.length > 1);
  // Where only embedded images are recorded, a page without any has no record (ST.33 Appendix IV).
  const hasEnds = first <= (old[0] ?? 0) && last >= Math.min(update.totalPages, old.at(-1) ?? 0);
  return areFrames(images) && areFrames(facsimileImages(held)) && hasEnds && !isMarked;
}

/** Each image takes the place of the one with its page and frame, in the text or in the facsimile. */
export function amendImages(held: Publication, update: Update): Publication {
  let amended = update.textMark === 'D' ? withoutWords(held, update) : held;
  const images = [...amended.images];
  for (const image of update.images) {
    // The record itself has withdrawn it.
    if (image.name.includes('~')) continue;
    const old = targetOf(image, update, images);
    if (old && image.mark === 'D') images[images.indexOf(old)] = { ...old, from: update, mark: 'D' };
    else if (old && (isPresent(image) || !isPresent(old))) {
      images[images.indexOf(old)] = { ...heldAs(image, old.of, update), name: old.name || image.name };
    } else if (!old && image.hasFile) {
      const text = wholeTextOf(amended);
      const isStray = !amended.facsimile && text?.prefix === 'st35' && update.prefix === 'st35';
      if (isStray) amended = withConflict(amended, 'no-such-image', text, update);
      const facsimile = amended.facsimile ?? update;
      amended = { ...amended, facsimile };
      images.push(heldAs(image, facsimile, update));
    }
  }
  return { ...amended, images };
}

/** A text's images that count up have the keys of pages, so the one that came in the same format is meant. */
function targetOf(image: Image, update: Update, images: HeldImage[]): HeldImage | undefined {
  const same = images.filter((other) => isSame(image, other));
  const isPossible = ({ of, key }: HeldImage): boolean =>
    of.form === 'facsimile' || update.prefix !== 'st33' || !isWholePage(key ?? 0);
  return same.findLast(({ of }) => of.prefix === update.prefix) ?? same.findLast(isPossible);
}

/** The bibliography stays, since it says which publication the images are of. So does an abstract that came by itself. */
function withoutWords(held: Publication, update: Update): Publication {
  const text = wholeTextOf(held);
  const sections = held.sections?.filter(({ name, from }) => OF_IMAGES.includes(name) || (text && from !== text));
  return { ...held, sections, emptiedBy: update };
}
