// Names the files of pictures that no tag names.

import { placeOf, type Span } from '../../model/bytes/span.ts';
import type { DiagnosticLog } from '../../model/diagnostics/log.ts';
import type { Picture } from '../../model/document/document.ts';
import type { Frame } from '../../model/document/frame.ts';
import type { Page } from './facsimile.ts';
import { pageName } from './images.ts';

/** Of several files for one page and frame, the last has the plain name, and the earlier ones `~2`, `~3` and so on. */
function nameFromLast(pictures: Picture[], taken: Set<string | undefined>, first: number): void {
  const counts = new Map<string, number>();
  for (const picture of pictures.toReversed()) {
    const name = pageName(picture.frame);
    let count = counts.get(`${name}.${picture.extension}`) ?? first;
    for (picture.file = undefined; !picture.file || taken.has(picture.file); count++) {
      picture.file = `${name}${count > 1 ? `~${count}` : ''}.${picture.extension}`;
    }
    counts.set(`${name}.${picture.extension}`, count);
  }
}

/** Numbers the pages where component ids only count up (ST.35 item 8). OCR texts may share that count or have their own. */
function countPages(pictures: Picture[]): void {
  const texts = pictures.filter(({ type }) => type === 'OCR');
  const images = pictures.filter(({ type }) => type !== 'OCR');
  const ids = new Set(images.map(({ frame }) => frame.frame));
  const runsThrough = texts.length === images.length && !texts.some(({ frame }) => ids.has(frame.frame));
  for (const series of [images, texts]) {
    for (const [at, picture] of series.entries()) {
      picture.frame = { ...picture.frame, page: runsThrough ? at + 1 : picture.frame.frame, frame: 0 };
    }
  }
}

/** The pages of a document that is only images, in order, each with its OCR text if that came too. */
export function namePages(pictures: Picture[]): (Page & { frame: Frame })[] {
  // A GAI component is a font of Japanese characters (Gaiji), not a page.
  const isPage = ({ type }: Picture): boolean => type !== 'GAI';
  if (pictures.every(({ id, frame }) => id !== '' && frame.page === 0)) countPages(pictures.filter(isPage));
  const current = pictures.filter(({ replaced }) => !replaced);
  nameFromLast(current, new Set(), 1);

  const present = current.filter((picture) => isPage(picture) && (picture.image || picture.kept));
  const ocr = new Map(present.flatMap(({ type, frame, file }) => (type === 'OCR' ? [[pageName(frame), file]] : [])));
  const ocrOf = (frame: Frame): string | undefined =>
    ocr.get(pageName(frame)) ?? ocr.get(pageName({ ...frame, frame: 0 }));
  return present
    .filter(({ type }) => type !== 'OCR')
    .map(({ file = '', frame, status }) => ({ file, frame, status, ocr: ocrOf(frame) }))
    .sort((a, b) => a.frame.page - b.frame.page || a.frame.frame - b.frame.frame);
}

export function nameWithdrawn(pictures: Picture[], log: DiagnosticLog): void {
  const withdrawn = pictures.filter(({ replaced }) => replaced);
  if (withdrawn.length === 0) return;
  nameFromLast(withdrawn, new Set(pictures.map(({ file }) => file)), 2);
  for (const { component, file, status, image, kept } of withdrawn) {
    if (!image && !kept) continue;
    const place = () => placeOf(component.records[0] as Span[]);
    if (status === 'D') log.add('component-missing', `The sender marked it as deleted; it is kept as ${file}.`, place);
    else log.add('frame-replaced', `The earlier one is ${file}.`, place);
  }
}
