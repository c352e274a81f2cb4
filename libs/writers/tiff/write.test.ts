import { expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { frameFor, HEADER, ripples, streamFor, tiffFor } from '../../../test/support/pictures.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { readDirectories } from '../../codecs/tiff/directory.ts';
import { type Field, layOut } from '../../codecs/tiff/layout.ts';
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

/** Converts a TIFF that has these tags, alone and within an ST.35 record. */
async function convertedWith(...tags: Field[]) {
  const own: Field[] = [
    [256, 4, source.width],
    [257, 4, source.height],
    [259, 3, 4],
    [262, 3, 0],
    [269, 2, Buffer.from('EPA1 9000001')],
    [273, 4, 0],
    [279, 4, data.length],
  ];
  const tiff = layOut([...own, ...tags], [data]);
  const image = { ...source, data: tiff, items: { dataType: 'F', productionDate: null } };
  const inputs = [tiff, writeTape(st35Records({ number: '9000001', images: [image] }))];
  return Promise.all(
    inputs.map(async (input) => {
      const { records, files } = await converted(input);
      const { path, image: frame } = records[0].files[1];
      return { tag: tagsOf(files.get(path)), sourceTags: frame.sourceTags };
    }),
  );
}

it.each([
  ['1995-6-21', '1995:06:21 00:00:00\0'],
  ['1995/06/21 10:30', '1995:06:21 00:00:00\0'],
  ['19950621103000', '1995:06:21 00:00:00\0'],
  ['21.06.95', ''],
  ['0000:00:00 00:00:00', ''],
])("writes a source's date %s in TIFF's form or not at all, and keeps it in the index", async (given, written) => {
  for (const { tag, sourceTags } of await convertedWith([306, 2, Buffer.from(given)])) {
    expect([tag(306), sourceTags]).toEqual([written, { 306: given }]);
  }
});

it("ends a source's text with the NUL that it lacked", async () => {
  const artist = { tag: 315, type: 2, count: 6, bytes: Buffer.from('Office') };
  for (const { tag } of await convertedWith([315, 2, artist])) expect(tag(315)).toBe('Office\0');
});

it("writes a source's tag 999 in ASCII, with its binary items unchanged", async () => {
  const [ebcdic, ascii] = (['ebcdic', 'ascii'] as const).map((charset) =>
    st33Records({ number: '9000001', pages: [{ ...source, data }] }, { charset })[0].subarray(0, 252),
  );
  for (const { tag } of await convertedWith([999, 2, ebcdic])) expect(tag(999)).toBe(`${ascii.toString('latin1')}\0`);
});
