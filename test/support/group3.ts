// Writes Group 3, for the suites that must run with only Node.
import { EOFB, RUNS } from '../../libs/codecs/g4/codes.ts';
import type { Coding } from '../../libs/codecs/g4/codings.ts';
import { encodeG4 } from '../../libs/codecs/g4/encode.ts';
import { isBlack, type Picture } from './pictures.ts';

const EOL = EOFB.slice(12);

/** For rows narrower than 2,624 pixels. */
function runsOf(source: Picture, y: number) {
  let bits = '';
  for (let x = 0, colour = 0; x < source.width; colour ^= 1) {
    const from = x;
    while (x < source.width && isBlack(source, x, y) === (colour === 1)) x++;
    bits += (x - from >= 64 ? RUNS[colour][63 + ((x - from) >> 6)] : '') + RUNS[colour][(x - from) % 64];
  }
  return bits;
}

/** A row's two-dimensional code is what it adds to the Group 4 of the row above. */
function modesOf({ rows, width }: Picture, y: number) {
  const stride = Math.ceil(width / 8);
  const [above, both] = [1, 2].map((height) => {
    const data = encodeG4(rows.subarray((y - 1) * stride), width, height);
    const bits = Array.from(data, (byte) => byte.toString(2).padStart(8, '0')).join('');
    return bits.slice(0, bits.lastIndexOf(EOFB));
  });
  return both.slice(above.length);
}

export function group3For(source: Picture, { scheme, between }: Coding) {
  let bits = '';
  for (let y = 0; y < source.height; y++) {
    bits = between === 'eol' ? bits + EOL : bits.padEnd(Math.ceil(bits.length / between) * between, '0');
    if (scheme === 'MH') bits += runsOf(source, y);
    else bits += y % 4 === 0 ? `1${runsOf(source, y)}` : `0${modesOf(source, y)}`;
  }
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}
