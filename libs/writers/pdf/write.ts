import { archivalMetadata, GREY, PAGE_SIDE } from '../../codecs/pdf/archival.ts';
import { PdfObjects, pdfText, type Reference } from '../../codecs/pdf/objects.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Frame, Section } from '../../model/document/frame.ts';
import { streamOf } from '../tiff/write.ts';
import { type Box, layOutPages, type Page } from './pages.ts';

interface Image {
  /** As `writeTiff` wrote it. */
  tiff: Uint8Array;
  frame: Frame;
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

function addPage(pdf: PdfObjects, { width, height, turns, images }: Page<Image>, parent: Reference): Reference {
  const names = images.map(({ image }, index) => `/I${index} ${addImage(pdf, image)}`);
  const unit = Math.ceil(Math.max(width, height) / PAGE_SIDE.most);
  const drawn = images.map(
    (placed, index) => `q ${matrixOf(placed.box, placed.turns, height, unit)} cm /I${index} Do Q`,
  );
  const several = images.length > 1;
  const contents = pdf.add('', `${several ? '/Overlay gs\n' : ''}${drawn.join('\n')}`);
  const side = (points: number): number => Math.max(points / unit, PAGE_SIDE.least);
  const sheet = `/MediaBox[${numbers(0, 0, side(width), side(height))}]${unit > 1 ? `/UserUnit ${unit}` : ''}/Rotate ${turns * 90}`;
  const resources = `/Resources<</ColorSpace<</DefaultGray${GREY}>>/XObject<<${names.join('')}>>${several ? OVERLAY : ''}>>`;
  const blending = several ? `/Group<</S/Transparency/CS${GREY}>>` : '';
  return pdf.add(`/Type/Page/Parent ${parent}${sheet}${resources}${blending}/Contents ${contents}`);
}

/** A bookmark wherever a sub-document starts or resumes. Returns the catalogue's entries for them. */
function addBookmarks(pdf: PdfObjects, pages: Page<Image>[], targets: Reference[]): string {
  const marks = pages.flatMap((page, index) =>
    (Object.keys(BOOKMARKS) as Section[])
      .filter((section) => holds(page, section) && !holds(pages[index - 1], section))
      .map((section) => ({ title: BOOKMARKS[section], target: targets[index], self: pdf.reserve() })),
  );
  if (marks.length === 0) return '';
  const root = pdf.add(`/Type/Outlines/First ${marks[0]?.self}/Last ${marks.at(-1)?.self}/Count ${marks.length}`);
  marks.forEach(({ title, target, self }, index) => {
    const [previous, next] = [marks[index - 1], marks[index + 1]];
    const links = (previous ? `/Prev ${previous.self}` : '') + (next ? `/Next ${next.self}` : '');
    pdf.put(self, `/Title${pdfText(title)}/Parent ${root}${links}/Dest[${target}/Fit]`);
  });
  return `/Outlines ${root}/PageMode/UseOutlines`;
}

/** Has a viewer show the document's own page numbers, where some pages are missing or left out. */
function pageLabels(pages: Page<Image>[]): string {
  const ranges = pages.map(({ number }, index) => {
    if (number > 1 && pages[index - 1]?.number === number - 1) return '';
    return number > 0 ? `${index}<</S/D/St ${number}>>` : `${index}<</P(0)>>`;
  });
  return `/PageLabels<</Nums[${ranges.join('')}]>>`;
}

/** A facsimile document, or one of its sub-documents, as PDF/A-2b with the Group 4 streams unchanged. */
export async function writePdf(input: { title: string; images: Image[]; section?: Section }): Promise<Uint8Array> {
  const { title, images, section } = input;
  const pages = layOutPages(images).filter((page) => !section || holds(page, section));
  if (pages.length === 0) {
    throw new UnreelError('no-pages', `${title} has no pages${section ? ` marked as ${section}` : ''}.`);
  }
  const pdf = new PdfObjects();
  const tree = pdf.reserve();
  const kids = pages.map((page) => addPage(pdf, page, tree));
  pdf.put(tree, `/Type/Pages/Count ${kids.length}/Kids[${kids.join('\n')}]`);
  const metadata = pdf.add('/Type/Metadata/Subtype/XML', archivalMetadata(title, PRODUCER));
  const navigation = pageLabels(pages) + addBookmarks(pdf, pages, kids);
  const root = pdf.add(`/Type/Catalog/Pages ${tree}/Metadata ${metadata}${navigation}`);
  return pdf.finish(root, pdf.add(`/Title${pdfText(title)}/Producer(${PRODUCER})`));
}
