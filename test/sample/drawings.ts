// The sample's pictures, drawn as SVG in tenths of a millimetre and scanned at 300 dpi.
import sharp from 'sharp';
import { encodeG4 } from '../../libs/codecs/g4/encode.ts';
import { picture } from '../support/pictures.ts';
import type { Image } from '../support/record-writer.ts';

export async function scanned(widthMm: number, heightMm: number, svg: string): Promise<Image> {
  const [width, height] = [widthMm, heightMm].map((mm) => Math.round((mm * 300) / 25.4)) as [number, number];
  const size = `width="${width}" height="${height}" viewBox="0 0 ${widthMm * 10} ${heightMm * 10}"`;
  const page = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="serif">${svg}</svg>`;
  const grey = await sharp(Buffer.from(page)).flatten({ background: 'white' }).greyscale().raw().toBuffer();
  const { rows } = picture(width, height, (x, y) => (grey[y * width + x] as number) < 140);
  return { data: encodeG4(rows, width, height), width, height };
}

export const text = (x: number, y: number, size: number, words: string, style = '') =>
  `<text x="${x}" y="${y}" font-size="${size}" ${style}>${words}</text>`;

const ink = (shapes: string, width = 4) =>
  `<g fill="none" stroke="black" stroke-width="${width}" stroke-linejoin="round">${shapes}</g>`;
const circle = (x: number, y: number, r: number) => `<circle cx="${x}" cy="${y}" r="${r}"/>`;
const path = (d: string) => `<path d="${d}"/>`;
const caption = (figure: number) => text(700, 960, 56, `FIG. ${figure}`, 'text-anchor="middle"');
const sign = (number: number, x: number, y: number, toX: number, toY: number) =>
  text(x - 20, y - 12, 44, String(number)) + ink(path(`M${x} ${y} Q${x} ${toY} ${toX} ${toY}`), 2);
const around = (count: number, shape: (angle: number) => string) =>
  Array.from({ length: count }, (_, index) => shape((360 * index) / count)).join('');

function reel(x: number, y: number, wound: number) {
  const window = (angle: number) =>
    `<path transform="translate(${x} ${y}) rotate(${angle})" d="M-35 -95 L-75 -205 A218 218 0 0 1 75 -205 L35 -95 Z"/>`;
  return ink(circle(x, y, 250) + circle(x, y, 70) + circle(x, y, 28) + around(3, window)) + ink(circle(x, y, wound), 2);
}

function gear(x: number, y: number, r: number, teeth: number) {
  const tooth = (angle: number) =>
    `<path transform="translate(${x} ${y}) rotate(${angle})" d="M-18 ${-r} L-9 ${-r - 34} H9 L18 ${-r}"/>`;
  return (
    ink(circle(x, y, r) + circle(x, y, 30) + around(teeth, tooth)) +
    ink(path(`M${x - 60} ${y} h120 M${x} ${y - 60} v120`), 2)
  );
}

/** Each is 140 by 100 mm. */
export const FIGURES = {
  transport: [
    reel(370, 380, 190),
    reel(1030, 380, 120),
    ink(path('M182 410 L300 770 H1100 L1149 395') + circle(335, 735, 35) + circle(1065, 735, 35)),
    ink(path('M630 772 h140 v80 h-140 Z M690 772 v40 h20 v-40') + circle(520, 800, 28)),
    sign(10, 110, 130, 180, 215),
    sign(12, 1290, 130, 1220, 215),
    sign(14, 700, 660, 700, 768),
    sign(16, 170, 690, 298, 740),
    caption(1),
  ].join(''),
  brake: [
    gear(520, 450, 270, 24),
    gear(968, 450, 140, 12),
    ink(path('M560 128 L1180 90 L1184 140 L620 165 Z') + circle(1140, 118, 12)),
    sign(20, 130, 170, 275, 300),
    sign(22, 1270, 400, 1140, 470),
    sign(24, 900, 60, 880, 108),
    caption(2),
  ].join(''),
  cabinet: [
    ink(path('M300 120 h800 v720 h-800 Z M300 360 h800 M300 600 h800 M340 840 v30 M1060 840 v30')),
    ...[360, 600].flatMap((shelf) =>
      [430, 610, 790, 970].map((x) => ink(circle(x, shelf - 84, 82) + circle(x, shelf - 84, 22))),
    ),
    ink(path('M380 720 h640 v80 h-640 Z M400 760 q40 -30 80 0 t80 0 t80 0 t80 0 t80 0 t80 0 t80 0')),
    sign(30, 180, 150, 298, 220),
    sign(32, 1240, 660, 1022, 760),
    caption(1),
  ].join(''),
};
