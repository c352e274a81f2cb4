import { describe, expect, it } from 'vitest';
import { cut, FRAMINGS, reimaged } from '../../../test/support/framings.ts';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { inventedMixed } from '../../../test/support/invented.ts';
import { idOf, textOf } from '../../../test/support/packing.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';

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

it('a file that begins within a document gives the others', async () => {
  for (let kept = 1; kept < 130; kept += 16) {
    const { sound } = await converted(Buffer.from(text.slice(textOf(0).length - kept)));
    expect(sound).toEqual(INDEXES.slice(1).map(idOf));
  }
});
