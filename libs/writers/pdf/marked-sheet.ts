// The sheet that stands where an image is absent.
import { GREY } from '../../codecs/pdf/archival.ts';
import { GLYPH_WIDTH, lettered } from '../../codecs/pdf/lettering.ts';
import type { PdfObjects, Reference } from '../../codecs/pdf/objects.ts';
import type { AbsentImage } from './absent.ts';

/** In points. */
const A4 = { width: 595, height: 842 };
const MARGIN = 40;

const WORDS: Readonly<Record<AbsentImage['reason'], [state: string, why: string]>> = {
  damaged: ['damaged', 'Its image could not be read from the medium'],
  missing: ['missing', 'It was not found on the medium'],
  'not-delivered': ['missing', 'The sender marked it as missing'],
  'not-interpreted': ['not shown', 'Its image is kept as a separate file'],
};

/** Such as `Page 3 is damaged`. */
export function headlineOf({ page, lastPage, frame, reason }: AbsentImage): string {
  const [state] = WORDS[reason];
  if (page === null) return 'Some images are missing';
  if (lastPage) return `Pages ${page}-${lastPage} are ${state}`;
  return frame > 0 ? `Frame ${frame} of page ${page} is ${state}` : `Page ${page} is ${state}`;
}

export function addMarkedSheet(
  pdf: PdfObjects,
  absent: AbsentImage,
  { title, font, parent }: { title: string; font: Reference; parent: Reference },
): Reference {
  const centred = (text: string, size: number, y: number): string => {
    const x = Math.round((A4.width - text.length * size * GLYPH_WIDTH) / 2);
    return `BT /F ${size} Tf ${x} ${y} Td ${lettered(text)} Tj ET`;
  };
  const isOneImage = absent.page !== null && !absent.lastPage;
  const contents = [
    `0 g 0 G 2 w ${MARGIN} ${MARGIN} ${A4.width - 2 * MARGIN} ${A4.height - 2 * MARGIN} re S`,
    centred(title, 14, 520),
    centred(headlineOf(absent), 22, 470),
    centred(isOneImage ? WORDS[absent.reason][1] : 'They were not found on the medium', 12, 435),
    centred('This sheet was added by Unreel and is not part of the publication', 10, 70),
  ];
  const resources = `/Resources<</ColorSpace<</DefaultGray${GREY}>>/Font<</F ${font}>>>>`;
  const sheet = `/MediaBox[0 0 ${A4.width} ${A4.height}]`;
  return pdf.add(`/Type/Page/Parent ${parent}${sheet}${resources}/Contents ${pdf.add('', contents.join('\n'))}`);
}
