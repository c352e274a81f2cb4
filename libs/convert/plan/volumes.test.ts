import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { inventedFacsimile, inventedMixed } from '../../../test/support/invented.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { joined, tapePieces, writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';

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
