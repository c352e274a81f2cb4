import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { cut } from '../../../test/support/framings.ts';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { inventedMixed, inventedNumber, inventedSgml } from '../../../test/support/invented.ts';
import { greenBookLines, sgmlLines } from '../../../test/support/prose.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';

const records = [0, 1, 2, 3].flatMap((index) => st35Records(inventedMixed(index), { maxData: 900 }));
const text = sgmlLines(30).join('\n');
const blocksOf = (bytes: Buffer, size: number) => [...cut(bytes, size)].map(({ data }) => data);
const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer);

const FRAMES: Record<string, (block: Buffer) => Buffer[]> = {
  'a length before': (block) => [Buffer.of(0xab, 1, block.length >> 8, block.length & 255), block],
  'a separator after': (block) => [block, Buffer.of(0x1e)],
  'a checksum after': (block) => [block, word(crc32(block))],
};
const framed = (blocks: Buffer[], frame: string) => Buffer.concat(blocks.flatMap(FRAMES[frame]));

describe.each(Object.keys(FRAMES))('an unknown framing with %s each block', (frame) => {
  it.each([
    ['records', records],
    ['short blocks of text', blocksOf(Buffer.from(text), 128)],
    ['blocks of EBCDIC', blocksOf(encodeIn('ebcdic', text), 1000)],
    ['blocks of the Green Book', blocksOf(Buffer.from(greenBookLines(30).join('\n')), 400)],
  ])('is refused around %s, from a file and from a pipe', async (_, blocks) => {
    const bytes = framed(blocks, frame);
    for (const input of [bytes, streamOf(bytes, [777])]) {
      await expect(converted(input)).rejects.toThrow(/unknown framing.*The medium may well be sound/);
    }
  });
});

it('an unknown framing that shows only after the first documents marks them all, from a file and from a pipe', async () => {
  const bytes = framed(blocksOf(Buffer.from(text), 5000), 'a separator after');
  for (const input of [bytes, streamOf(bytes, [777])]) {
    const { sound, damaged, codes } = await converted(input);
    expect([sound, damaged.length]).toEqual([[], 30]);
    expect(codes).toContain('framing-unknown');
  }
});

it.each([
  ['records in blocks', framed(blocksOf(Buffer.concat(records), 2048), 'a checksum after'), Buffer.concat(records)],
  [
    'lines after their lengths',
    Buffer.concat(text.split('\n').flatMap((line) => [Buffer.of(0, line.length), Buffer.from(line)])),
    Buffer.from(text),
  ],
])('a framing that is taken for damage lets no document pass changed: %s', async (_, bytes, plain) => {
  const [result, clean] = [await converted(bytes), await converted(plain)];
  expect(result.damaged).not.toEqual([]);
  for (const id of result.sound) expect(result.documents(id)).toEqual(clean.documents(id));
});

describe('sound text is not refused', () => {
  const times = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, at) => make(at));
  const documents = (count: number, body = '', title = 'Reel') =>
    times(count, (index) => inventedSgml({ number: inventedNumber(index), title, body: `<SDODE><P>${body}</SDODE>` }));
  const oneLine = (lines: string[]) => documents(1, `\n${lines.join('\n')}\n`).map((each) => each.replace(/>\n/g, '>'));

  it.each([
    ['lines that begin with years', oneLine(times(250, (at) => `${1750 + at} saw a reel`))],
    [
      'a table of similar lines',
      oneLine(times(300, (at) => `Alloy ${String(at * 37).padStart(6)} melts`.padEnd(70, '.'))),
    ],
    ['a control character in the same field of each document', documents(20, '', 'A \x07 reel')],
    ['documents filled up to blocks', documents(20).map((each) => each.padEnd(1024, '\0'))],
    ['filled lines', documents(5).map((each) => `${each}\n`.replace(/.+/g, (line) => line.padEnd(99)))],
  ])('for %s', async (_, texts) => {
    const { sound, codes } = await converted(Buffer.from(texts.join(''), 'latin1'));
    expect(sound).toHaveLength(texts.length);
    expect(codes).not.toContain('framing-unknown');
  });

  it('for a rule between its documents, which is rejected alone', async () => {
    const { sound, codes } = await converted(Buffer.from(documents(8).join('\n-----\n')));
    expect([sound.length, codes]).toEqual([8, ['stray-bytes']]);
  });

  it('for a few control characters', async () => {
    for (let step = 2000; step < 2400; step += 50) {
      const bytes = Buffer.from(text);
      for (const at of [step, 3 * step + 411, 7 * step + 90, 15 * step + 1333]) bytes[at] = 1;
      expect((await converted(bytes)).codes).not.toContain('framing-unknown');
    }
  });
});

it('records of which a few have gained bytes are not refused', async () => {
  const gained = records.toSpliced(5, 0, Buffer.from('gain')).toSpliced(1, 0, Buffer.from('gain'));
  const { sound, codes } = await converted(Buffer.concat(gained));
  expect(sound.length).toBeGreaterThanOrEqual(2);
  expect(codes).not.toContain('framing-unknown');
});
