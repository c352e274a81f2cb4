import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { inventedImage, inventedMixed, inventedNumber, seeded } from '../../../test/support/invented.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { LIMITS } from '../../model/limits.ts';
import { convert } from '../convert.ts';
import { Occurrences } from './occurrences.ts';

const tapeOf = (...indexes) => writeTape(indexes.flatMap((index) => st35Records(inventedMixed(index))));
const id = (index) => `EP${inventedNumber(index)}A1`;

describe('gzip and ZIP', () => {
  it('are unpacked in any nesting, from a file or a stream', async () => {
    const tape = tapeOf(0, 1);
    const clean = await converted(tape);
    const wrapped = [
      gzipSync(tape),
      Buffer.concat([gzipSync(tape.subarray(0, 999)), gzipSync(tape.subarray(999)), Buffer.alloc(50)]),
      await zipOf({ 'a/tape': tape }),
      await zipOf({ tape }, false),
      await zipOf({ 'tape.gz': gzipSync(tape) }),
      gzipSync(await zipOf({ inner: await zipOf({ tape }) })),
    ];
    for (const bytes of wrapped) {
      for (const input of [sourceOf(bytes), streamOf(bytes, [100])]) {
        const { documents, manifest, whole } = await converted(input);
        expect(documents()).toEqual(clean.documents());
        const sha256 = createHash('sha256').update(bytes).digest('hex');
        expect(manifest.inputs).toMatchObject([{ sha256, size: bytes.length, bytes: clean.manifest.inputs[0].bytes }]);
        expect(whole).toBe(true);
      }
    }
  });

  it('give what comes before the place where they are cut off', async () => {
    const noise = Array.from({ length: 30 }, (_, seed) => inventedImage(seed, 1000, 400));
    const tape = writeTape([...st35Records(inventedMixed(0)), ...st35Records({ number: '9000002', images: noise })]);
    for (const bytes of [gzipSync(tape), await zipOf({ tape }), await zipOf({ tape }, false)]) {
      const result = await converted(bytes.subarray(0, bytes.length >> 1));
      expect([result.sound, result.damaged]).toEqual([[id(0)], [id(1)]]);
      expect(result.codes).toContain('archive-damaged');
    }
  });

  it("mark the documents that fail the ZIP's checksum", async () => {
    const zip = await zipOf({ tape: tapeOf(0) }, false);
    zip[zip.indexOf(Buffer.of(0xc7, 0x85, 0x99))] = 0xc8;
    expect(await converted(zip)).toMatchObject({ codes: ['archive-damaged'], damaged: [id(0)] });
  });

  it('keep every document despite a bad gzip checksum, or bytes after it', async () => {
    const packed = gzipSync(tapeOf(0, 1));
    const followed = await converted(Buffer.concat([packed, Buffer.from('junk')]));
    expect([followed.sound, followed.codes]).toEqual([[id(0), id(1)], ['stray-bytes']]);
    expect(followed.manifest.inputs[0].bytes.rejected).toBe(4);
    packed[packed.length - 8] ^= 1;
    const { damaged, codes } = await converted(packed);
    expect([damaged, codes]).toEqual([[id(0), id(1)], ['archive-damaged']]);
  });

  it('may have every optional field of a gzip header', async () => {
    const packed = gzipSync(tapeOf(0));
    packed[3] = 2 | 4 | 8 | 16;
    const fields = Buffer.from('\x04\0XY\0\0tape.aws\0a comment\0CC');
    const input = streamOf(Buffer.concat([packed.subarray(0, 10), fields, packed.subarray(10)]), [3]);
    const { sound, codes } = await converted(input);
    expect([sound, codes]).toEqual([[id(0)], []]);
  });

  it('keep a file of an unknown format, and one that an operating system left', async () => {
    const result = await converted(
      await zipOf({ tape: tapeOf(0), 'letter.txt': 'Dear colleagues', '__MACOSX/._tape': 'x' }),
    );
    expect(result.sound).toEqual([id(0)]);
    expect(result.manifest.diagnostics).toMatchObject([{ code: 'unrecognised-data', member: 'letter.txt' }]);
    expect(String(result.files.get(result.manifest.rejected[0].path))).toBe('Dear colleagues');
    expect(result.manifest.extras).toMatchObject([{ member: '__MACOSX/._tape' }]);
  });

  it('cannot name a file outside the result', async () => {
    const zip = await zipOf({ 'AA/AA/evil': 'x', 'BB/BB/tape': tapeOf(0) }, false);
    const hostile = Buffer.from(
      zip
        .toString('latin1')
        .replaceAll('AA/AA/evil', '../../..\\..')
        .replace(/\.\.\\\.\./g, '.\\..')
        .replaceAll('BB/BB', '/\n/..'),
      'latin1',
    );
    const result = await converted(sourceOf(hostile, '../../in\0put'));
    expect(result.sound).toEqual([id(0)]);
    expect(result.manifest.rejected).toHaveLength(1);
    for (const path of result.files.keys()) expect(path).toMatch(/^(?!.*\.\.)[\w~.-]+(\/[\w~.-]+)*$/);
  });
});

describe('limits', () => {
  it('refuse an archive that expands too far', async () => {
    const member = gzipSync(Buffer.alloc(8 << 20));
    let written = 0;
    const bomb = streamOf(Buffer.concat(Array(1000).fill(member)), [member.length]);
    const counting = {
      async write(_, data) {
        written += data.length;
      },
    };
    await expect(convert(bomb, counting, { threads: 0 })).rejects.toMatchObject({ code: 'limit-exceeded' });
    expect(written).toBeLessThanOrEqual(LIMITS.expansionFloor);
  });

  it('refuse a ZIP that claims too many entries', async () => {
    const end = Buffer.alloc(56 + 20 + 22);
    for (const [at, signature] of [
      [0, 0x06064b50],
      [56, 0x07064b50],
      [76, 0x06054b50],
    ])
      end.writeUInt32LE(signature, at);
    end.writeUInt32LE(LIMITS.entries + 1, 32);
    end.writeUInt32LE(4, 64);
    await expect(converted(Buffer.concat([Buffer.from('PK\x03\x04'), end]))).rejects.toMatchObject({
      code: 'limit-exceeded',
    });
  });

  it('stop at archives nested too deep', async () => {
    let bytes = tapeOf(0);
    for (let depth = 0; depth <= LIMITS.nesting; depth++) bytes = gzipSync(bytes);
    await expect(converted(bytes)).rejects.toThrow('nested more than 4 deep');
  });

  it('damage only the document whose text is too long', async () => {
    const filler = Buffer.alloc(1 << 20, 'a');
    async function* stream() {
      yield Buffer.from('<PATDOC CY=EP DNUM=9000009 KIND=A1><SDODE><P>');
      for (let count = 0; count <= LIMITS.textBytes >> 20; count++) yield filler;
      yield Buffer.from(`</PATDOC>${inventedMixed(0, 0).text}`);
    }
    const result = await converted({ name: 'long', stream: stream() });
    expect([result.damaged, result.sound]).toEqual([['EP9000009A1'], [id(0)]]);
    expect(new Set(result.codes)).toEqual(new Set(['document-too-large']));
    expect(result.manifest.inputs[0].bytes.rejected).toBeGreaterThan(LIMITS.textBytes);
  });

  it('list only so many diagnostics, and count them all', async () => {
    const { text } = inventedMixed(0, 0);
    const { manifest } = await converted(Buffer.from(`${text}${text}rubbish`.repeat(LIMITS.manifestDiagnostics + 5)));
    expect(manifest.diagnostics).toHaveLength(LIMITS.manifestDiagnostics);
    expect(manifest.diagnosticCounts['stray-bytes']).toBe(LIMITS.manifestDiagnostics + 5);
  });
});

describe('input that holds no patents', () => {
  const random = seeded(1);
  it.each([
    ['PDF', Buffer.from('%PDF-1.4\n1 0 obj')],
    ['an HTML page', Buffer.from('<!DOCTYPE html>\n<html><body>404')],
    ['root element invoice', Buffer.from('<?xml version="1.0"?><invoice id="x"/>')],
    ['plain text', Buffer.from('country,number\nEP,1\n')],
    ['zero bytes', Buffer.alloc(100_000)],
    ['binary data', Buffer.alloc(100_000).map(random)],
    ['volume TEST01, data set PAYROLL (record format VB', writeTape([Buffer.from('no patent')], { name: 'PAYROLL' })],
  ])('is refused as %s', async (words, bytes) => {
    await expect(converted(bytes)).rejects.toMatchObject({
      code: 'unrecognised-input',
      message: expect.stringContaining(words),
    });
  });

  it('is refused as empty', async () => {
    await expect(converted(Buffer.alloc(0))).rejects.toMatchObject({ code: 'empty-input' });
  });
});

it('counts occurrences of many identities exactly', () => {
  const occurrences = new Occurrences();
  const ids = Array.from({ length: 100_000 }, (_, index) => id(index));
  for (const expected of [1, 2])
    expect(new Set(ids.map((each) => occurrences.count(each)))).toEqual(new Set([expected]));
});
