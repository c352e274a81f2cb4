// What the readers of images have in common.
import type { TiffPage } from '../codecs/tiff/read.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { Picture } from '../model/document/document.ts';
import type { Frame } from '../model/document/frame.ts';
import type { RawComponent } from '../model/document/raw-document.ts';

export const isWhole = ({ sound, records }: RawComponent): boolean => sound === records.length;

/** Says which image a diagnostic is about. */
export const about =
  (name: string, report: Report): Report =>
  (code, at, detail) =>
    report(code, at, `${name}: ${detail}`);

/** Whatever fills a record that is marked missing is kept, unless it is only padding. */
export function withoutImage(picture: Picture, data: Buffer): Picture {
  const padding = data.every((byte) => byte === data[0]);
  return { ...picture, missing: true, ...(!padding && { extension: 'bin', kept: data }) };
}

export function keep(picture: Picture, data: Buffer, why: string, report: Report): Picture {
  if (picture.component.short) {
    report('records-missing', data.length, 'Its last records are missing.');
    return picture;
  }
  report('component-kept', 0, why);
  return { ...picture, kept: data };
}

/** The TIFF knows its pixels best; the rest comes from what is stated outside it, where it is. */
export function frameOf({ width, height, dpi, rotation }: TiffPage, stated: Frame): Frame {
  const resolution = dpi ?? stated.dpi;
  const mm = (pixels: number): number | null => resolution && Math.round((pixels * 25.4) / resolution);
  return {
    ...stated,
    width,
    height,
    dpi: resolution,
    rotation: rotation === 1 ? stated.rotation : rotation,
    widthMm: stated.widthMm ?? mm(width),
    heightMm: stated.heightMm ?? mm(height),
  };
}
