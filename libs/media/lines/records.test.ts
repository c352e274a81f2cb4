import { describe, expect, it } from 'vitest';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { joined, tapePieces, writeTape } from '../../../test/support/tape-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';

const linesOf = (number) => [
  `<PATDOC CY=EP DNUM=${number} KIND=A1>`,
  `<SDOBI><B100><B110>${number}</B110><B130>A1</B130><B190>EP</B190></B100></SDOBI>`,
  '<SDODE LA=E><P>The wheel of',
  '',
  'UHLMANN is',
  'round'.padStart(80, 'very '),
  ...Array.from({ length: 12 }, (_, spoke) => `and has spoke ${spoke} of wheel ${number}`),
  '</P></SDODE>',
  '</PATDOC>',
];
const NUMBERS = [9000001, 9000002, 9000003];
const IDS = NUMBERS.map((number) => `EP${number}A1`);
const lines = NUMBERS.flatMap(linesOf);
const text = lines.join('\n');
const ebcdic = (records) => records.map((record) => encodeIn('ebcdic', record));
const cutInto = (whole, size) => whole.match(new RegExp(`.{1,${size}}`, 'gs'));
const plain = { container: 'file', labels: 'none' } as const;
const clean = await converted(Buffer.from(text));

async function expectSame(input, framing) {
  const result = await converted(streamOf(input, [333]));
  expect([result.documents(), result.codes]).toEqual([clean.documents(), []]);
  expect(result.manifest.inputs[0].detected.framing).toBe(framing);
  expect(result.manifest.inputs[0].bytes.total).toBe(input.length);
}

describe('SGML in line records', () => {
  it.each([
    [{ blockSize: 500 }, 'bdw+rdw'],
    [{ ...plain, blockSize: 500 }, 'bdw+rdw'],
    [{ ...plain, descriptors: 'rdw' }, 'rdw'],
    [{ ...plain, descriptors: 'rdw', littleEndian: true, excludesItself: true }, 'rdw-little-endian-excluding-itself'],
    [{ container: 'simh', secondHalf: true }, 'bdw+rdw-second-half'],
  ])('of variable length reads as the text does (%j)', async (form, framing) => {
    expect(clean.xml(IDS[0])).toMatch(/The wheel of\s+UHLMANN is\svery .* round\sand has spoke 0 /);
    await expectSame(writeTape(ebcdic(lines), form), framing);
    await expectSame(
      writeTape(
        lines.map((line) => Buffer.from(line)),
        form,
      ),
      framing,
    );
  });

  it('of fixed length reads as the text does', async () => {
    const cards = ebcdic(lines.map((line) => line.padEnd(80)));
    await expectSame(Buffer.concat(cards), 'fixed-80');
    await expectSame(writeTape(cards, { descriptors: 'none', blockSize: 90 }), 'fixed-80');
  });

  it('gets no line ends where a text was cut into records anywhere', async () => {
    await expectSame(writeTape(ebcdic(cutInto(text, 100))), 'bdw+rdw');
    const wrapped = lines.flatMap((line) => cutInto(`${line} `, 46));
    await expectSame(writeTape(ebcdic(wrapped)), 'bdw+rdw');
    await expectSame(Buffer.concat(ebcdic(wrapped.map((line) => line.padEnd(46)))), 'fixed-46');
  });

  it('loses only the document that has lost bytes', async () => {
    const file = writeTape(
      lines.map((line) => Buffer.from(line)),
      { ...plain, descriptors: 'rdw' },
    );
    const at = file.indexOf('spoke 5 of wheel 9000002');
    const result = await converted(Buffer.concat([file.subarray(0, at), file.subarray(at + 7)]));
    expect([result.sound, result.damaged]).toEqual([[IDS[0], IDS[2]], [IDS[1]]]);
    expect(result.xml(IDS[1])).toContain('spoke 4 of wheel 9000002</p>');
  });

  it.each(['simh', 'e11', 'aws'] as const)(
    'loses no other document to a deletion from a block of %s',
    async (container) => {
      const tape = writeTape(
        lines.map((line) => Buffer.from(line)),
        { container },
      );
      const at = tape.indexOf('spoke 5 of wheel 9000002');
      const result = await converted(Buffer.concat([tape.subarray(0, at), tape.subarray(at + 7)]));
      expect([result.sound, result.damaged]).toEqual([[IDS[0], IDS[2]], [IDS[1]]]);
    },
  );

  it('does not run words together for a line end within a record', async () => {
    const misread = lines.map((line) => line.replace('spoke 5 of wheel 9000002', 'spoke 5 of\nwheel 9000002'));
    const result = await converted(writeTape(ebcdic(misread)));
    expect(result.documents(IDS[0])).toEqual(clean.documents(IDS[0]));
  });
});

describe('bare SGML in tape blocks', () => {
  const blocks = cutInto(text, 520).map((block) => Buffer.from(block));
  const form = { descriptors: 'none', blockSize: 530, labels: 'none' } as const;

  it('drops a block that was read twice, but not text that repeats', async () => {
    const result = await converted(writeTape(blocks.toSpliced(1, 0, blocks[1]), form));
    expect([result.documents(), result.codes]).toEqual([clean.documents(), ['block-repeated']]);
    const listing = 'acgt '.repeat(500);
    const long = cutInto(text.replace('UHLMANN ', listing), 520).map((block) => Buffer.from(block));
    expect((await converted(writeTape(long, form))).xml(IDS[0])).toContain(listing);
  });

  it('marks the document in a block that is misread or has lost bytes', async () => {
    const pieces = [...tapePieces([blocks], { ...form, container: 'simh' })];
    pieces[0].bytes[3] = 0x80;
    const tape = writeTape(blocks, form);
    for (const input of [joined(pieces), Buffer.concat([tape.subarray(0, 300), tape.subarray(320)])]) {
      const result = await converted(input);
      expect([result.sound, result.damaged]).toEqual([IDS.slice(1), [IDS[0]]]);
    }
  });

  it('joins no text across a missing volume', async () => {
    const volume = (part, number) =>
      writeTape(part, { ...form, labels: 'all', volume: { number, last: number === 3 } });
    const result = await converted([volume(blocks.slice(0, 1), 1), volume(blocks.slice(2), 3)]);
    expect([result.sound, result.damaged]).toEqual([[IDS[2]], [IDS[0]]]);
    expect(result.xml(IDS[0])).not.toContain('9000002');
  });
});
