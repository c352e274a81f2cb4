import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { onGrid } from '../../libs/codecs/ocr/layout/plain-text.ts';
import type { Turn } from '../../libs/codecs/ocr/page.ts';
import { readTiff } from '../../libs/codecs/tiff/read.ts';
import type { Frame, Section } from '../../libs/model/document/frame.ts';
import { writePdf } from '../../libs/writers/pdf/write.ts';
import { lacks, shared } from '../support/needs.ts';
import {
  frameFor,
  isBlack,
  libtiffPicture,
  type Picture,
  picture,
  pictureOfRows,
  ripples,
  streamFor,
  tiffFor,
} from '../support/pictures.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();

const imageOf = (data: Uint8Array, frame: Frame) => ({ tiff: tiffFor(data, frame), frame });

/** Runs a tool that must have nothing to complain of. */
function run(tool: string, ...options: string[]) {
  const { status, stdout, stderr } = spawnSync(tool, options, { maxBuffer: 2 ** 26 });
  expect({ status, stderr: stderr.toString() }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

async function checkedPdf(images: ReturnType<typeof imageOf>[], section?: Section, title = 'XX1234567A1', absent = []) {
  const path = join(scratch(), 'document.pdf');
  writeFileSync(path, await writePdf({ title, images, section, absent }));
  run('qpdf', '--check', path);
  return path;
}

function fromPbm(pbm: Buffer): Picture {
  const [head, width, height] = pbm.toString('latin1', 0, 30).match(/^P4\s(\d+) (\d+)\s/) ?? [];
  return pictureOfRows(+width, +height, pbm.subarray(head.length));
}

function extracted(pdf: string) {
  const folder = scratch();
  execFileSync('pdfimages', [pdf, join(folder, 'image')]);
  return readdirSync(folder).map((name) => fromPbm(readFileSync(join(folder, name))));
}

describe.skipIf(lacks('qpdf', 'pdftoppm', 'pdfimages', 'pdfinfo', 'pdftotext'))('PDFs in qpdf and poppler', () => {
  // An F of 10 mm squares, at ten pixels to the millimetre. It is rendered at one, and sampled mid-square.
  const LETTER = ['###', '#..', '##.', '#..'];
  const letter = picture(300, 400, (x, y) => LETTER[Math.floor(y / 100)][Math.floor(x / 100)] === '#');
  const letterAt = (frame: Partial<Frame>) => imageOf(streamFor(letter), frameFor(letter, { dpi: 254, ...frame }));

  const squares = (width: number, height: number, black: (x: number, y: number) => boolean) =>
    Array.from({ length: Math.round(height / 10) }, (_, y) =>
      Array.from({ length: Math.round(width / 10) }, (_, x) => (black(x * 10 + 5, y * 10 + 5) ? '#' : '.')).join(''),
    );

  function rendered(pdf: string) {
    const page = fromPbm(run('pdftoppm', '-mono', '-r', '25.4', pdf));
    return squares(page.width, page.height, (x, y) => isBlack(page, x, y));
  }

  it.each([1, 2, 3, 4] as const)('shows rotation %d at true size, as a TIFF reader does', async (rotation) => {
    const image = letterAt({ rotation });
    const turned = sharp(image.tiff).autoOrient().toColourspace('b-w').raw();
    const { data, info } = await turned.toBuffer({ resolveWithObject: true });
    const expected = squares(info.width / 10, info.height / 10, (x, y) => data[(y * info.width + x) * 10] === 0);
    expect(rendered(await checkedPdf([image]))).toEqual(expected);
  });

  it('places frames at their coordinates, each with its rotation', async () => {
    const sheet = { pageWidthMm: 100, pageHeightMm: 100 };
    const frames = [
      letterAt({ ...sheet, frame: 1, x: 100, y: 100 }),
      letterAt({ ...sheet, frame: 2, x: 500, y: 100, rotation: 2 }),
      letterAt({ ...sheet, frame: 3, x: 100, y: 600, rotation: 3 }),
      letterAt({ ...sheet, frame: 4, x: 500, y: 600, rotation: 4 }),
    ];
    expect(rendered(await checkedPdf(frames))).toEqual([
      '..........',
      '.###.####.',
      '.#....#.#.',
      '.##.....#.',
      '.#........',
      '..........',
      '...#.#....',
      '..##.#.#..',
      '...#.####.',
      '.###......',
    ]);
  });

  it('hides no frame behind another', async () => {
    const frames = [letterAt({ frame: 1, x: 100, y: 0 }), letterAt({ frame: 2, x: 0, y: 0 })];
    expect(rendered(await checkedPdf(frames))).toEqual(['####', '##..', '###.', '##..']);
  });

  it('gives back the pixels of a stream with and without EOFB', async () => {
    const source = picture(8, 16, () => false);
    const images = [
      imageOf(streamFor(ripples()), frameFor(ripples())),
      imageOf(Buffer.of(255, 255), frameFor(source, { page: 2 })),
    ];
    expect(extracted(await checkedPdf(images))).toEqual([ripples(), source]);
  });

  const SECTIONS: Section[][] = [
    ['abstract', 'bibliography'],
    ['description'],
    ['claims', 'description'],
    ['claims'],
    [],
  ];
  const document = () => SECTIONS.map((sections, index) => letterAt({ page: index + 1, sections }));
  const structure = (pdf: string) =>
    JSON.parse(run('qpdf', '--json', '--json-key=outlines', '--json-key=pages', pdf).toString());

  it('has a bookmark where each sub-document starts', async () => {
    const { outlines } = structure(await checkedPdf(document()));
    expect(outlines.map((mark) => [mark.title, mark.destpageposfrom1])).toEqual([
      ['Bibliographic data', 1],
      ['Abstract', 1],
      ['Description', 2],
      ['Claims', 3],
    ]);
  });

  it('gives one sub-document alone, under its own page numbers', async () => {
    const { pages } = structure(await checkedPdf(document(), 'claims'));
    expect(pages.map(({ label }) => label['/St'])).toEqual([3, 4]);
  });

  it('has a marked sheet, which can be read and found, where a page is absent', async () => {
    const images = document().filter(({ frame }) => frame.page !== 2);
    const pdf = await checkedPdf(images, undefined, 'XX1A', [{ page: 2, frame: 0, reason: 'damaged' }]);
    const texts = run('pdftotext', pdf, '-').toString().split('\f');
    expect(texts.map((text) => text.includes('PAGE 2 IS DAMAGED')).indexOf(true)).toBe(1);
    const sheet = fromPbm(run('pdftoppm', '-mono', '-r', '72', '-f', '2', '-l', '2', pdf));
    expect(Array.from({ length: 200 }, (_, x) => isBlack(sheet, 200 + x, 365))).toContain(true);
    const { outlines } = structure(pdf);
    expect(outlines.map((mark) => [mark.title, mark.destpageposfrom1])).toContainEqual(['Page 2 is damaged', 2]);
  });

  it('keeps any title as text', async () => {
    const title = 'É) >> \\ (特許';
    expect(run('pdfinfo', await checkedPdf(document(), undefined, title)).toString()).toContain(title);
  });

  it('holds 9,999 pages', async () => {
    const { tiff, frame } = letterAt({});
    const images = Array.from({ length: 9999 }, (_, index) => ({ tiff, frame: { ...frame, page: index + 1 } }));
    expect(run('pdfinfo', await checkedPdf(images)).toString()).toMatch(/Pages: +9999\n/);
  });
});

describe.skipIf(lacks('shared', 'qpdf', 'pdfimages', 'tiffcp'))('a PDF of real pages', () => {
  it('gives poppler the pixels that libtiff finds in them', async () => {
    const paths = readdirSync(shared('real/pages')).map((name) => shared(`real/pages/${name}`));
    const pages = await Promise.all(paths.map((path) => readTiff(readFileSync(path), expect.unreachable)));
    const images = extracted(
      await checkedPdf(pages.map(([page], index) => imageOf(page.data, frameFor(page, { page: index + 1 })))),
    );
    expect(images).toHaveLength(paths.length);
    for (const [index, path] of paths.entries()) {
      const { rows } = libtiffPicture(path, join(scratch(), 'plain.tif'));
      expect(images[index].rows.equals(rows), path).toBe(true);
    }
  });
});

/** More than one font of a text layer holds. */
const MANY_CHARACTERS = Array.from({ length: 300 }, (_, index) => String.fromCodePoint(0x4e00 + index)).join('');

describe.skipIf(lacks('qpdf', 'pdftotext', 'pdftoppm'))('the text layer', () => {
  const dots = ripples();
  const image = (rotation: Frame['rotation']) => imageOf(streamFor(dots), frameFor(dots, { rotation, dpi: 10 }));

  it.each([1, 2, 3, 4] as const)(
    'lies where the words are on a page of rotation %i, and is not seen',
    async (rotation) => {
      const word = (text: string, left: number, top: number) => ({
        text,
        confidence: 90,
        line: top,
        left,
        top,
        right: left + 200,
        bottom: top + 50,
      });
      const text = {
        width: 1000,
        height: 1000,
        turn: ((rotation - 1) * 90) as Turn,
        words: [word('Größe', 100, 100), word('(a)\\', 600, 800)],
      };
      const [withText, without] = [
        await checkedPdf([{ ...image(rotation), text }]),
        await checkedPdf([image(rotation)]),
      ];
      const boxes = run('pdftotext', '-bbox', withText, '-').toString();
      const [, ...sides] = /<page width="([\d.]+)" height="([\d.]+)"/.exec(boxes).map(Number);
      const [across, down] = rotation % 2 === 1 ? sides : sides.toReversed();
      const found = [...boxes.matchAll(/xMin="([\d.]+)" yMin="[\d.-]+" xMax="([\d.]+)" yMax="([\d.]+)">(.*?)</g)];
      const tenths = (length: string, whole: number) => Math.round((10 * Number(length)) / whole);
      expect(
        found.map(([, left, right, bottom, word]) => [
          word,
          tenths(left, across),
          tenths(right, across),
          Number(bottom) > down / 2,
        ]),
      ).toEqual([
        ['Größe', 1, 3, false],
        ['(a)\\', 6, 8, true],
      ]);
      expect(run('pdftoppm', '-r', '20', withText).equals(run('pdftoppm', '-r', '20', without))).toBe(true);
    },
  );

  it('holds any number of different characters', async () => {
    const pdf = await checkedPdf([{ ...image(1), text: onGrid(MANY_CHARACTERS, 0) }]);
    expect(run('pdftotext', '-raw', pdf, '-').toString().replace(/\s/g, '')).toBe(MANY_CHARACTERS);
  });
});

describe.skipIf(lacks('verapdf'))('veraPDF', () => {
  it('takes whole pages, frames, marked sheets, hidden text, and pages of any size for PDF/A-2b', async () => {
    const dots = ripples();
    const at = (frame: Partial<Frame>) => imageOf(streamFor(dots), frameFor(dots, frame));
    const documents = [
      [at({ sections: ['claims'] }), at({ page: 3, rotation: 2, dpi: null, unequalDpi: { across: 204, down: 98 } })],
      [at({ frame: 1, x: 0, y: 0 }), at({ frame: 2, x: 50, y: 50, rotation: 4 })],
      [at({ page: 0, dpi: 9600 }), at({ dpi: 1 })],
      [{ ...at({}), text: onGrid(`Kessel ${MANY_CHARACTERS}`, 90) }],
    ];
    const paths = documents.map(() => join(scratch(), 'document.pdf'));
    for (const [index, images] of documents.entries()) {
      const absent = index === 0 ? [{ page: 2, frame: 0, reason: 'damaged' } as const] : [];
      writeFileSync(paths[index], await writePdf({ title: 'É <&> 特許', images, absent }));
    }
    const { stdout } = spawnSync('verapdf', ['--format', 'text', '--verbose', ...paths], { encoding: 'utf8' });
    expect(stdout.trim().split('\n')).toEqual(paths.map((path) => `PASS ${path} 2b`));
  }, 120_000);
});
