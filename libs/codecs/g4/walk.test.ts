import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkImage } from '../../../test/support/group4.ts';
import { isBlack, type Picture, picture, reports, ripples, streamFor } from '../../../test/support/pictures.ts';
import { EOFB } from './codes.ts';
import { PLAIN } from './codings.ts';
import { blankBitmap, paint } from './read.ts';
import { checkStream } from './walk.ts';

const bits = (text: string) =>
  Uint8Array.from(text.replaceAll(' ', '').match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));

function check(data: Uint8Array, width: number, height: number) {
  const { report, codes, all } = reports();
  return { sound: checkImage(data, width, height, report), codes: codes(), all };
}

function decode(data: Uint8Array, width: number, height: number) {
  const bitmap = blankBitmap(width, height);
  const check = checkStream({ data, width, height }, 'M2');
  expect(check).toMatchObject({ coding: PLAIN, fault: null });
  paint({ data, width, height }, check, bitmap);
  return { width, height, rows: Buffer.from(bitmap.bits) };
}

/** Three rows of 8 pixels: 2 white and 3 black, the same again, then all white by a pass. */
const ROWS = '001 0111 10 1  111  0001 1';

describe('the end of a stream', () => {
  it.each([
    ['EOFB', `${ROWS} ${EOFB}`, []],
    ['fill bits before EOFB', `${ROWS} 000000 ${EOFB}`, []],
    ['zero bytes after EOFB', `${ROWS} ${EOFB} ${'0'.repeat(80)}`, []],
    ['an EOL and fill bits before EOFB', `${ROWS} 000000000001 00 ${EOFB}`, []],
    ['the six EOLs that end Group 3', `${ROWS} ${EOFB.repeat(3)}`, []],
    ['one EOL', `${ROWS} 000000000001`, ['image-no-eofb']],
    ['ones that fill the last byte', `${ROWS} 111111`, ['image-no-eofb']],
    ['no EOFB', ROWS, ['image-no-eofb']],
    ['zero bytes and no EOFB', `${ROWS} ${'0'.repeat(80)}`, ['image-no-eofb']],
    ['other bytes after EOFB', `${ROWS} ${EOFB} 000000 01000000`, ['image-trailing-data']],
    ['other bytes and no EOFB', `${ROWS} 000000 01000000`, ['image-no-eofb', 'image-trailing-data']],
    ['junk before EOFB', `${ROWS} 00000001 ${EOFB}`, ['image-no-eofb', 'image-trailing-data']],
    ['blank rows before EOFB', `${ROWS} ${'1'.repeat(31)} ${EOFB}`, ['image-no-eofb', 'image-trailing-data']],
    ['bytes of ones and no EOFB', `${ROWS} ${'1'.repeat(70)}`, ['image-no-eofb', 'image-trailing-data']],
  ])('may be %s', (_, text, codes) => {
    expect(check(bits(text), 8, 3)).toMatchObject({ sound: true, codes });
  });

  it('may lack the zeros that end its last code', () => {
    expect(decode(bits('1 1 1 1 1 1 1 1  001 1110 1'), 9, 9).rows.at(-2)).toBe(0x03);
  });
});

describe('damage', () => {
  it.each([
    ['too few rows', `${ROWS} ${EOFB}`, 4, 'image-row-count'],
    ['ink below the last row', `${ROWS} ${EOFB}`, 1, 'image-row-count'],
    ['ink below blank rows, and no EOFB', `1 1 1 ${ROWS}`, 1, 'image-row-count'],
    ['far more blank rows than stated', `${'1'.repeat(300)} ${EOFB}`, 99, 'image-row-count'],
    ['much junk between the last row and EOFB', `${ROWS} ${'00000001'.repeat(16)} ${EOFB}`, 3, 'image-row-count'],
    ['no data', '', 1, 'image-row-count'],
    ['a last code that is cut short', '1 1 1 1 1 1 010 1 001 00110101 0001', 8, 'image-row-count'],
    ['uncompressed mode', `0000001111 1111 ${EOFB}`, 1, 'image-bad-code'],
    ['no such run', `001 000000001 1111 ${EOFB}`, 1, 'image-bad-code'],
    ['runs past the edge', `001 1111 10 1 ${EOFB}`, 1, 'image-row-width'],
    ['a vertical code past the edge', `011 1 ${EOFB}`, 1, 'image-row-width'],
    ['a change left of the one before', `001 1011 10 1  000011 0000010 1 1 ${EOFB}`, 2, 'image-row-width'],
    ['a change left of the edge', `001 000111 010 1  0000010 1 1 ${EOFB}`, 2, 'image-row-width'],
    ['empty runs without end', `${'001 00110101 0000110111'.repeat(100_000)} 1`, 1, 'image-row-width'],
  ])('is found in %s', (_, text, height, code) => {
    expect(check(bits(text), 8, height)).toMatchObject({ sound: false, codes: [code] });
  });

  it('is placed where zeros overwrite the stream', () => {
    const data = streamFor(ripples()).fill(0, 300, 364);
    const { sound, all } = check(data, 203, 90);
    expect(sound).toBe(false);
    expect(Math.abs(all[0].at - 300)).toBeLessThan(4);
  });

  it('is found wherever the stream is cut', () => {
    const data = streamFor(ripples());
    for (let end = 0; end < data.length - 4; end++) expect(check(data.subarray(0, end), 203, 90).sound).toBe(false);
  });

  it.each([
    [0, 1],
    [1, 0],
    [1.5, 1],
    [Number.NaN, 1],
    [32_001, 1],
    [1, 32_001],
    [20_000, 20_000],
  ])('includes a size of %d × %d', (width, height) => {
    expect(check(bits(`1 ${EOFB}`), width, height)).toMatchObject({ sound: false, codes: ['image-size'] });
  });

  it('gives one error and leaves nothing behind for the next image', () => {
    const good = streamFor(ripples());
    const overwritten = fc.tuple(fc.nat(good.length - 9), fc.uint8Array({ minLength: 1, maxLength: 8 }));
    fc.assert(
      fc.property(overwritten, ([at, bytes]) => {
        const bad = good.slice();
        bad.set(bytes, at);
        const { sound, codes } = check(bad, 203, 90);
        if (!sound) expect(codes).toHaveLength(1);
        expect(check(good, 203, 90)).toMatchObject({ sound: true, codes: [] });
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('codes that T.6 would not choose but libtiff reads', () => {
  it.each([
    ['horizontal mode for a blank row', '001 10011 0000110111', '00'],
    ['an empty run within a row', '001 0111 11  001 00110101 11  1', '3c'],
    ['a pass to the edge', '0001', '00'],
  ])('include %s', (_, text, row) => {
    expect(decode(bits(`${text} ${EOFB}`), 8, 1).rows.toString('hex')).toBe(row);
  });
});

describe('encodeG4', () => {
  const roundTrip = (source: Picture) => expect(decode(streamFor(source), source.width, source.height)).toEqual(source);

  it('chooses the codes of T.6', () => {
    expect(streamFor(picture(8, 3, (x, y) => y < 2 && x >= 2 && x < 5))).toEqual(bits(`${ROWS} ${EOFB}`));
  });

  it('ignores the bits that pad a row', () => {
    expect(streamFor({ width: 3, height: 1, rows: Buffer.of(0b00010101) })).toEqual(bits(`1 ${EOFB}`));
  });

  it('repeats make-up codes in the widest row', () => {
    roundTrip(picture(32_000, 3, (x, y) => x >= [2624, 5120, 31_999][y]));
  });

  it('has room for a change at every pixel of the widest row', () => {
    const data = streamFor(picture(32_000, 4, (x, y) => (x + y) % 2 === 0));
    expect(check(data, 32_000, 4)).toMatchObject({ sound: true, codes: [] });
  });

  it('writes what the walk reads back', () => {
    const noise = fc.tuple(
      fc.integer({ min: 1, max: 70 }),
      fc.integer({ min: 1, max: 4 }),
      fc.uint8Array({ minLength: 108, maxLength: 108 }),
    );
    fc.assert(
      fc.property(noise, ([width, grain, bytes]) => {
        const dots = { width: 72, height: 12, rows: Buffer.from(bytes) };
        roundTrip(picture(width, 12, (x, y) => isBlack(dots, Math.floor(x / grain), y)));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
