import { describe, expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedNumber, inventedSgml } from '../../../test/support/invented.ts';
import { joined, tapePieces } from '../../../test/support/tape-writer.ts';

const id = (index) => `EP${inventedNumber(index)}A1`;
const paragraphs = (index, count) => Array.from({ length: count }, (_, at) => `<P>Spoke ${at} of wheel ${index}.`);
const text = (index, count) =>
  inventedSgml({ number: inventedNumber(index), body: `<SDODE>${paragraphs(index, count).join('\n')}\n</SDODE>` });

/** The first two documents lie within the first block. */
const LINES = [1, 1, 300, 150].flatMap((count, index) => text(index, count).split('\n'));

describe.each([
  ['plain text', LINES.map((line) => Buffer.from(`${line}\n`)), 'none'],
  ['line records', LINES.map((line) => Buffer.from(line)), 'bdw+rdw'],
] as const)('a tape of %s', (_, records, descriptors) => {
  const pieces = [...tapePieces([records], { container: 'simh', descriptors, blockSize: 3000 })];

  /** Leaves out the block that holds `words`, with the length before and after it. */
  function without(words) {
    const tape = joined(pieces);
    const target = tape.indexOf(words);
    for (let at = 0; ; ) {
      const length = tape.readUInt32LE(at);
      const end = at + (length === 0 ? 4 : 8 + length + (length % 2));
      if (end > target) return Buffer.concat([tape.subarray(0, at), tape.subarray(end)]);
      at = end;
    }
  }

  it('is sound with all its blocks', async () => {
    expect(await converted(joined(pieces))).toMatchObject({ damaged: [], codes: [] });
  });

  it('that lacks a block has every document marked that runs from one block into the next', async () => {
    const result = await converted(without('Spoke 150 of wheel 2.'));
    expect([result.sound, result.damaged]).toEqual([
      [id(0), id(1)],
      [id(2), id(3)],
    ]);
    expect(result.records[2].diagnostics[0].code).toBe('blocks-missing');
  });
});

describe('a tape of text without labels', () => {
  const blocks = [0, 1, 2, 3]
    .map((index) => text(index, 1))
    .join('\n')
    .match(/.{1,200}/gs)
    .map((block) => Buffer.from(block));
  const tapeOf = (records) => joined(tapePieces([records], { descriptors: 'none', labels: 'none', blockSize: 1 }));

  it('is sound with all its blocks', async () => {
    expect(await converted(tapeOf(blocks))).toMatchObject({ damaged: [], codes: [] });
  });

  it('has the document marked whose markup a lost block breaks, and no other', async () => {
    const lost = blocks.findIndex((block) => block.includes(`DNUM=${inventedNumber(2)}`));
    const result = await converted(tapeOf(blocks.toSpliced(lost, 1)));
    expect([result.sound, result.damaged]).toEqual([[id(0), id(3)], [id(1)]]);
    expect(result.records[1].diagnostics[0].code).toBe('blocks-missing');
  });
});
