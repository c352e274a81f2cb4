import type { RecognisedPage } from '../../codecs/ocr/page.ts';
import { archivalMetadata, GREY, PAGE_SIDE } from '../../codecs/pdf/archival.ts';
import { HiddenText } from '../../codecs/pdf/hidden-text.ts';
import { addLettering } from '../../codecs/pdf/lettering.ts';
import { PdfObjects, pdfText, type Reference } from '../../codecs/pdf/objects.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Frame, Section } from '../../model/document/frame.ts';
import { streamOf } from '../tiff/write.ts';
import type { AbsentImage } from './absent.ts';
import { addMarkedSheet, headlineOf } from './marked-sheet.ts';
import { type Box, layOutPages, type Page } from './pages.ts';
import { textLayer } from './text-layer.ts';

interface Image {
  /** As `writeTiff` wrote it. */
  tiff: Uint8Array;
  frame: Frame;
  /** Its words, which are laid over it unseen. */
  text?: RecognisedPage;
}

/** A page of images, or a marked sheet in place of one that is absent. */
type Sheet = Page<Image> | { number: number; absent: AbsentImage };

export interface PdfInput {
  title: string;
  images: Image[];
  /** What `absentImages` gives for the document, or for the sub-document. */
  absent?: AbsentImage[];
  /** Only the pages of this sub-document. */
  section?: Section;
}

/** In reading order, which decides between sub-documents that start on the same page. */
const BOOKMARKS: Readonly<Record<Section, string>> = {
  bibliography: 'Bibliographic data',
  abstract: 'Abstract',
  'abstract-drawing': 'Abstract drawing',
  description: 'Description',
  claims: 'Claims',
  drawings: 'Drawings',
  amendment: 'Amendment',
  'search-report': 'Search report',
};

const PRODUCER = 'Unreel';

/** Lets the black of every frame show where frames overlap. */
const OVERLAY = '/ExtGState<</Overlay<</BM/Multiply>>>>';

const numbers = (...values: number[]): string => values.map((value) => Number(value.toFixed(4))).join(' ');

const holds = (page: Page<Image> | undefined, section: Section): boolean =>
  page?.images.some(({ image }) => image.frame.sections.includes(section)) ?? false;

/** Maps an image, which PDF takes as a unit square, onto its box, turned clockwise. PDF's y axis points up. */
function matrixOf({ left, top, width, height }: Box, turns: number, pageHeight: number, unit: number): string {
  const [right, upper, lower] = [left + width, pageHeight - top, pageHeight - top - height];
  const matrices = [
    [width, 0, 0, height, left, lower],
    [0, -height, width, 0, left, upper],
    [-width, 0, 0, -height, right, upper],
    [0, height, -width, 0, right, lower],
  ];
  return numbers(...(matrices[turns] as number[]).map((points) => points / unit));
}

function addImage(pdf: PdfObjects, { tiff, frame: { width, height } }: Image): Reference {
  // Going by the number of rows suits streams with and without EOFB.
  const filter = `/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns ${width}/Rows ${height}/EndOfBlock false>>`;
  const picture = `/Width ${width}/Height ${height}/ColorSpace/DeviceGray/BitsPerComponent 1`;
  return pdf.add(`/Type/XObject/Subtype/Image${picture}${filter}`, streamOf(tiff));
}

function addPage(
  pdf: PdfObjects,
  { width, height, turns, images }: Page<Image>,
  parent: Reference,
  hidden?: HiddenText,
): Reference {
  const names = images.map(({ image }, index) => `/I${index} ${addImage(pdf, image)}`);
  const unit = Math.ceil(Math.max(width, height) / PAGE_SIDE.most);
  const drawn = images.map(({ image: { text }, box, turns }, index) => {
    const words = text && hidden ? `${textLayer(text, hidden)} ` : '';
    return `q ${matrixOf(box, turns, height, unit)} cm /I${index} Do ${words}Q`;
  });
  const several = images.length > 1;
  const contents = pdf.add('', `${several ? '/Overlay gs\n' : ''}${drawn.join('\n')}`);
  const side = (points: number): number => Math.max(points / unit, PAGE_SIDE.least);
  const sheet = `/MediaBox[${numbers(0, 0, side(width), side(height))}]${unit > 1 ? `/UserUnit ${unit}` : ''}/Rotate ${turns * 90}`;
  const resources = `/Resources<</ColorSpace<</DefaultGray${GREY}>>/XObject<<${names.join('')}>>${several ? OVERLAY : ''}${hidden?.resources ?? ''}>>`;
  const blending = several ? `/Group<</S/Transparency/CS${GREY}>>` : '';
  return pdf.add(`/Type/Page/Parent ${parent}${sheet}${resources}${blending}/Contents ${contents}`);
}

/** A bookmark wherever a sub-document starts or resumes, and at each marked sheet. Returns the catalogue's entries. */
function addBookmarks(pdf: PdfObjects, sheets: Sheet[], targets: Reference[]): string {
  let previous: Page<Image> | undefined;
  const titlesOf = (sheet: Sheet): string[] => {
    if ('absent' in sheet) return [headlineOf(sheet.absent)];
    const starting = (Object.keys(BOOKMARKS) as Section[]).filter(
      (each) => holds(sheet, each) && !holds(previous, each),
    );
    previous = sheet;
    return starting.map((section) => BOOKMARKS[section]);
  };
  const marks = sheets.flatMap((sheet, index) =>
    titlesOf(sheet).map((title) => ({ title, target: targets[index], self: pdf.reserve() })),
  );
  if (marks.length === 0) return '';
  const root = pdf.add(`/Type/Outlines/First ${marks[0]?.self}/Last ${marks.at(-1)?.self}/Count ${marks.length}`);
  marks.forEach(({ title, target, self }, index) => {
    const [before, next] = [marks[index - 1], marks[index + 1]];
    const links = (before ? `/Prev ${before.self}` : '') + (next ? `/Next ${next.self}` : '');
    pdf.put(self, `/Title${pdfText(title)}/Parent ${root}${links}/Dest[${target}/Fit]`);
  });
  return `/Outlines ${root}/PageMode/UseOutlines`;
}

/** Has a viewer show the document's own page numbers, where some pages are missing or left out. */
function pageLabels(pages: Sheet[]): string {
  const ranges = pages.map(({ number }, index) => {
    if (number > 1 && pages[index - 1]?.number === number - 1) return '';
    return number > 0 ? `${index}<</S/D/St ${number}>>` : `${index}<</P(0)>>`;
  });
  return `/PageLabels<</Nums[${ranges.join('')}]>>`;
}

/** A facsimile document, or one of its sub-documents, as PDF/A-2b with the Group 4 streams unchanged. */
export async function writePdf({ title, images, absent = [], section }: PdfInput): Promise<Uint8Array> {
  const pages = layOutPages(images).filter((page) => !section || holds(page, section));
  if (pages.length === 0) {
    throw new UnreelError('no-pages', `${title} has no pages${section ? ` marked as ${section}` : ''}.`);
  }
  const pdf = new PdfObjects();
  const tree = pdf.reserve();
  const afterLast = (pages.at(-1)?.number ?? 0) + 1;
  const marked = absent.map((image) => ({
    number: image.page ?? afterLast,
    absent: image,
  }));
  const sheets: Sheet[] = [...pages, ...marked].sort((a, b) => a.number - b.number);
  const words = images.flatMap(({ text }) => text?.words ?? []);
  const hidden = words.length > 0 ? new HiddenText(pdf, words.map(({ text }) => text).join('')) : undefined;
  let font: Reference | undefined;
  const kids = sheets.map((sheet) => {
    if (!('absent' in sheet)) return addPage(pdf, sheet, tree, hidden);
    font ??= addLettering(pdf);
    return addMarkedSheet(pdf, sheet.absent, { title, font, parent: tree });
  });
  pdf.put(tree, `/Type/Pages/Count ${kids.length}/Kids[${kids.join('\n')}]`);
  const metadata = pdf.add('/Type/Metadata/Subtype/XML', archivalMetadata(title, PRODUCER));
  const navigation = pageLabels(sheets) + addBookmarks(pdf, sheets, kids);
  const root = pdf.add(`/Type/Catalog/Pages ${tree}/Metadata ${metadata}${navigation}`);
  return pdf.finish(root, pdf.add(`/Title${pdfText(title)}/Producer(${PRODUCER})`));
}
