import { expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { idOf, textOf } from '../../../test/support/packing.ts';
import { zipOf } from '../../../test/support/zip.ts';

const zip = await zipOf({ a: textOf(0), b: textOf(1) });
const [directory, lastListed, end] = [zip.indexOf('PK\x01\x02'), zip.lastIndexOf('PK\x01\x02'), zip.length - 22];
const ids = (...indexes: number[]) => indexes.map(idOf);

function withBeforeDirectory(bytes: string) {
  const longer = Buffer.concat([zip.subarray(0, directory), Buffer.from(bytes), zip.subarray(directory)]);
  longer.writeUInt32LE(directory + Buffer.byteLength(bytes), longer.length - 6);
  return longer;
}

it('reads past a count that has wrapped', async () => {
  const wrapped = Buffer.from(zip);
  for (const at of [8, 10]) wrapped.writeUInt16LE(1, end + at);
  expect(await converted(wrapped)).toMatchObject({ sound: ids(0, 1), whole: true });
});

it('reads a file that the directory leaves out', async () => {
  const shorter = Buffer.concat([zip.subarray(0, lastListed), zip.subarray(end)]);
  shorter.writeUInt32LE(lastListed - directory, shorter.length - 10);
  expect(await converted(shorter)).toMatchObject({ sound: ids(0, 1), codes: ['files-unlisted'] });
});

it('searches bytes that nothing explains, and keeps what is no document', async () => {
  for (const bytes of [withBeforeDirectory(textOf(2)), Buffer.concat([zip, Buffer.from(textOf(2))])]) {
    expect(await converted(bytes)).toMatchObject({ sound: ids(0, 1, 2), whole: true });
  }
  const { files, manifest, whole } = await converted(withBeforeDirectory('a private note'));
  expect([String(files.get(manifest.rejected[0].path)), whole]).toEqual(['a private note', false]);
});

it('does not take the directory of a stored ZIP for one that is cut off', async () => {
  const outer = await zipOf({ 'c.sgm': textOf(2), 'inner.zip': zip }, false);
  const { sound, codes } = await converted(outer.subarray(0, outer.indexOf(zip) + zip.length));
  expect([sound, codes]).toEqual([ids(2, 0, 1), ['archive-damaged']]);
});

it('keeps the program of a self-extracting ZIP as an extra', async () => {
  const { sound, whole, manifest } = await converted(Buffer.concat([Buffer.from('MZ\x01PK\x03\x04\xff code'), zip]));
  expect([sound, whole, manifest.extras.length]).toEqual([ids(0, 1), true, 1]);
});

it('rejects an inner ZIP with nothing readable in it, and reads its neighbours', async () => {
  const { sound, codes } = await converted(await zipOf({ 'broken.zip': zip.subarray(0, 20), 'sound.zip': zip }));
  expect([sound, codes]).toEqual([ids(0, 1), ['archive-unsupported']]);
});
