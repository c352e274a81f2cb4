// What a text does to the bibliography, the sub-documents and their images.
import { groupBy } from '../group.ts';
import { by } from '../sort/by.ts';
import {
  type HeldImage,
  type HeldSection,
  heldAs,
  isPageBesideText,
  keepingOnly,
  type Publication,
  sourcesOf,
  wholeTextOf,
  withConflict,
} from './publication.ts';
import {
  countsFromOne,
  hasSection,
  type Image,
  isWholePage,
  isWholeText,
  type Section,
  type Update,
} from './update.ts';

/** A publication has one of every other sub-document. */
const IN_SEVERAL_LANGUAGES = ['abstract', 'claims', 'amended-claims', 'amended-claims-statement'];
/** These consist of image components, which stay when only the text component is replaced or deleted. */
export const OF_IMAGES = ['drawings', 'search-report-data'];

/** Two sub-documents with one key take each other's place. */
export const sectionKey = ({ name, lang }: Pick<Section, 'name' | 'lang'>): string =>
  IN_SEVERAL_LANGUAGES.includes(name) ? `${name} ${lang}` : name;

/** Whether it is another copy of the text that is there, with less in it. */
export function isLesserText(held: Publication, update: Update): boolean {
  const whole = wholeTextOf(held);
  if (!whole || whole.isDamaged || whole.action === 'list' || update.issued > whole.issued) return false;
  return poorestFirst(update, whole) < 0;
}

const poorestFirst = by<Update>(
  (text) => Number(isWholeText(text)),
  ({ lacksImages }) => Number(!lacksImages),
  ({ isKindExact }) => Number(isKindExact),
  ({ isVerbatim }) => Number(isVerbatim ?? false),
);

/** A lesser copy only adds what is lacking. */
export function publishText(held: Publication, update: Update): Publication {
  if (isLesserText(held, update)) return withText(held, update, { fillsOnly: true });
  const whole = wholeTextOf(held);
  const published = withText(held, update);
  // Two formats of one text always differ. Two tapes that both call their text new should not.
  const areRivals = whole?.prefix && !whole.isDamaged && update.prefix && isWholeText(update) && !update.isDamaged;
  return areRivals && whole.checksum !== update.checksum ? withConflict(published, 'texts', update, whole) : published;
}

/** The sub-documents that it brings take the place of the old ones, and the others stay. */
export const changeText = (held: Publication, update: Update): Publication => withText(held, update);

/** Nothing stays of the old text, but for its images. An abstract that came by itself is no part of that text. */
export function replaceText(held: Publication, update: Update): Publication {
  // Only a prefix replaces a component. A bulletin replaces what it brings, which may be less than the whole.
  if (!update.prefix && !hasSection(update, 'claims')) return withText(held, update);
  const staysAsImages = (name: string): boolean =>
    update.textMark === 'R' && OF_IMAGES.includes(name) && !update.sections?.some((section) => section.name === name);
  const isOld = ({ from, name }: HeldSection): boolean => isWholeText(from) && !staysAsImages(name);
  return withText({ ...held, sections: held.sections?.filter((section) => !isOld(section)) }, update);
}

function withText(held: Publication, update: Update, { fillsOnly = false } = {}): Publication {
  const indivisible = [update, ...sourcesOf(held)].some(({ isIndivisible }) => isIndivisible);
  if (indivisible && held.bibliography) return withOneText(held, held.bibliography, update, fillsOnly);

  const deleted = new Set(update.deletedSections?.map(sectionKey));
  const sections = groupBy(held.sections ?? [], sectionKey);
  const brought = groupBy(update.sections ?? [], sectionKey);
  if (update.prefix && update.action !== 'publish' && update.textMark === 'R') {
    // A replaced text component may mend the language of a sub-document.
    for (const [key, [old]] of sections) if (old && hasSection(update, old.name)) sections.delete(key);
  }
  for (const [key, group] of brought) {
    const [wasFull, isFull] = [sections.get(key), group].map((each) => each?.some((section) => section.isFull));
    if (wasFull && (fillsOnly || !isFull)) continue;
    sections.set(
      key,
      group.map(({ name, lang, isFull }) => ({ name, lang, isFull, from: update })),
    );
  }
  for (const key of deleted) sections.delete(key);

  // A text that OCR has made has no bibliography to speak of.
  const keepsBibliography = held.bibliography?.hasBibliography && (fillsOnly || !update.hasBibliography);
  const next: Publication = {
    ...held,
    bibliography: keepsBibliography ? held.bibliography : update,
    sections: held.sections || sections.size > 0 ? [...sections.values()].flat() : undefined,
    images: imagesWithText(held, update),
    emptiedBy: undefined,
    // Pages that could not be put into the old text go with it.
    supplements: held.supplements.filter((each) => !isPageOfText(each) || fillsOnly || !isWholeText(update)),
  };
  const inUse = new Set(sourcesOf(next));
  return { ...next, images: next.images.filter(({ of }) => inUse.has(of)) };
}

/** Texts that cannot be combined: the fuller stands, and of equals the later. */
function withOneText(held: Publication, current: Update, update: Update, isLesser: boolean): Publication {
  if (isLesser) return held;
  if (wholeTextOf(held) && !isWholeText(update)) return withConflict(held, 'dialects', current, update);
  const withoutText = keepingOnly(held, ({ form }) => form !== 'text');
  return withText(withoutText, update);
}

/** A new whole text may come without the images that did not change. */
function imagesWithText(held: Publication, update: Update): HeldImage[] {
  const whole = isWholeText(update) ? wholeTextImages(held) : [];
  const isDeleted = ({ key }: Image): boolean => update.images.some((own) => own.mark === 'D' && own.key === key);
  const images = update.images.map((image): HeldImage => {
    const own = heldAs(image, update, update);
    const earlier = (!image.hasFile || image.mark === 'M') && image.mark !== 'D' && sameImage(image, update, whole);
    if (!earlier) return own;
    if (isDeleted(earlier)) return { ...own, mark: 'D' };
    return earlier.hasFile || (earlier.mark && !image.mark) ? { ...earlier, name: image.name, of: update } : own;
  });
  const isPassedOn = (page: HeldImage): boolean =>
    isPageBesideText(page) && !isDeleted(page) && !images.some(({ name }) => name === page.name);
  const pages = update.textMark === 'R' ? whole.filter(isPassedOn) : [];
  const old = held.images.map(
    (image): HeldImage => (isDeleted(image) && image.of.form === 'text' ? { ...image, mark: 'D' } : image),
  );
  return [...old, ...images, ...pages.map((page) => ({ ...page, of: update }))];
}

const wholeTextImages = ({ images }: Publication): HeldImage[] => images.filter(({ of }) => isWholeText(of));

/** What the names of images in one place share, such as those of the drawings. */
export const seriesOf = (name: string): string => name.replace(/\d+/, '');

/**
 * By page and frame where both have them. Otherwise by name, and since names count up, only if the series has neither
 * lost an image nor gained one that did not come.
 */
function sameImage(image: Image, update: Update, earlier: HeldImage[]): HeldImage | undefined {
  const byKey = earlier.findLast(({ key }) => key !== undefined && key === image.key);
  const byName = earlier.findLast(({ name }) => name === image.name);
  const haveFrames = image.key !== undefined && byName?.key !== undefined && !isWholePage(byName.key);
  if (byKey || haveFrames || update.action !== 'replace') return byKey;
  const inSeries = ({ name }: Image): boolean => seriesOf(name) === seriesOf(image.name);
  const [before, now] = [earlier.filter(inSeries), update.images.filter(inSeries)];
  const isIn = (images: Image[], { name }: Image): boolean => images.some((other) => other.name === name);
  return before.every((old) => isIn(now, old)) && now.every((own) => own.hasFile || isIn(before, own))
    ? byName
    : undefined;
}

/** Whether a supplement is a page of text that had no place, and not a revision or a reprint. */
export const isPageOfText = ({ action, textPages }: Update): boolean =>
  action !== 'supplement' && textPages !== undefined;

/** Where a text came as one component for each page (ST.35 paragraph 12a), whether the update is about only some. */
export function isPartOfText(text: Update, update: Update): boolean {
  const [before, now] = [text.textPages ?? [1], update.textPages];
  if (!now || update.isJoined || !['replace', 'change', 'amend'].includes(update.action) || update.textMark === 'M')
    return false;
  if (update.form === 'facsimile') return !before.every((page) => now.includes(page));
  if (!countsFromOne(now)) return true;
  // A shorter text, or a bulletin's report, has fewer pages too. The first pages alone lack the end tag.
  const hasAllSections = update.isReport || hasSection(update, 'claims') === hasSection(text, 'claims');
  return now.length < before.length && Boolean(update.isDamaged || !hasAllSections);
}
