// Every way of stringing fax rows together, as Ghostscript and libtiff write it and poppler reads it.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Scheme } from '../../libs/codecs/g4/codings.ts';
import { readFax } from '../../libs/codecs/g4/read.ts';
import { PdfObjects } from '../../libs/codecs/pdf/objects.ts';
import { lacks } from '../support/needs.ts';
import { isBlack, libtiffStrip, picture, pictureOfRows, reports, ripples, streamFor } from '../support/pictures.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();

/** Blank rows, black rows and long runs, whose codes begin with enough zeros to pass for an EOL after fill. */
const dots = ripples();
const source = picture(2700, 90, (x, y) => y === 40 || (y % 9 > 2 && x > 1800 + y && isBlack(dots, x % 203, y)));
const { width, height } = source;
const SIZE = `/Columns ${width}/Rows ${height}`;
const plain = Buffer.from(streamFor(source));

function read(data: Uint8Array, scheme: Scheme) {
  const { report, codes } = reports();
  const image = readFax({ data, width, height }, scheme, report);
  return { ...image, isSource: plain.equals(image.data), codes: codes() };
}

function checkCoding(data: Uint8Array, scheme: Scheme) {
  const found = read(data, scheme);
  expect(found).toMatchObject({ sound: true, rows: height });
  expect(found.isSource || found.data === data).toBe(true);
  expect(found.codes.filter((code) => code !== 'image-no-eofb')).toEqual([]);
  expect(read(data, scheme === 'M2' ? 'MR' : 'M2').sound).toBe(true);

  const middle = data.length >> 1;
  const [head, tail] = [data.subarray(0, middle), data.subarray(middle)];
  const injuries = [
    head,
    Buffer.concat([head, tail.subarray(300)]),
    Buffer.concat([head, head.subarray(-300), tail]),
    Buffer.from(data).fill(0, middle, middle + 300),
    Buffer.from(data).fill(0x5b, middle, middle + 16),
  ];
  for (const injured of injuries) expect(read(injured, scheme).sound).toBe(false);
  const cut = read(head, scheme);
  expect(cut.rows).toBeGreaterThan(height / 3);
  expect(cut.data).toEqual(streamFor({ ...source, height: cut.rows }));
}

function ghostscript(parameters: string) {
  const encoder = `(%stdout)(w)file <<${SIZE}${parameters}/BlackIs1 true>>/CCITTFaxEncode filter`;
  const rows = `(%stdin)(r)file ${source.rows.length} string readstring pop`;
  const program = `${encoder} dup ${rows} writestring closefile flush quit`;
  return execFileSync('gs', ['-q', '-dNODISPLAY', '-c', program], { input: source.rows });
}

function popplerPicture(data: Uint8Array, parameters: string) {
  const pdf = new PdfObjects();
  const shape = `/Width ${width}/Height ${height}/ColorSpace/DeviceGray/BitsPerComponent 1`;
  const image = pdf.add(`/Subtype/Image${shape}/Filter/CCITTFaxDecode/DecodeParms<<${SIZE}${parameters}>>`, data);
  const tree = pdf.reserve();
  const sheet = `/MediaBox[0 0 9 9]/Resources<</XObject<</I ${image}>>>>/Contents ${pdf.add('', '/I Do')}`;
  pdf.put(tree, `/Type/Pages/Count 1/Kids[${pdf.add(`/Type/Page/Parent ${tree}${sheet}`)}]`);
  const path = join(scratch(), 'page');
  writeFileSync(path, pdf.finish(pdf.add(`/Type/Catalog/Pages ${tree}`), pdf.add('')));
  spawnSync('pdfimages', [path, path]);
  return pictureOfRows(width, height, readFileSync(`${path}-000.pbm`).subarray(-source.rows.length));
}

describe.skipIf(lacks('gs', 'pdfimages'))('what Ghostscript writes', () => {
  const BOTH = [false, true];
  const modes = [-1, 0, 1, 4].flatMap((k) =>
    BOTH.flatMap((eol) => BOTH.flatMap((filled) => BOTH.map((ended) => ({ k, eol, filled, ended })))),
  );

  it.each(modes)('is read with K $k, EOLs $eol, fill $filled and an end mark $ended', ({ k, eol, filled, ended }) => {
    const data = ghostscript(`/K ${k}/EndOfLine ${eol}/EncodedByteAlign ${filled}/EndOfBlock ${ended}`);
    checkCoding(data, k < 0 ? 'M2' : k > 0 ? 'MR' : 'MH');
  });

  it.each(BOTH)('is read, as poppler reads it, with the EOLs cut from before its tag bits and fill %s', (filled) => {
    const bits = Array.from(ghostscript('/K 4/EndOfLine true/EndOfBlock false'), (byte) =>
      byte.toString(2).padStart(8, '0'),
    );
    const rows = bits.join('').split('000000000001').slice(1);
    const joined = rows.map((row) => (filled ? row.padEnd(8 * Math.ceil(row.length / 8), '0') : row)).join('');
    const data = Uint8Array.from(joined.match(/.{1,8}/g), (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
    expect(popplerPicture(data, `/K 4/EncodedByteAlign ${filled}/EndOfBlock false`).rows.equals(source.rows)).toBe(
      true,
    );
    checkCoding(data, 'MR');
  });
});

describe.skipIf(lacks('gs', 'pdfimages'))('what poppler passes over', () => {
  it.each([
    [0, 'MH'],
    [4, 'MR'],
  ] as const)('includes ones that fill up the rows of K %i', (k, scheme) => {
    const [parameters, eol] = [`/K ${k}/EndOfLine true/EndOfBlock false`, '000000000001'];
    const bits = Array.from(ghostscript(parameters), (byte) => byte.toString(2).padStart(8, '0')).join('');
    const withFill = (fill: string) =>
      Uint8Array.from((eol + bits.slice(eol.length).replaceAll(eol, fill + eol)).match(/.{1,8}/g), (byte) =>
        Number.parseInt(byte.padEnd(8, '0'), 2),
      );
    expect(popplerPicture(withFill('111'), parameters).rows.equals(source.rows)).toBe(true);
    expect(read(withFill('111'), scheme)).toMatchObject({ sound: true, isSource: true });
    expect(read(withFill('1'.repeat(16)), scheme).sound).toBe(false);
  });
});

describe.skipIf(lacks('ppm2tiff', 'tiffdump'))('what libtiff writes', () => {
  it.each([
    ['g3:1d', 'MH'],
    ['g3:1d:fill', 'MH'],
    ['g3:2d', 'MR'],
    ['g3:2d:fill', 'MR'],
    ['g4', 'M2'],
  ] as const)('is read as a bare stream of %s', (compression, scheme) => {
    const [pbm, tiff] = [join(scratch(), 'in.pbm'), join(scratch(), 'out.tif')];
    writeFileSync(pbm, Buffer.concat([Buffer.from(`P4\n${width} ${height}\n`), source.rows]));
    execFileSync('ppm2tiff', ['-c', compression, '-r', '100000', pbm, tiff]);
    checkCoding(libtiffStrip(tiff), scheme);
  });
});
