// A publication as a value: its standing, and which update each of its components comes from.
import type { Filing, SearchableText } from '../document/facts.ts';
import { type Image, isWholePage, isWholeText, pagesOf, type Section, type Update } from './update.ts';

export interface Publication {
  kind: string;
  date: string | null;
  /** An exception code of ST.37. Damage to the copy at hand is told by `damagedSources`. */
  exception?: string;
  application?: Filing;
  priorities?: Filing[];

  /** The text whose bibliography is current. */
  bibliography?: Update;
  /** Undefined where an authority file does not say what text there is, and no record has brought any. */
  sections?: HeldSection[];
  /** The delivery of page images that is current. ST.36 cannot mix them with a text, so they lie beside it. */
  facsimile?: Update;
  /** The images of the texts that are in use, and of the facsimile. */
  images: HeldImage[];
  /** Records that are kept whole beside the document. */
  supplements: Update[];
  /** The record without a text that deleted the text or the whole document. It is in use, but is no component. */
  emptiedBy?: Update;
  conflicts: Conflict[];
}

export interface HeldSection extends Section {
  from: Update;
}

export interface HeldImage extends Image {
  /** The text or facsimile that it is part of, and that calls it `name`. */
  of: Update;
  /** The update that brought its file, and the file's name there. */
  from: Update;
  fileName: string;
}

export function heldAs({ name, key, hasFile, mark }: Image, of: Update, from: Update): HeldImage {
  return { name, key, hasFile, mark, of, from, fileName: name };
}

/** Two updates between which the standards do not decide. */
export interface Conflict {
  reason: 'dates' | 'texts' | 'fewer-pages' | 'order' | 'text-page' | 'no-such-image' | 'dialects';
  used: Update;
  other: Update;
}

/** More than a person would look at, in a history that repeats one conflict thousands of times. */
const MOST_CONFLICTS = 10;

export const unpublished = (kind: string): Publication => ({
  kind,
  date: null,
  sections: [],
  images: [],
  supplements: [],
  conflicts: [],
});

export function withConflict(
  publication: Publication,
  reason: Conflict['reason'],
  used: Update,
  other: Update,
): Publication {
  return { ...publication, conflicts: [...publication.conflicts, { reason, used, other }].slice(-MOST_CONFLICTS) };
}

/** Those that still matter. A conflict ends when a later delivery takes the place of the side that was in use. */
export function openConflicts(publication: Publication): Conflict[] {
  const sources = sourcesOf(publication);
  return publication.conflicts.filter(({ reason, used, other }) =>
    reason === 'dates'
      ? publication.date === used.date && used.date !== other.date
      : reason === 'order' || sources.includes(used),
  );
}

/** Whether the sender has marked an image as missing, or has sent replacements for pages that never came. */
export function lacksPages(publication: Publication): boolean {
  const { facsimile, images } = publication;
  const isSupplied = ({ key }: Image): boolean =>
    images.some((other) => other.key === key && other.hasFile && !other.mark);
  if (images.some((image) => image.mark === 'M' && !isSupplied(image))) return true;
  if (!facsimile || facsimile.action === 'publish' || wholeTextOf(publication)) return false;
  const own = images.filter(({ of, key }) => of === facsimile && key !== undefined);
  const areAllMarked = own.length > 0 && facsimile.images.every(({ mark }) => mark) && !facsimile.totalPages;
  return areAllMarked || (own.every(({ key }) => isWholePage(key ?? 0)) && own.length < (facsimile.totalPages ?? 0));
}

/** The updates that its bibliography, sub-documents and pages belong to. */
export function sourcesOf({ bibliography, sections = [], facsimile }: Publication): Update[] {
  const sources = new Set([bibliography, ...sections.map(({ from }) => from), facsimile]);
  return [...sources].filter((source) => source !== undefined);
}

export const damagedSources = (publication: Publication): Update[] =>
  sourcesOf(publication).filter(({ isDamaged }) => isDamaged);

export const wholeTextOf = ({ sections }: Publication): Update | undefined =>
  sections?.find(({ name, isFull }) => name === 'description' && isFull)?.from;

export const facsimileImages = ({ images, facsimile }: Publication): HeldImage[] =>
  images.filter(({ of, mark }) => of === facsimile && mark !== 'D');

/** Whether the update has the document itself, and not only a summary or a notice. */
export function isDocument(update: Update): boolean {
  if (update.exception === 'M') return false;
  return update.form === 'facsimile' || isWholeText(update) || update.images.some(isPageBesideText);
}

export const isPageBesideText = ({ name }: Image): boolean => name.startsWith('page');

/** A disc of front pages has the first page of each document, and sometimes the second (ST.40 Appendix F). */
export const FRONT_PAGES = 2;

export const pageCount = ({ images, totalPages = 0, isDamaged }: Update): number =>
  Math.max(pagesOf(images).length, isDamaged ? totalPages : 0);

/** Whether a sound update holds all that a damaged one was meant to. */
export function covers(sound: Update, damaged: Update): boolean {
  if (sound.isDamaged || sound.exception === 'M') return false;
  if (sound.isFromRegister) return damaged.isFromRegister ?? false;
  if (sound.action === 'list' && sound.exception) return false;
  if (isWholeText(sound) || !isDocument(damaged)) return true;
  if (sound.form !== 'facsimile') return false;
  return damaged.form === 'facsimile' ? pageCount(sound) >= pageCount(damaged) : pageCount(sound) > FRONT_PAGES;
}

/** Keeps only what comes from the updates that pass the test. */
export function keepingOnly(publication: Publication, isKept: (source: Update) => boolean): Publication {
  const { bibliography, sections, facsimile, images } = publication;
  return {
    ...publication,
    bibliography: bibliography && isKept(bibliography) ? bibliography : undefined,
    sections: sections?.filter(({ from }) => isKept(from)),
    facsimile: facsimile && isKept(facsimile) ? facsimile : undefined,
    images: images.filter(({ of }) => isKept(of)),
  };
}

/** The languages in which the publication has words. */
export function searchableIn({ sections }: Publication): SearchableText | undefined {
  if (!sections) return undefined;
  const languages = (name: string): string[] => [
    ...new Set(sections.filter((section) => section.name === name && section.isFull).map(({ lang }) => lang)),
  ];
  return { abstract: languages('abstract'), description: languages('description'), claims: languages('claims') };
}
