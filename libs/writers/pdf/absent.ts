// Which pages or frames of a facsimile document have no image. A PDF has a marked sheet for each, so that a reader
// who has only the PDF does not take it for the whole document.
import type { Frame, Section } from '../../model/document/frame.ts';
import type { DocumentRecord } from '../../model/result/format.ts';

export interface AbsentImage {
  /** Null where something was lost and the source does not say what. */
  page: number | null;
  /** 0 for a whole page. */
  frame: number;
  /** The last page of a long run that has one sheet. */
  lastPage?: number;
  reason: 'damaged' | 'missing' | 'not-delivered' | 'not-interpreted';
  /** Where the source states them. */
  sections?: Section[];
}

/** The fields of an index entry that tell. Every release wrote those that it knew. */
export type PageEvidence = Pick<DocumentRecord, 'damage' | 'marked' | 'stated' | 'recordStatus' | 'revision'> & {
  files: { path: string; image?: Frame }[];
  partial?: { of: Frame }[];
  diagnostics: { code: string }[];
};

/** A misread page number could otherwise cost thousands of sheets. */
const MAX_SHEETS_IN_RUN = 100;
/** Diagnostics after which records or files may be gone without a trace. */
const LOSSES = ['pages-missing', 'records-missing', 'document-too-large'];
/** A page or frame that is kept as it came, such as a scan in colour. OCR text is no image. */
const KEPT_IMAGE = /(?:^|\/)page(\d+)(?:-(\d+))?\.(?!txt$)\w+$/;

/** ST.33 item 14, as the last component states it. */
function statedPages({ stated }: PageEvidence): number {
  const items = [stated?.components?.at(-1), stated].flatMap((own) => [own?.prefix, own?.tag999]);
  return Number([items.find((each) => each?.pages)?.pages].flat().at(-1)) || 0;
}

/** The pages that lie in gaps of the numbering, where the document is meant to have every page. */
function gapsIn(known: Pick<Frame, 'page' | 'frame'>[], entry: PageEvidence): AbsentImage[] {
  // An update, a disc of selected pages and a document of embedded images rightly have only some.
  const isSelection = entry.revision || /[RD]/.test(entry.recordStatus ?? '') || entry.stated?.index;
  if (isSelection || known.some(({ frame }) => frame !== 0)) return [];
  const pages = [...new Set(known.map(({ page }) => page))].sort((a, b) => a - b);
  const gaps: AbsentImage[] = [];
  let next = 1;
  for (const present of [...pages, statedPages(entry) + 1]) {
    if (present - next > MAX_SHEETS_IN_RUN)
      gaps.push({ page: next, lastPage: present - 1, frame: 0, reason: 'missing' });
    else for (let page = next; page < present; page++) gaps.push({ page, frame: 0, reason: 'missing' });
    next = Math.max(next, present + 1);
  }
  return gaps;
}

function absentFromDocument(entry: PageEvidence): AbsentImage[] {
  const { files, damage, marked = [], partial = [], diagnostics } = entry;
  const keyOf = ({ page, frame }: Pick<AbsentImage, 'page' | 'frame'>): string => `${page}/${frame}`;
  const shown = files.flatMap(({ image }) => image ?? []);
  const seen = new Set(shown.map(keyOf));
  const absent: (AbsentImage & { page: number })[] = [];
  const note = (
    { page, frame }: Pick<Frame, 'page' | 'frame'>,
    reason: AbsentImage['reason'],
    sections?: Section[],
  ): void => {
    if (!seen.has(keyOf({ page, frame }))) absent.push({ page, frame, reason, sections });
    seen.add(keyOf({ page, frame }));
  };
  for (const { of } of partial) note(of, 'damaged', of.sections.length > 0 ? of.sections : undefined);
  for (const image of damage?.images ?? []) note(image, 'damaged');
  for (const image of damage?.absentFiles ?? []) note(image, 'missing');
  for (const { page, frame, status } of marked) {
    // Where ST.35's component ids simply count up, the page's number stands in place of the frame's.
    if (status === 'M' && page + frame > 0)
      note(page > 0 ? { page, frame } : { page: frame, frame: 0 }, 'not-delivered');
  }
  for (const { path, image } of files) {
    const [, page, frame = 0] = (!image && KEPT_IMAGE.exec(path)) || [];
    if (page) note({ page: Number(page), frame: Number(frame) }, 'not-interpreted');
  }
  if (!diagnostics.some(({ code }) => LOSSES.includes(code))) return absent;

  const deleted = marked.filter(({ status }) => status === 'D');
  const all: AbsentImage[] = [...absent, ...gapsIn([...shown, ...absent, ...deleted], entry)];
  const isExplained = all.some(({ reason }) => reason === 'damaged' || reason === 'missing');
  return isExplained ? all : [...all, { page: null, frame: 0, reason: 'missing' }];
}

/** With `section`, those that may belong to it: by their own flags, or else by those of the pages on either side. */
export function absentImages(entry: PageEvidence, section?: Section): AbsentImage[] {
  const absent = absentFromDocument(entry);
  if (!section) return absent;
  const shown = entry.files.flatMap(({ image }) => image ?? []);
  return absent.filter(({ page, sections }) => {
    if (page === null || sections) return sections?.includes(section) ?? true;
    const before = Math.max(0, ...shown.flatMap((frame) => (frame.page <= page ? frame.page : [])));
    const after = Math.min(...shown.flatMap((frame) => (frame.page >= page ? frame.page : [])));
    return shown.some((frame) => (frame.page === before || frame.page === after) && frame.sections.includes(section));
  });
}
