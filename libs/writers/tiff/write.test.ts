import { expect, it } from 'vitest';
import { frameFor, HEADER, ripples, streamFor, tiffFor } from '../../../test/support/pictures.ts';
import { readDirectories } from '../../codecs/tiff/directory.ts';
import { streamOf, writeTiff } from './write.ts';

const source = ripples();
const data = streamFor(source);

function tagsOf(tiff: Uint8Array) {
  const [directory] = readDirectories(tiff, expect.unreachable);
  return (tag: number) => directory.ratio(tag) ?? Buffer.from(directory.bytes(tag) ?? []).toString('latin1');
}

it('names the document, the image and the day', () => {
  const tag = tagsOf(tiffFor(data, frameFor(source, { page: 16, frame: 1 })));
  expect([269, 270, 306].map(tag)).toEqual(['XXA1 1234567\0', '00160001\0', '1995:06:07 00:00:00\0']);
  expect(tag(999)).toBe(`${Buffer.from(HEADER).toString('latin1')}\0`);
});

it.each([
  [1, 1],
  [2, 6],
  [3, 3],
  [4, 8],
] as const)('writes rotation %d as orientation %d, or literally', (rotation, orientation) => {
  const frame = frameFor(source, { rotation });
  expect(tagsOf(tiffFor(data, frame))(274)).toBe(orientation);
  expect([274, 306].map(tagsOf(tiffFor(data, frame, 'literal')))).toEqual([rotation, '19950607000000\0']);
});

it('invents neither a date nor a resolution, and lets a long number run on', () => {
  const identity = { office: 'XX', number: '2010533017', kind: 'A' };
  const tiff = writeTiff(
    { data, identity, frame: frameFor(source, { dpi: null }), date: null, header: HEADER },
    'tiff6',
  );
  expect([269, 282, 283, 296, 306].map(tagsOf(tiff))).toEqual(['XXA 2010533017\0', 1, 1, 1, '']);
});

it('joins pieces into one strip, in a buffer of its own', () => {
  const tiff = tiffFor([data.subarray(0, 7), data.subarray(7)], frameFor(source));
  expect(streamOf(tiff)).toEqual(data);
  expect(tagsOf(tiff)(279)).toBe(data.length);
  expect(tiff.buffer.byteLength).toBe(tiff.length);
});
