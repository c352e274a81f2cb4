// Invented documents. They describe nothing real.
import { encodeG4 } from '../../libs/codecs/g4/encode.ts';
import type { Image, St33Document, St35Document } from './record-writer.ts';

/** A stream of numbers below 2^32 that depends only on `seed`. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** Lines of dashes, which compress much like a printed page. */
export function inventedImage(seed: number, width = 320, height = 120): Image {
  const random = seeded(seed);
  const stride = Math.ceil(width / 8);
  const rows = new Uint8Array(stride * height);
  for (let y = 1; y < height; y++) {
    if (y % 40 > 18) continue;
    rows.copyWithin(y * stride, (y - 1) * stride, y * stride);
    for (let count = 0; count < stride / 8; count++) {
      rows[y * stride + (random() % (stride - 1))] = [0, 0x0f, 0x3c, 0x78][random() % 4] as number;
    }
  }
  return { data: encodeG4(rows, width, height), width, height };
}

export interface InventedText {
  number: string;
  title?: string;
  applicant?: string;
  /** Markup after the bibliographic data. */
  body?: string;
}

export function inventedSgml({
  number,
  title = 'Gerät zum Wenden von Würfeln',
  applicant = 'Example Works',
  body = '',
}: InventedText) {
  return [
    `<PATDOC FILE="94100001.1" CY=EP DNUM=${number} KIND=A1 DATE=19950524 STATUS=N><SDOBI LA=D>`,
    `<B100><B110>${number}</B110><B130>A1</B130><B140><DATE>19950524</B140><B190>EP</B190></B100>`,
    '<B200><B210>94100001.1</B210><B220><DATE>19940103</B220></B200>',
    '<B400><B430><DATE>19950524<BNUM>199521</B430></B400>',
    `<B500><B510><B516>6<B511> 6A 63F   9/04   A</B510><B540><B541>DE<B542>${title}</B540></B500>`,
    `<B700><B710><B711><SNM>${applicant}<ADR><CITY>Nirgendwo<CTRY>DE</ADR></B711></B710></B700>`,
    `</SDOBI>${body}</PATDOC>`,
  ].join('\n');
}

export const inventedNumber = (index: number) => String(9_000_001 + index);

export function inventedMixed(index: number, drawings = 2): St35Document {
  const number = inventedNumber(index);
  const images = Array.from(
    { length: drawings },
    (_, at): Image => ({ ...inventedImage(index * 100 + at), sections: ['drawings'] }),
  );
  const tags = images.map((_, at) => `<EMI ID="${at + 1}.1" HE=10 WI=27 TI=DR>`).join('');
  const words = `<SDODE LA=D><P>${'Der Würfel wird gewendet. '.repeat(20 + index)}</SDODE>`;
  return { number, images, text: inventedSgml({ number, body: words + (tags && `<SDODR LA=D>${tags}</SDODR>`) }) };
}

export function inventedFacsimile(index: number, pages = 2): St33Document {
  return {
    number: inventedNumber(index),
    pages: Array.from({ length: pages }, (_, at) => inventedImage(index * 100 + at)),
  };
}

/** A grant in the Red Book's XML, which names its files as Annex E does. */
export function inventedGrant(index: number, drawings: number, hasStructure = false, words = 20) {
  const number = String(6_999_001 + index).padStart(8, '0');
  const file = (name: string) => `US${number}-20020101-${name}`;
  const sheets = Array.from({ length: drawings }, (_, at) => `D${String(at + 1).padStart(5, '0')}`);
  const names = [...(hasStructure ? ['C00001.CDX', 'C00001.TIF'] : []), ...sheets.map((sheet) => `${sheet}.TIF`)];
  const structure = `<CWU><CHEM-US ID="CHEM-US-00001"><CHEMCDX ID="C1" FILE="${file('C00001.CDX')}"/><EMI ID="EMI-C00001" FILE="${file('C00001.TIF')}"/></CHEM-US></CWU>`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE PATDOC SYSTEM "grant.dtd" [',
    ...names.map((name) => `<!ENTITY ${file(name)} SYSTEM "${file(name)}" NDATA ${name.slice(-3)}>`),
    ']>',
    `<PATDOC DTD="2.5"><SDOBI><B100><B110><DNUM><PDAT>${number}</PDAT></DNUM></B110><B130><PDAT>B1</PDAT></B130>`,
    '<B140><DATE><PDAT>20020101</PDAT></DATE></B140><B190><PDAT>US</PDAT></B190></B100>',
    '<B500><B540><STEXT><PDAT>Device for turning dice</PDAT></STEXT></B540></B500></SDOBI>',
    `<SDODE><DETDESC><BTEXT><PARA ID="P-00001" LVL="0"><PTEXT><PDAT>${'The die is turned. '.repeat(words)}</PDAT>`,
    `${hasStructure ? structure : ''}</PTEXT></PARA></BTEXT></DETDESC></SDODE>`,
    `<SDODR ID="DRAWINGS">${sheets.map((sheet) => `<EMI ID="EMI-${sheet}" FILE="${file(`${sheet}.TIF`)}"/>`).join('')}</SDODR>`,
    '</PATDOC>\n',
  ].join('\n');
}
