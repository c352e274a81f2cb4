// What the readers of images have in common.
import type { Scheme } from '../codecs/g4/codings.ts';
import { type Group4, readFax } from '../codecs/g4/read.ts';
import type { TiffPage } from '../codecs/tiff/read.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { Picture } from '../model/document/document.ts';
import type { Frame, Section } from '../model/document/frame.ts';
import { documentId, type Identity } from '../model/document/identity.ts';
import type { RawComponent } from '../model/document/raw-document.ts';

export const isWhole = ({ sound, records }: RawComponent): boolean => sound === records.length;

/** Discards diagnostics, for a component whose damage has been reported already. */
export const unreported: Report = () => {};

const SCHEMES: Readonly<Record<string, Scheme>> = { '': 'M2', M2: 'M2', MR: 'MR', MH: 'MH' };

/** The fax coding that a prefix's compression item names, if it names one. */
export const schemeOf = (compression: string): Scheme | undefined => SCHEMES[compression];

/**
 * If stray bytes follow an image's record, a missing end mark means that bytes were inserted into the image. It is then
 * damage, not a warning.
 */
export const overrunAsDamage = ({ overruns }: RawComponent, report: Report): Report =>
  overruns
    ? (code, at, detail) => {
        if (code !== 'image-no-eofb') return report(code, at, detail);
        report('record-damaged', at, `${detail} Stray bytes follow its record, so it has gained some.`);
      }
    : report;

export const faxOf = (data: Uint8Array, { width, height }: Frame, scheme: Scheme, report: Report): Group4 =>
  readFax({ data, width, height }, scheme, report);

/** Gives a sound picture its image. A damaged one gets only the rows before the fault, as `partial`. */
export function withImage(
  picture: Picture,
  { data, rows, sound }: Group4,
  rest: () => Omit<NonNullable<Picture['image']>, 'data'>,
): Picture {
  if (sound && isWhole(picture.component)) return { ...picture, image: { data, ...rest() } };
  return rows > 0 ? { ...picture, partial: { data, rows } } : picture;
}

/** Says which image a diagnostic is about. */
export const about =
  (name: string, report: Report): Report =>
  (code, at, detail) =>
    report(code, at, `${name}: ${detail}`);

/** A picture that the sender marked as missing. Any data in its record is kept, unless it is only padding. */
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

/** A header that flags no sub-document takes the flags of the disc's index. */
export const withListedSections = (frame: Frame, listed: Section[] = []): Frame =>
  frame.sections.length > 0 ? frame : { ...frame, sections: listed };

/** The size and resolution come from the TIFF. The rest comes from the prefix or index, where that states it. */
export function frameOf({ width, height, dpi, unequalDpi, rotation }: TiffPage, stated: Frame): Frame {
  const resolution = unequalDpi ? null : (dpi ?? stated.dpi);
  const mm = (pixels: number, perInch = resolution): number | null => perInch && Math.round((pixels * 25.4) / perInch);
  return {
    ...stated,
    width,
    height,
    dpi: resolution,
    ...(unequalDpi && { unequalDpi }),
    rotation: rotation === 1 ? stated.rotation : rotation,
    widthMm: stated.widthMm ?? mm(width, unequalDpi?.across),
    heightMm: stated.heightMm ?? mm(height, unequalDpi?.down),
  };
}

/** Tag 269 has room for eight characters of the number, and either side may lack the office or the kind. */
function mayBeSame(a: Identity, b: Identity): boolean {
  const digits = ({ number }: Identity): string => number.replace(/\D/g, '').slice(-8).replace(/^0+/, '');
  const agree = (one: string, other: string): boolean => !one || !other || one === other;
  return agree(a.office, b.office) && agree(a.kind, b.kind) && agree(digits(a), digits(b));
}

/** Warns if the tags of a TIFF name another document than the one that it came in. */
export function checkIdentity(named: (Identity | null | undefined)[], identity: Identity, report: Report): void {
  const other = named.find((name) => name && !mayBeSame(name, identity));
  if (other) report('identity-disagrees', 0, `The TIFF's tags say ${documentId(other)}.`);
}
