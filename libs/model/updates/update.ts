// An update is what one delivered record, or one entry of an authority file, says about one publication.
import type { Filing, SearchableText } from '../document/facts.ts';

/** What an update does. `apply.ts` has the rule for each. */
export type Action = 'publish' | 'replace' | 'change' | 'amend' | 'supplement' | 'delete' | 'announce' | 'list';

/** A sub-document under its name in ST.36: `abstract`, `description`, `claims`, `drawings` and so on. */
export interface Section {
  name: string;
  /** Empty where none is stated. */
  lang: string;
  /** False for a stand-in: an empty element, page images in the place of words, or only the abstract's drawing. */
  isFull: boolean;
}

/** An image or another file that a record brings, refers to or marks. */
export interface Image {
  /** The file name by which the record's XML knows it. Empty if there is only a mark. */
  name: string;
  /** From `imageKey`. A file that has no page and frame of its own has none. */
  key?: number;
  hasFile: boolean;
  /** Replacement, deleted or missing (ST.35 item 16, ST.33 item 42). */
  mark?: 'R' | 'D' | 'M';
}

export interface Update {
  /** Tells the caller which record or entry this came from. One record may give several updates. */
  source: number;
  action: Action;
  kind: string;
  /** The day of publication. All dates are `YYYY-MM-DD`. */
  date: string | null;
  /** False where the source has no kind, or only the letter of one that other sources state in full. */
  isKindExact: boolean;

  /** The day it was produced (ST.35 item 14, ST.33 item 12), or else `issued`. Empty if unknown. */
  produced: string;
  /** The day whose state of the publication it shows: its bulletin, or the day of publication. Empty if unknown. */
  issued: string;
  /** It is a bulletin's report on an earlier publication (EBD 6.2), and not a delivery of the document. */
  isReport: boolean;
  medium: string;
  /** Rises along the medium. */
  position: number;
  /** How many authority files were given up to here, its own included. Each outranks all that came before it. */
  stage: number;

  /** `mention`: the record is of another publication, and says only this one's date, or that it is deleted. */
  form: 'text' | 'facsimile' | 'mention';
  /** The standard of the record's prefixes, if it has any. */
  prefix?: 'st33' | 'st35';
  isDamaged?: boolean;
  /** An exception code of ST.37. */
  exception?: string;
  application?: Filing;
  /** An empty list deletes the priorities, where no list merely states none. */
  priorities?: Filing[];
  hasBibliography?: boolean;
  /** Undefined where an authority file does not say what text there is. */
  sections?: Section[];
  /** What OCR found on its pages. */
  recognised?: SearchableText;
  deletedSections?: Pick<Section, 'name' | 'lang'>[];
  images: Image[];
  /** The text refers to images that did not come with it. */
  lacksImages?: boolean;
  /** The number of pages of the whole document (ST.33 item 14). */
  totalPages?: number;
  /** Some page has fewer frames here than it has in all (ST.33 item 15). */
  lacksFrames?: boolean;
  /** The numbers of its text components (ST.35 item 8), of which there may be one for each page (paragraph 12a). */
  textPages?: number[];
  /** It brought only some pages of a text, and a caller has joined them with the others. */
  isJoined?: boolean;
  textMark?: Image['mark'];
  /** The checksum of its XML. */
  checksum?: string;
  /** Its XML is the office's own ST.36. */
  isVerbatim?: boolean;
  /** It is a row of a register, which gives way to any bibliography from the office. */
  isFromRegister?: boolean;
  /** Its XML can be used only as a whole, since it is in a dialect of its own. */
  isIndivisible?: boolean;
  /** It is a corrected reprint (ST.33 item 9.2), so `date` is the reprint's and not the publication's. */
  isReprint?: boolean;

  kindChange?: { from: string; to: string };
  /** It cancels the correction of this `date` (EBD 7.7.7, code DL). */
  isCancellation?: boolean;
  /** It is no publication, but replaces the electronic file of this kind (EBD 7.7.7, code YF). */
  replacesFileOf?: string;
}

/** Beside the XML of a text that came page by page: the SGML of each page, by its number. */
export const TEXT_PAGES_FILE = 'text-pages.json';

const FRAMES_PER_PAGE = 10_000;

/** Page and frame as one number. ST.35's components may simply count up, and are then numbered as pages are. */
export const imageKey = ({ page, frame }: { page: number; frame: number }): number =>
  page === 0 ? frame * FRAMES_PER_PAGE : page * FRAMES_PER_PAGE + frame;

export const pageOf = (key: number): number => Math.trunc(key / FRAMES_PER_PAGE);
/** A text component's id either counts up, or has the page in its first four digits (ST.35 item 8). */
export const textPageNumber = (id: number): number => pageOf(id) || id || 1;
export const isWholePage = (key: number): boolean => key % FRAMES_PER_PAGE === 0;

export const hasSection = ({ sections }: Update, name: string): boolean =>
  sections?.some((section) => section.name === name && section.isFull) ?? false;

/** A text with a description is the whole text. Any other is a summary, such as a bibliography with its abstract. */
export const isWholeText = (update: Update): boolean => hasSection(update, 'description');

/** The pages on which these images lie, in order. */
export function pagesOf(images: Pick<Image, 'key'>[]): number[] {
  const pages = new Set(images.flatMap(({ key }) => (key === undefined ? [] : pageOf(key))));
  return [...pages].sort((a, b) => a - b);
}

export const countsFromOne = (numbers: number[]): boolean => numbers.every((number, at) => number === at + 1);
