import type { Frame, Rotation } from '../../model/document/frame.ts';

/** In points, from the top left corner of the page. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Page<Image> {
  number: number;
  /** In points, before the page is turned. */
  width: number;
  height: number;
  /** Quarter turns clockwise, of the page and of each image on it. */
  turns: number;
  images: { image: Image; box: Box; turns: number }[];
}

const POINTS_PER_MM = 72 / 25.4;
/** A page must have some size. This is the resolution of ST.35 Appendix 4. */
const USUAL_DPI = 300;

const turnsOf = (rotation: Rotation): number => rotation - 1;

/** The resolution comes first, as sizes in millimetres are rounded. */
function pointsPerPixel(frame: Frame): number {
  if (frame.dpi) return 72 / frame.dpi;
  const whole = frame.frame === 0;
  const widthMm = frame.widthMm || (whole && frame.pageWidthMm);
  const heightMm = frame.heightMm || (whole && frame.pageHeightMm);
  const scales = [Number(widthMm) / frame.width, Number(heightMm) / frame.height].filter((scale) => scale > 0);
  return scales.length > 0 ? Math.min(...scales) * POINTS_PER_MM : 72 / USUAL_DPI;
}

/** In points, as stored. */
function sizeOf(frame: Frame): [width: number, height: number] {
  const { width, height, unequalDpi } = frame;
  if (unequalDpi) return [(width * 72) / unequalDpi.across, (height * 72) / unequalDpi.down];
  return [width * pointsPerPixel(frame), height * pointsPerPixel(frame)];
}

/**
 * Sizes and coordinates describe the sheet as it was scanned, whatever the rotation (ST.35 items 39, 40, 44 and 45).
 * So frames that agree on a rotation turn with their sheet, and only frames that disagree are turned where they lie.
 */
function layOutPage<Image extends { frame: Frame }>(images: Image[]): Page<Image> {
  const first = (images[0] as Image).frame;
  const agreed = first.frame === 0 || images.every(({ frame }) => frame.rotation === first.rotation);
  const page: Page<Image> = {
    number: first.page,
    width: 0,
    height: 0,
    turns: agreed ? turnsOf(first.rotation) : 0,
    images: [],
  };
  for (const image of images) {
    const { frame } = image;
    const turns = (turnsOf(frame.rotation) - page.turns) & 3;
    const [width, height] = sizeOf(frame);
    const [across, down] = turns % 2 === 0 ? [width, height] : [height, width];
    const { x, y } = frame.frame === 0 ? { x: 0, y: 0 } : frame;
    const box: Box = {
      left: ((x ?? 0) / 10) * POINTS_PER_MM,
      // A frame with no place of its own goes below the others.
      top: y === null ? page.height : (y / 10) * POINTS_PER_MM,
      width: across,
      height: down,
    };
    page.images.push({ image, box, turns });
    page.width = Math.max(page.width, box.left + box.width);
    page.height = Math.max(page.height, box.top + box.height);
  }
  if (first.frame !== 0) {
    page.width = Math.max(page.width, (first.pageWidthMm ?? 0) * POINTS_PER_MM);
    page.height = Math.max(page.height, (first.pageHeightMm ?? 0) * POINTS_PER_MM);
  }
  return page;
}

/** One page for each page number, in order. A frame that comes again starts another page, so as to hide nothing. */
export function layOutPages<Image extends { frame: Frame }>(images: Image[]): Page<Image>[] {
  const sheets = new Map<string, Image[]>();
  const copies = new Map<string, number>();
  for (const image of images.toSorted(({ frame: a }, { frame: b }) => a.page - b.page || a.frame - b.frame)) {
    const { page, frame } = image.frame;
    const copy = copies.get(`${page}/${frame}`) ?? 0;
    copies.set(`${page}/${frame}`, copy + 1);
    const sheet = sheets.get(`${page}/${copy}`) ?? [];
    sheets.set(`${page}/${copy}`, sheet);
    sheet.push(image);
  }
  return Array.from(sheets.values(), layOutPage);
}
