import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { cut, FRAMINGS, reimaged } from '../../../test/support/framings.ts';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { inventedMixed, inventedSgml, seeded } from '../../../test/support/invented.ts';
import { idOf, textOf } from '../../../test/support/packing.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';
import { hasTrailers } from './trailers.ts';

const INDEXES = [0, 1, 2, 3, 4, 5];
const text = INDEXES.map(textOf).join('\n');
const lines = text.split('\n');
const CONTENTS = {
  records: INDEXES.flatMap((index) => st35Records(inventedMixed(index), { maxData: 900 })),
  lines: lines.map((line) => Buffer.from(line)),
  'EBCDIC lines': lines.map((line) => encodeIn('ebcdic', line)),
  'pieces of text': [...cut(Buffer.from(text), 700)].map(({ data }) => data),
};
const clean = { records: await converted(Buffer.concat(CONTENTS.records)), text: await converted(Buffer.from(text)) };
const cleanOf = (content: string) => (content === 'records' ? clean.records : clean.text);
const onTape = (blocks: Buffer[], labels: 'all' | 'none' = 'all') =>
  writeTape(blocks, { descriptors: 'none', blockSize: 1, labels });

describe.each(Object.entries(CONTENTS))('%s', (content, records) => {
  it.each(Object.keys(FRAMINGS))('come out of %s unchanged, in a file or on a tape', async (name) => {
    const blocks = FRAMINGS[name](records);
    for (const bytes of [Buffer.concat(blocks), onTape(blocks)]) {
      const { documents, whole, manifest } = await converted(streamOf(bytes, [777]));
      expect(documents()).toEqual(cleanOf(content).documents());
      expect([whole, manifest.inputs[0].detected.framing]).toEqual([true, name.split(' ')[0]]);
    }
  });

  it.each(Object.keys(FRAMINGS))('lose only what is near bytes lost from %s', async (name) => {
    const bytes = Buffer.concat(FRAMINGS[name](records));
    const at = Math.floor(bytes.length * 0.6);
    const { documents, whole, sound } = await converted(
      Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 33)]),
    );
    expect([whole, sound[0], sound.at(-1)]).toEqual([false, idOf(0), idOf(5)]);
    for (const id of sound) expect(documents(id)).toEqual(cleanOf(content).documents(id));
  });

  it.each([
    ['two bytes of length', (length: number) => Buffer.of(length >> 8, length & 255)],
    ['a mark and a length', (length: number) => Buffer.of(0xab, 1, 0xcd, length >> 8, length & 255, 0xef, 2, 3, 4)],
  ])('are refused after %s, which is no known framing', async (_, header) => {
    const refusal = await converted(Buffer.concat(records.flatMap((record) => [header(record.length), record]))).catch(
      String,
    );
    expect(refusal).toContain('unknown framing');
    expect(refusal).not.toContain('Read the medium again');
  });
});

describe.each(['tpc', 'big-endian'] as const)('a %s tape image', (kind) => {
  it.each([
    ['records', writeTape(CONTENTS.records, { blockSize: 2001 })],
    ['records', writeTape(CONTENTS.records, { blockSize: 2001, labels: 'none' })],
    ['records', onTape(CONTENTS.records, 'none')],
    ['lines', writeTape(CONTENTS.lines, { blockSize: 801, labels: 'none' })],
    ['text', onTape([...cut(Buffer.from(text), 2401)].map(({ data }) => data))],
    ['text', onTape(CONTENTS['pieces of text'], 'none')],
  ])('gives its %s (%#)', async (content, aws) => {
    const { documents, whole, manifest } = await converted(reimaged(aws, kind));
    expect(documents()).toEqual(cleanOf(content).documents());
    expect([whole, manifest.inputs[0].detected.container]).toEqual([true, kind === 'tpc' ? kind : 'simh']);
  });
});

it('an XMIT file of a library is refused by name', async () => {
  const bytes = Buffer.concat(FRAMINGS.xmit(CONTENTS['EBCDIC lines']));
  const unload = Buffer.concat([
    Buffer.of(25, 0xe0),
    encodeIn('ebcdic', 'INMR02'),
    Buffer.alloc(10, 1),
    encodeIn('ebcdic', 'IEBCOPY'),
  ]);
  await expect(converted(Buffer.concat([bytes.subarray(0, 16), unload, bytes.subarray(16)]))).rejects.toThrow('XMIT');
});

it('numbers before every line are refused as an unknown framing', async () => {
  const numbered = lines.map((line, index) => `${String(10 * index).padStart(6, '0')} ${line}`).join('\n');
  await expect(converted(Buffer.from(numbered))).rejects.toThrow('unknown framing');
});

describe('headers that are as legible as the text', () => {
  const hex = (value: number) => value.toString(16).padStart(4, '0');
  const blocks = text.match(/.{1,150}/gs);

  it.each([
    ['numbered blocks', blocks.map((block, index) => `BLK${hex(index)}${block}`)],
    ['the chunks of HTTP', blocks.map((block) => `${block.length.toString(16)}\r\n${block}\r\n`)],
    ['a length of two letters', blocks.map((block) => `Hx${block}`)],
    ['lines after their lengths', lines.map((line) => `L${hex(line.length)}${line}`)],
  ])('are refused as an unknown framing: %s', async (_, records) => {
    for (const charset of ['ascii', 'ebcdic'] as const) {
      await expect(converted(encodeIn(charset, records.join('')))).rejects.toThrow('unknown framing');
    }
  });

  it('are not seen in a file that begins within a document', async () => {
    for (let kept = 1; kept < 130; kept += 3) {
      const { sound } = await converted(Buffer.from(text.slice(textOf(0).length - kept)));
      expect(sound).toEqual(INDEXES.slice(1).map(idOf));
    }
  });
});

describe('a framing that puts nothing before its first block', () => {
  const many = Array.from({ length: 40 }, (_, index) =>
    inventedSgml({ number: `${9_000_001 + index}`, title: `Gerät ${'zum Wickeln '.repeat((index * index) % 11)}` }),
  );
  const long = many.join('\n');
  const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer);
  const TRAILERS: Record<string, (block: Buffer, index: number) => Buffer> = {
    'a separator': () => Buffer.of(0x1e),
    'a zero': () => Buffer.of(0),
    'a mark': () => Buffer.from('\x1eEND'),
    'a legible mark': () => Buffer.from('*EOB*'),
    'a count': (_, index) => Buffer.from(String(index).padStart(8, '0')),
    'a length': (block) => word(block.length),
    'a checksum': (block) => word(crc32(block)),
    'a checksum in digits': (block) => Buffer.from(crc32(block).toString(16).padStart(8, '0')),
  };
  const framed = (blocks: Buffer[], name: string) =>
    Buffer.concat(blocks.flatMap((block, index) => [block, TRAILERS[name](block, index)]));
  const inBlocks = (bytes: Buffer, size: number) => [...cut(bytes, size)].map(({ data }) => data);
  const BLOCKS = {
    'short blocks of text': inBlocks(Buffer.from(long), 80),
    'long blocks of text': inBlocks(Buffer.from(long), 1024),
    'blocks of EBCDIC': inBlocks(encodeIn('ebcdic', long), 1000),
    'blocks of records': inBlocks(Buffer.concat(CONTENTS.records), 2048),
  };

  describe.each(Object.entries(BLOCKS))('after %s', (_, blocks) => {
    it.each(Object.keys(TRAILERS))('is named where it is %s', async (name) => {
      const bytes = framed(blocks, name);
      const refusal = await converted(bytes).catch(String);
      expect(refusal).toContain('unknown framing');
      expect(refusal).not.toContain('Read the medium again');
      // A stream's first documents have gone out by then, and are recalled.
      const streamed = await converted(streamOf(bytes, [777])).catch(() => ({ sound: [], codes: ['framing-unknown'] }));
      expect([streamed.sound, streamed.codes.includes('framing-unknown')]).toEqual([[], true]);
    });
  });

  it.each([64, 80, 128, 256, 300, 512, 2048])('is named around records in blocks of %i bytes', async (size) => {
    const blocks = inBlocks(Buffer.concat(CONTENTS.records), size);
    for (const width of [1, 2, 4]) {
      const sum = (block: Buffer) => word(crc32(block)).subarray(0, width);
      for (const frame of [(block) => [block, sum(block)], (block) => [sum(block), block]]) {
        const bytes = Buffer.concat(blocks.flatMap(frame));
        await expect(converted(bytes)).rejects.toThrow('unknown framing');
        const streamed = await converted(streamOf(bytes, [777])).catch(() => ({ sound: [] }));
        expect(streamed.sound).toEqual([]);
      }
    }
  });

  it.each([80, 2048])('is named in blocks of %i bytes though the first record is damaged or late', async (size) => {
    const records = Buffer.concat(CONTENTS.records);
    const labelled = Buffer.concat([encodeIn('ebcdic', 'VOL1TAPE01'.padEnd(240)), records]);
    for (const bytes of [labelled, Buffer.from(records).fill(0x55, 0, 300)]) {
      await expect(converted(framed(inBlocks(bytes, size), 'a checksum'))).rejects.toThrow('unknown framing');
    }
  });

  it.each(['a separator', 'a legible mark', 'a count'])('is named where it is %s after each document', async (name) => {
    const documents = many.map((document) => Buffer.from(`${document}\n`));
    await expect(converted(framed(documents, name))).rejects.toThrow('unknown framing');
  });

  it("is named where it is a card's number", async () => {
    const cards = long.split('\n').map((line, index) => `${line.padEnd(72)}${String(index).padStart(8, '0')}\n`);
    await expect(converted(Buffer.from(cards.join('')))).rejects.toThrow('unknown framing');
  });

  it.each([
    ['documents of one length', many.map((_, index) => inventedSgml({ number: `${9_000_001 + index}` })).join('\n')],
    ['zeros after each line end', many.map((document) => `${document}\n\0\0\0`).join('')],
    [
      'documents filled up to blocks',
      many.map((text) => text.padEnd(Math.ceil(text.length / 128) * 128, '\0')).join(''),
    ],
    ['filled lines', long.replace(/^.*$/gm, (line) => line.padEnd(200))],
  ])('is not seen in %s', async (_, text) => {
    const { sound, whole } = await converted(Buffer.from(text, 'latin1'));
    expect([sound.length, whole]).toEqual([many.length, true]);
  });

  it('is not seen in any regular text', () => {
    const random = seeded(13);
    const upTo = (most: number) => random() % Math.ceil(most);
    const word = (letters: string, length: number) =>
      Array.from({ length }, () => letters[upTo(letters.length)]).join('');
    for (let trial = 0; trial < 100; trial++) {
      const [letters, length] = [['acgt', '0123456789', 'abcdefghijklmnopqrstuvwxyz  '][upTo(3)], 1 + upTo(200)];
      const sign = ['°', 'É', 'à ', '\x01', '', '1'][upTo(6)];
      const [end, width] = [['\n', '\r\n', ''][upTo(3)], upTo(2) * upTo(300)];
      const row = () =>
        `<ROW><CEL>${word(letters, length)}<CEL>${sign}${word('0123456789', 3)}</ROW>`.padEnd(width) + end;
      const rows = 1 + upTo(20) ** 2;
      const documents = Array.from({ length: 1 + upTo(600 / rows) }, (_, index) =>
        inventedSgml({ number: `${9_000_001 + index}`, body: Array.from({ length: rows }, row).join('') }),
      );
      expect(hasTrailers(documents.join(end), false), `trial ${trial}`).toBe(false);
    }
  });

  it('is not seen in the descriptors after a record that has gained as many bytes', async () => {
    const described = CONTENTS.records.map((record) => {
      const length = record.length + 4;
      return Buffer.concat([Buffer.of(length >> 8, length & 255, 0, 0), record]);
    });
    for (const at of described.keys()) {
      const gained = described.toSpliced(at + 1, 0, Buffer.from('gain'));
      expect((await converted(Buffer.concat(gained))).sound.length).toBeGreaterThanOrEqual(INDEXES.length - 1);
      const twice = gained.toSpliced(1, 0, Buffer.from('more than that'));
      expect((await converted(Buffer.concat(twice))).sound.length).toBeGreaterThanOrEqual(INDEXES.length - 2);
    }
  });

  it('is not seen in a few slips', async () => {
    for (let step = 1000; step < 1400; step += 7) {
      const bytes = Buffer.from(long);
      for (const at of [step, 3 * step + 411, 7 * step + 90, 9 * step + 1333]) bytes[at] = 1;
      expect((await converted(bytes)).codes).not.toContain('framing-unknown');
    }
  });
});

it('an image that has gained bytes is damaged, even if it still has all its rows', async () => {
  const [text, image, ...rest] = INDEXES.flatMap((index) => st35Records(inventedMixed(index)));
  const passed = [];
  for (let at = image.length - 60; at < image.length - 3; at++) {
    const gained = [image.subarray(0, at), Buffer.of(0xff, 0xff), image.subarray(at)];
    const { sound } = await converted(Buffer.concat([text, ...gained, ...rest]));
    if (sound.includes(idOf(0))) passed.push(at);
    expect(sound.slice(-5)).toEqual(INDEXES.slice(1).map(idOf));
  }
  expect(passed).toEqual([]);
});
