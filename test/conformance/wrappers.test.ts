import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { converted, streamOf } from '../support/in-memory.ts';
import { lacks } from '../support/needs.ts';
import { flipped, idOf, made, noisyTape, tapeOf, textOf } from '../support/packing.ts';
import { scratchFolders } from '../support/scratch.ts';
import { writeTape } from '../support/tape-writer.ts';

const scratch = scratchFolders();
const tape = noisyTape(40);
const clean = await converted(tape);
const packed = (command: string, files: Parameters<typeof made>[1] = { tape }) => made(scratch(), files, command);
const texts = { 'a.sgm': textOf(0), 'b.sgm': textOf(1), 'c.sgm': textOf(2) };
const LONG = `${'long-'.repeat(30)}/${'name-'.repeat(30)}`;

async function expectClean(input: Parameters<typeof converted>[0]) {
  const { documents, whole, codes } = await converted(input);
  expect({ whole, codes }).toEqual({ whole: true, codes: clean.codes });
  expect(documents()).toEqual(clean.documents());
}

describe.skipIf(lacks('tar', 'bzip2', 'xz', 'compress', 'zip', '7z'))('wrappers', () => {
  it.each([
    ...['v7', 'ustar', 'gnu', 'pax'].map((format) => `tar c --format=${format} tape`),
    'bzip2 -1 <tape',
    'head -c 999 tape | bzip2; tail -c +1000 tape | bzip2',
    'xz -1 <tape',
    'xz -1 --check=sha256 --block-size=50000 <tape | xz -0 --check=crc32',
    'head -c 999 tape | xz -1; head -c 8 /dev/zero; tail -c +1000 tape | xz -1',
    'xz --lzma2=preset=0,dict=128MiB <tape',
    'compress -fc <tape',
    'compress -fc -b 12 <tape',
    'zip -q a.zip tape; zip -q b.zip a.zip; tar c b.zip | gzip',
    'zip -q - - <tape | cat',
    'zip -q -fz a.zip tape; cat a.zip',
    'zip -q -Z bzip2 a.zip tape; cat a.zip',
    '7z a -mm=Deflate64 -mx=1 a.zip tape >/dev/null; cat a.zip',
    '7z a -mm=XZ -mx=1 a.zip tape >/dev/null; cat a.zip',
    'zip -q a.zip tape; dd if=a.zip bs=200000 conv=sync',
    'zip -q a.zip tape; cat a.zip; printf "\\032\\032\\032"',
    'zip -q a.zip tape; cat "$(command -v zip)" a.zip',
    'zip -q a.zip tape; cat "$(command -v zip)" a.zip >a.exe; zip -qA a.exe; cat a.exe',
  ])('come off what `%s` makes', async (command) => {
    await expectClean(streamOf(packed(command), [50_001]));
  });

  it.each(['compress -fc <a', 'xz <a', 'bzip2 <a', '7z a -mm=Deflate64 a.zip a >/dev/null; cat a.zip'])(
    'unpack the long repeats of `%s`',
    async (command) => {
      const a = textOf(0) + ' '.repeat(700_000) + textOf(1);
      const { sound, manifest } = await converted(packed(command, { a }));
      expect([sound, manifest.inputs[0].bytes.total]).toEqual([[idOf(0), idOf(1)], Buffer.byteLength(a)]);
    },
  );

  it.each([
    'zip -q0 -s 64k out/a.zip tape',
    '7z a -v30k out/a.zip tape',
    'tar c tape | gzip | split -b 30000 - out/a.tar.gz.',
    'mkdir in; zip -q0 -s 64k in/a.zip tape; zip -qr out/all.zip in',
  ])('are joined after `%s`', async (command) => {
    const folder = scratch();
    made(folder, { tape }, `mkdir out; ${command}`);
    await expectClean(join(folder, 'out'));
  });

  it.skipIf(lacks('genisoimage'))('include the pieces of a disc image', async () => {
    const folder = scratch();
    made(folder, { tape }, 'mkdir out; genisoimage -quiet tape | split -d -b 60000 - out/a.iso.0');
    await expectClean(join(folder, 'out'));
  });

  describe('include a tape that tar wrote', () => {
    const blocks = () => {
      const tar = packed('tar c a.sgm b.sgm c.sgm', texts);
      return Array.from({ length: tar.length / 512 }, (_, at) => tar.subarray(512 * at, 512 * (at + 1)));
    };
    const form = { descriptors: 'none', blockSize: 1 } as const;

    it.each([
      ['aws', 'none'],
      ['het', 'all'],
      ['simh', 'none'],
    ] as const)('as %s, with %s labels', async (container, labels) => {
      const { sound, codes } = await converted(streamOf(writeTape(blocks(), { ...form, container, labels }), [999]));
      expect([sound, codes]).toEqual([[0, 1, 2].map(idOf), []]);
    });

    it('whose misread block costs one document', async () => {
      const image = writeTape(blocks(), { ...form, container: 'simh', labels: 'none' });
      const start = image.indexOf(textOf(1).slice(0, 60));
      for (const at of [start - 1, start + 512 + 3]) image[at] |= 0x80;
      const { sound, damaged } = await converted(image);
      expect([sound, damaged]).toEqual([[idOf(0), idOf(2)], [idOf(1)]]);
    });

    it('whose trailer label is missing', async () => {
      const { sound, whole } = await converted(writeTape(blocks(), { ...form, labels: 'no-trailer' }));
      expect([sound, whole]).toEqual([[0, 1, 2].map(idOf), false]);
    });

    it('whose trailer shows that a block is lost', async () => {
      const image = writeTape(blocks(), { ...form, container: 'simh' });
      const start = image.indexOf(textOf(1).slice(0, 60)) - 4;
      const { sound, whole } = await converted(Buffer.concat([image.subarray(0, start), image.subarray(start + 520)]));
      expect([sound.includes(idOf(1)), whole]).toEqual([false, false]);
    });
  });

  it('name a missing piece, and pass nothing that it touched', async () => {
    const folder = scratch();
    made(folder, { tape }, 'mkdir out; tar c tape | split -d -b 10240 - out/a.tar.; rm out/a.tar.02');
    const { codes, sound, documents } = await converted(join(folder, 'out'));
    expect(codes).toContain('archive-damaged');
    for (const id of sound) expect(documents(id)).toEqual(clean.documents(id));
  });

  it.each(['gnu', 'pax'])('give the long names and links of a %s tar', async (format) => {
    const command = `ln ${LONG} link; ln -s link symbolic; tar c --format=${format} ${LONG} link symbolic`;
    const { records, whole } = await converted(packed(command, { [LONG]: tapeOf(0) }));
    expect([records.map(({ source }) => source.member), whole]).toEqual([[LONG, 'link'], true]);
  });

  it('lose nothing to a damaged tar header, and only one file to a cut', async () => {
    const tar = packed('tar c a.sgm b.sgm c.sgm', texts);
    const struck = await converted(flipped(tar, tar.indexOf('b.sgm')));
    expect(struck.records.map(({ id }) => id)).toEqual([0, 1, 2].map(idOf));
    expect([struck.sound.slice(0, 1), struck.whole]).toEqual([[idOf(0)], false]);
    const cut = await converted(tar.subarray(0, tar.lastIndexOf('</PATDOC')));
    expect([cut.sound, cut.damaged]).toEqual([[idOf(0), idOf(1)], [idOf(2)]]);
  });

  it.each(['tar c a.sgm; tar c b.sgm c.sgm', 'zip -q a.zip a.sgm; zip -q b.zip b.sgm c.sgm; cat a.zip b.zip'])(
    'are all read after `%s`',
    async (command) => {
      const { sound, whole } = await converted(packed(command, texts));
      expect([sound.sort(), whole]).toEqual([[0, 1, 2].map(idOf), true]);
    },
  );

  it('lose only one block to damage in bzip2', async () => {
    const { sound, codes, documents } = await converted(flipped(packed('bzip2 -1 <tape'), 1000));
    expect(codes).toContain('archive-damaged');
    expect(sound.at(-1)).toBe(clean.sound.at(-1));
    for (const id of sound) expect(documents(id)).toEqual(clean.documents(id));
  });

  it('mark what fails the checksum of xz, and keep what comes before a cut', async () => {
    const small = packed('cat *.sgm | xz', texts);
    const indexBytes = 4 * (small.readUInt32LE(small.length - 8) + 1);
    expect((await converted(flipped(small, -13 - indexBytes))).damaged).toEqual([0, 1, 2].map(idOf));
    const xz = packed('xz -1 <tape');
    const { sound, codes } = await converted(xz.subarray(0, xz.length >> 1));
    expect(codes).toContain('archive-damaged');
    expect(sound[0]).toBe(idOf(0));
  });

  it('name what they lack for a sound xz file, and do not call it damaged', async () => {
    await expect(converted(packed('xz --delta --lzma2 <tape'))).rejects.toThrow(/filter besides LZMA2.* another tool/);
  });

  it("mark a tar's files for its gzip checksum, unless they have one of their own", async () => {
    const { sound, damaged } = await converted(flipped(packed('zip -q b.zip b.sgm; tar cz a.sgm b.zip', texts), -8));
    expect([damaged, sound]).toEqual([[idOf(0)], [idOf(1)]]);
  });
});
