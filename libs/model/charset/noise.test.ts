import { describe, expect, it } from 'vitest';
import { seeded } from '../../../test/support/invented.ts';
import { encodeIn } from './ebcdic.ts';
import { ENCODINGS } from './encodings.ts';
import { findNoise } from './noise.ts';

const around = (text) => `<PATDOC><P>The latch closes ${text} under its own weight.</PATDOC>`;

describe('noise', () => {
  it.each([
    ['cp500', 970],
    ['cp850', 800],
  ] as const)('of 16 bytes is found in %s at least %i times in 1,000', (encoding, least) => {
    const random = seeded(1);
    let found = 0;
    for (let trial = 0; trial < 1000; trial++) {
      const bytes = encodeIn(encoding === 'cp500' ? 'ebcdic' : 'ascii', around('with a loud and lasting click'));
      bytes.set(
        Uint8Array.from({ length: 16 }, () => random() >>> 8),
        30,
      );
      if (findNoise(ENCODINGS[encoding].decode(bytes), encoding) >= 0) found++;
    }
    expect(found).toBeGreaterThanOrEqual(least);
  });

  it('is zeros within a tag, and zeros that took the end tag', () => {
    expect(findNoise('<PATDOC FILE="\0\0\0\0\0"></PATDOC>', 'utf-8')).toBe(14);
    expect(findNoise('<PATDOC></SDOBI>\0\0\0\0\0\0\0\0\0', 'utf-8')).toBe(16);
  });

  it.each([
    ['a formula', 'x² ± ½·µ³ × (¼÷¾)° ¬[a|b]^{c}~ §§', 'cp500'],
    ['a sequence', 'acgtacgtta MKVLAAGIXZ '.repeat(50), 'cp500'],
    ['Japanese', '磁気テープの駆動装置、ｶｾｯﾄ', 'euc-jp'],
    ['Cyrillic', 'Устройство для намотки', 'windows-1251'],
    ['Cyrillic that is read as Latin', 'Óñòðîéñòâî äëÿ íàìîòêè', 'windows-1252'],
    ['Greek beside a stray control', 'Συσκευή \x07 περιτύλιξης', 'utf-8'],
    ['accents beside a stray control', 'für \x07 größere Höfe à Besançon', 'cp850'],
    ['UTF-8 that was encoded twice', 'â\x80\x9cxâ\x80\x9d', 'utf-8'],
    ['tabs, line ends and new pages', '\t\r\n\f\x85\t\t\f\f', 'cp500'],
  ] as const)('is not %s', (_, text, encoding) => {
    expect(findNoise(around(text), encoding)).toBe(-1);
  });

  it('is not the padding after the end tag', () => {
    expect(findNoise(`${around('')}\r\n\x1a${'\0'.repeat(80)}`, 'cp850')).toBe(-1);
  });
});
