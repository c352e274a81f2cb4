// Writes two scanned pages of an invented patent, as examples/scans/IE50001B1 and as the ST.33 tape
// examples/facsimile.aws. It needs the font DejaVu Serif.
import { writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { pagesTape } from '../support/collections.ts';
import { typedPage } from '../support/typed-pages.ts';

const PAGES = [
  [
    'BACKGROUND OF THE INVENTION',
    '',
    '    A reel of magnetic tape that has been stored for many',
    'years becomes brittle, and the oxide comes away when the',
    'tape is pulled past a head. The transport described here',
    'guides the tape over a cushion of air, so that nothing but',
    'the capstan touches it while the recording is being read.',
  ],
  [
    'What is claimed is:',
    '    1. A transport for brittle tape, having a porous guide',
    'through which filtered air is blown against the tape.',
    '    2. A transport as in claim 1, in which the capstan is',
    'covered with a sleeve of soft polyurethane.',
  ],
];

for (const [index, lines] of PAGES.entries()) {
  const text = lines.map((line, row) => `<text x="300" y="${600 + 70 * row}" xml:space="preserve">${line}</text>`);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="2480" height="3508" font-family="DejaVu Serif" font-size="50">
    <rect width="100%" height="100%" fill="white"/><text x="1100" y="200">IE 50001 B1</text>${text.join('')}</svg>`;
  const page = sharp(await sharp(Buffer.from(svg)).png().toBuffer())
    .removeAlpha()
    .threshold()
    .toColourspace('b-w');
  const tiff = page.tiff({
    compression: 'ccittfax4',
    bitdepth: 1,
    miniswhite: true,
    xres: 300 / 25.4,
    yres: 300 / 25.4,
  });
  writeFileSync(`examples/scans/IE50001B1/page000${index + 1}.tif`, await tiff.toBuffer());
}

const pages = [await typedPage(1), await typedPage(2)];
const items = { publicationDate: '19860122' };
writeFileSync('examples/facsimile.aws', pagesTape([{ office: 'IE', number: '50001', kind: 'B1', pages, items }]));
