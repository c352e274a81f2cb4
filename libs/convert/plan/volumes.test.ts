import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { inventedFacsimile, inventedMixed } from '../../../test/support/invented.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { joined, tapePieces, writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';

const newFolder = scratchFolders();
const records = [0, 1, 2].flatMap((index) => st33Records(inventedFacsimile(index), { maxData: 300 }));
const third = Math.floor(records.length / 3);
/** Three volumes, each break falling within a document. */
const volumes = (container = 'aws') =>
  [records.slice(0, third + 1), records.slice(third + 1, 2 * third + 1), records.slice(2 * third + 1)].map(
    (part, index) => writeTape(part, { container, volume: { number: index + 1, last: index === 2 } }),
  );
const messages = ({ manifest }) => manifest.diagnostics.map(({ message }) => message).join('\n');

describe('a multi-volume set', () => {
  it.each(['aws', 'het', 'simh', 'file'])('is read in its own order, however it is given (%s)', async (container) => {
    const whole = await converted(writeTape(records));
    for (const order of ['012', '021', '102', '120', '201', '210']) {
      const result = await converted([...order].map((index) => volumes(container)[index]));
      expect(result.documents()).toEqual(whole.documents());
      expect(result.codes).toEqual([]);
    }
  });

  it.each([
    ['the first', 0],
    ['the second', 1],
    ['the last', 2],
  ])('joins the whole reading of %s volume, wherever one that broke off is given', async (_, index) => {
    const short = volumes()[index].subarray(0, 1500);
    for (const given of [
      [short, ...volumes()],
      [...volumes(), short],
    ]) {
      const { sound } = await converted(given);
      expect(new Set(sound.map((id) => id.replace(/~.*/, ''))).size).toBe(3);
    }
  });

  it('is joined across wrappers and streams', async () => {
    const [one, two, three] = volumes();
    const result = await converted([await zipOf({ 'c.aws': three }), gzipSync(two), streamOf(one)]);
    expect([result.sound.length, result.codes]).toEqual([3, []]);
  });

  it.each([
    [[1, 2], 'Volume 1 (TEST01) of data set PATENT.DATA is missing; it comes before TEST02'],
    [[2, 0], 'Volume 2 of data set PATENT.DATA is missing; it comes before TEST03'],
    [[0, 1], 'Volume 3 of data set PATENT.DATA is missing; it comes after TEST02'],
  ])('names the volume that is not among %j', async (given, message) => {
    const result = await converted(given.map((index) => volumes()[index]));
    expect(messages(result)).toContain(message);
    expect(result.whole).toBe(false);
  });
});

/** Bare text in two volumes, which break within its second document. Every set has the same document numbers. */
function textSet(thing: string, first = {}, second = {}) {
  const text = [1, 2, 3]
    .map((n) => `<PATDOC CY=EP DNUM=900000${n} KIND=A1><SDODE><P>${`The ${thing} turns. `.repeat(40)}</SDODE></PATDOC>`)
    .join('\n');
  const halves = [text.slice(0, text.length / 2), text.slice(text.length / 2)];
  return halves.map((half, index) =>
    writeTape([Buffer.from(half)], {
      descriptors: 'none',
      volume: { number: index + 1, last: index === 1 },
      ...(index === 0 ? first : second),
    }),
  );
}
const ownSerial = (serial: string) => ({ serial, setSerial: serial });
const mixed = ({ documents }) => Object.values(documents()).filter((xml: any) => /drum/.test(xml) && /wheel/.test(xml));

describe('volumes of several sets', () => {
  it.each([
    ['set serial', { serial: 'OTHER2', setSerial: 'OTHER1' }],
    ['creation date', { created: '95179' }],
    ['creation date', { created: '95171' }],
  ])('are not joined where their labels have another %s', async (item, labels) => {
    const result = await converted([textSet('drum')[0], textSet('wheel', labels, labels)[1]]);
    expect(mixed(result)).toEqual([]);
    expect(result.manifest.diagnosticCounts['volume-missing']).toBe(2);
    expect(messages(result)).toMatch(new RegExp(`input-2 .* is of another set, as its label has another ${item}`));
  });

  it('are not joined within one file either', async () => {
    const other = { serial: 'OTHER2', setSerial: 'OTHER1' };
    const result = await converted(Buffer.concat([textSet('drum')[0], textSet('wheel', other, other)[1]]));
    expect(mixed(result)).toEqual([]);
    expect(result.codes).toContain('volume-missing');
    expect((await converted(Buffer.concat(textSet('drum')))).codes).toEqual([]);
  });

  it.each([
    ['serials', ownSerial('OTHER1'), { serial: 'OTHER2', setSerial: 'OTHER1' }],
    ['dates', { created: '95173' }, { created: '95173' }],
  ])('each find their own, in any order, by their %s', async (_, first, second) => {
    const [[a1, a2], [b1, b2]] = [textSet('drum'), textSet('wheel', first, second)];
    const result = await converted([b2, a1, b1, a2].reverse());
    expect([result.sound.length, mixed(result), result.codes]).toEqual([6, [], []]);
  });

  const alike = {
    'each volume has its own serial': [
      ...textSet('drum', ownSerial('DRUM01'), ownSerial('DRUM02')),
      ...textSet('wheel', ownSerial('WHEEL1'), ownSerial('WHEEL2')),
    ],
    'all labels are the same': [...textSet('drum'), ...textSet('wheel')],
  };
  describe.each(Object.entries(alike))('where %s', (_, tapes) => {
    it.each(['0312', '0123', '023', '013', '302'])('are named and not joined, given as %s', async (order) => {
      for (const inputOf of [sourceOf, (bytes, name) => streamOf(bytes, [500], name)]) {
        const result = await converted([...order].map((index) => inputOf(tapes[index], `tape-${index}`)));
        expect([mixed(result), result.whole]).toEqual([[], false]);
        const { diagnostics } = result.manifest;
        const ambiguous = diagnostics.filter(({ code }) => code === 'volume-ambiguous');
        expect(ambiguous).toHaveLength(order.length);
        for (const { message } of ambiguous) for (const index of order) expect(message).toContain(`tape-${index}`);
        expect(result.codes).not.toContain('volume-missing');
      }
    });
  });

  it.each([
    ['its own serial', ownSerial('SECOND')],
    ['the date of the next day', { created: '95173' }],
  ])('are joined with a warning if the only candidate has %s', async (_, labels) => {
    const complete = writeTape(records, ownSerial('SINGLE'));
    const result = await converted([...textSet('drum', {}, labels), complete]);
    expect([result.sound.length, result.codes, result.whole]).toEqual([6, ['volumes-assumed'], true]);
  });
});

describe('a missing trailer label', () => {
  it.each(['aws', 'simh', 'file'])('is a loss even where every document is sound (%s)', async (container) => {
    const result = await converted(writeTape(records, { container, labels: 'no-trailer' }));
    expect([result.sound.length, result.codes, result.whole]).toEqual([3, ['trailer-missing'], false]);
  });

  it('keeps a document from going on in the next volume, since its middle may be lost', async () => {
    const result = await converted(textSet('drum', { labels: 'no-trailer' }));
    expect([result.sound, result.damaged]).toEqual([['EP9000001A1', 'EP9000003A1'], ['EP9000002A1']]);
  });
});

describe('an empty file', () => {
  const [tape, nothing] = [writeTape(records), Buffer.alloc(0)];

  it('is a loss as one of several inputs', async () => {
    const sgml = Buffer.from(inventedMixed(0, 0).text);
    for (const other of [tape, sgml]) {
      for (const empty of [nothing, streamOf(nothing, [1], 'input-2'), gzipSync(nothing), await zipOf({})]) {
        const { manifest, whole } = await converted([other, empty]);
        expect([manifest.diagnostics, whole]).toMatchObject([[{ code: 'empty-file', input: 'input-2' }], false]);
      }
    }
  });

  it('may be a folder without files', async () => {
    expect(await converted([tape, newFolder()])).toMatchObject({ codes: ['empty-file'], whole: false });
  });

  it('is a warning inside an archive, and nothing if its name explains it', async () => {
    const result = await converted([await zipOf({ tape, second: nothing }), sourceOf(nothing, 'shelf/.gitkeep')]);
    expect([result.manifest.diagnostics, result.whole]).toMatchObject([
      [{ code: 'empty-member', member: 'second' }],
      true,
    ]);
  });
});

describe('a tape of several files', () => {
  const files = () => [st35Records(inventedMixed(5)), [Buffer.from('A note from the computer centre.')], records];

  it.each([
    ['aws', 'all'],
    ['simh', 'none'],
    ['file', 'all'],
  ])('has each detected on its own (%s, labels: %s)', async (container, labels) => {
    const result = await converted(joined(tapePieces(files(), { container, labels })));
    expect(result.sound).toHaveLength(4);
    expect(result.codes).toEqual(['unrecognised-data']);
    expect(result.manifest.inputs[0].detected.format).toBe('st35+st33');
    expect(result.manifest.inputs[0].labels.dataSets).toHaveLength(3);
  });

  it('may hold bare SGML in fixed blocks', async () => {
    const sgml = Buffer.from([0, 1].map((index) => inventedMixed(index, 0).text).join('\n'));
    const blocks = Array.from({ length: Math.ceil(sgml.length / 800) }, (_, at) =>
      sgml.subarray(at * 800, at * 800 + 800),
    );
    const result = await converted(writeTape(blocks, { descriptors: 'none', blockSize: 810 }));
    expect(result.documents()).toEqual((await converted(sgml)).documents());
  });
});
