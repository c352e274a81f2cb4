import { describe, expect, it } from 'vitest';
import { converted } from '../support/in-memory.ts';
import { inventedFacsimile } from '../support/invented.ts';
import { rawSectors, readIso, writeIso } from '../support/iso-writer.ts';
import { lacks } from '../support/needs.ts';
import { flipped, idOf, made, textOf } from '../support/packing.ts';
import { st33Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();
const SECTOR = 2048;
const LONG = `Week 1 of the year/${'größer-'.repeat(7)}.sgm`;
const FILES = { [`one/${LONG}`]: textOf(0), 'one/a/b/c/d/e/f/g/h/deep.sgm': textOf(1), 'two/added.sgm': textOf(2) };
const ids = (...indexes: number[]) => indexes.map(idOf);
const inSectors = (bytes: Uint8Array | string) =>
  Buffer.concat([Buffer.from(bytes)], Math.ceil(Buffer.from(bytes).length / SECTOR) * SECTOR);
const page = (index: number) => Buffer.concat([Buffer.alloc(4), ...st33Records(inventedFacsimile(index, 1))]);
const plain = writeIso({ 'A.SGM': textOf(0), 'B.SGM': textOf(1) });

describe.skipIf(lacks('genisoimage', 'xorriso'))('discs by mastering programs', () => {
  const mkisofs = 'LC_ALL=C genisoimage -quiet -D';
  const xorriso = 'LC_ALL=C.UTF-8 xorriso -joliet on -md5 on';

  it.each([
    ...['', '-J', '-R -T', '-J -R -XA', '-udf -J', '-iso-level 4', '-hfs', '-no-pad'].map((o) => `${mkisofs} ${o} one`),
    `${mkisofs} -J -hide deep.sgm one`,
    `${mkisofs} -hide deep.sgm one`,
    `${xorriso} -outdev x.iso -map one /; cat x.iso`,
  ])('have nothing unexplained after `%s`', async (command) => {
    const { sound, whole, codes } = await converted(made(scratch(), FILES, command));
    expect({ sound: sound.sort(), whole, codes }).toEqual({ sound: ids(0, 1), whole: true, codes: [] });
  });

  it.each(['-J', '-R'])('give the long names of %s', async (option) => {
    const { files } = await readIso(made(scratch(), FILES, `${mkisofs} -input-charset utf-8 ${option} one`));
    expect(files[0]).toMatchObject({ path: LONG, shortPath: expect.stringMatching(/^WEEK_1_O\/GR\w+\.SGM$/) });
  });

  it.each([
    `${mkisofs} -R -o 1.iso one; cat 1.iso; ${mkisofs} -R -M 1.iso -C 0,$(($(wc -c <1.iso) / 2048)) two`,
    `${mkisofs} -R -o 1.iso one; cat 1.iso; ${mkisofs} -R -M 1.iso -C 0,11702 two`,
    `${mkisofs} one; ${mkisofs} two`,
    `${xorriso} -outdev x.iso -map one /; ${xorriso} -dev x.iso -rm_r /a -- -map two /two; cat x.iso`,
  ])('give every session of `%s`', async (command) => {
    const { sound, whole, codes } = await converted(made(scratch(), FILES, command));
    expect({ sound: sound.sort(), whole, codes }).toEqual({ sound: ids(0, 1, 2), whole: true, codes: [] });
  });
});

describe('sectors outside the directory tree', () => {
  it('are searched for documents', async () => {
    const image = Buffer.concat([plain, ...[textOf(2), page(3), page(4), textOf(5)].map(inSectors)]);
    for (const bytes of [image, rawSectors(image, 1)]) {
      const { sound, whole } = await converted(bytes);
      expect([sound.sort(), whole]).toEqual([ids(0, 1, 2, 3, 4, 5), true]);
    }
  });

  it('are otherwise kept as rejected', async () => {
    const { files, manifest, whole } = await converted(Buffer.concat([plain, inSectors('a private note\n')]));
    expect(manifest.rejected).toMatchObject([{ offset: plain.length }]);
    expect([String(files.get(manifest.rejected[0].path)), whole]).toEqual(['a private note\n', false]);
  });

  it("are extras in the system area and in the rest of a file's last block", async () => {
    const { manifest, whole } = await converted(
      Buffer.from(plain)
        .fill(7, 100, 200)
        .fill(7, plain.length - 2),
    );
    expect([manifest.extras.length, whole]).toEqual([2, true]);
  });
});

describe.each([1, 2])('a raw sector in mode %d', (mode) => {
  const raw = rawSectors(plain, mode);
  const at = raw.lastIndexOf('</PATDOC') - 20;

  it('that fails its checksum marks its document', async () => {
    const { sound, damaged, codes } = await converted(flipped(raw, at));
    expect([sound, damaged]).toEqual([ids(0), ids(1)]);
    expect(codes).toContain('sector-misread');
  });

  it('need not have a checksum if none has', async () => {
    const bare = Buffer.from(raw);
    for (let end = 2352; end <= bare.length; end += 2352) bare.fill(0, end - (mode === 1 ? 288 : 280), end);
    expect(await converted(bare)).toMatchObject({ sound: ids(0, 1), whole: true });
  });
});

it.each([SECTOR, 2352])('a Nero image with sectors of %d bytes is read', async (size) => {
  const track = Buffer.concat([Buffer.alloc(150 * size), size === SECTOR ? plain : rawSectors(plain, 1)]);
  const list = Buffer.from(`CUEX\0\0\0\x08A\x01\x01\0\0\0\0\0END!\0\0\0\0NER5${'\0'.repeat(8)}`);
  list.writeUInt32BE(track.length, list.length - 4);
  expect(await converted(Buffer.concat([track, list]))).toMatchObject({ sound: ids(0, 1), whole: true, codes: [] });
});

it('a High Sierra disc is read', async () => {
  const image = writeIso({ 'A/B.SGM': textOf(0) }, { highSierra: true });
  expect(await converted(image)).toMatchObject({
    records: [{ source: { member: 'A/B.SGM' } }],
    whole: true,
    codes: [],
  });
});

it.skipIf(lacks('genisoimage')).each(['FIRST_PA.IMG', 'first page.img'])(
  'an index may call a file %s',
  async (name) => {
    const files = { 'in/first page.img': page(0), 'in/IMAGELOC.TXT': `EPA109000001${'0'.repeat(32)}\\${name}\r\n` };
    const disc = made(scratch(), files, 'LC_ALL=C genisoimage -quiet -J in');
    expect(await converted(disc)).toMatchObject({ sound: ids(0), whole: true, codes: [] });
  },
);
