import { describe, expect, it } from 'vitest';
import type { Framing } from '../../libs/media/framings/framing.ts';
import { spanned } from '../../libs/media/framings/spanned.ts';
import { xmit } from '../../libs/media/framings/xmit.ts';
import { decodeEbcdic } from '../../libs/model/charset/ebcdic.ts';
import { converted } from '../support/in-memory.ts';
import { lacks, shared } from '../support/needs.ts';
import { made } from '../support/packing.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();
const dataSet = (tape: string, number: number, options = '') =>
  made(scratch(), {}, `hetget ${options} ${shared(`real/tapes/${tape}`)} out ${number} >/dev/null; cat out`);

/** Fails unless the segments reach the very end. */
function dataIn({ segment }: Framing, bytes: Buffer) {
  const pieces: Buffer[] = [];
  let at = 0;
  for (let next = segment(bytes, at); next; next = segment(bytes, at)) {
    pieces.push(bytes.subarray(next.start, next.end));
    at = next.end;
  }
  expect(at).toBe(bytes.length);
  return Buffer.concat(pieces);
}

describe.skipIf(lacks('shared', 'hetget'))('framings written by mainframes', () => {
  it.each([
    ['test_tape.aws', 2],
    ['moshix.aws', 1],
  ])('give the spanned records of %s as Hercules does', (tape, number) => {
    expect(dataIn(spanned, dataSet(tape, number)).equals(dataSet(tape, number, '-u'))).toBe(true);
  });

  it('give the cards in an XMIT file, and nothing else', () => {
    const cards = dataIn(xmit, dataSet('test_tape.aws', 3));
    expect(cards.length % 80).toBe(0);
    expect(decodeEbcdic(cards)).toMatch(/^\/\/XMITAPE JOB[ -~]+$/);
  });

  it('name an XMIT file of a library', async () => {
    await expect(converted(dataSet('test_tape.aws', 4))).rejects.toThrow('XMIT (NETDATA) file of a partitioned');
  });
});
