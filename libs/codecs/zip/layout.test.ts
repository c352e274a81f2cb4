import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import yauzl from 'yauzl';
import { directoryOf, headerOf, lengthOf, placed } from './layout.ts';
import { ending } from './records.ts';

it('lays out files past 4 GiB, and more than 65,535 of them, where yauzl finds them', async () => {
  const modified = new Date('2001-02-03');
  const small = Array.from({ length: 66_000 }, (_, n) => ({ path: `größe/${n}`, size: n % 3, crc: n }));
  const files = placed([{ path: 'first', size: 1, crc: 1 }, { path: 'huge', size: 5 * 2 ** 30, crc: 2 }, ...small]);
  const start = lengthOf(files);
  const directory = directoryOf(files, modified);
  const tail = Buffer.concat([directory, ending(files.length, start, start + directory.length)]);

  // Only the records exist, and only they are asked for.
  class Records extends yauzl.RandomAccessReader {
    override _readStreamForRange(from, to) {
      const file = files.find((each) => each.start <= from && from < each.data);
      const [bytes, at] = file ? [headerOf(file, modified), file.start] : [tail, start];
      return Readable.from([bytes.subarray(from - at, to - at)]);
    }
  }
  const zip = await yauzl.fromRandomAccessReaderPromise(new Records(), start + tail.length, { autoClose: false });
  expect(zip.entryCount).toBe(files.length);
  const found = [];
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart: data } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    if (found.push({ path: entry.fileName, size: entry.uncompressedSize, crc: entry.crc32, data }) === 5) break;
  }
  expect(files.slice(0, 5)).toMatchObject(found);
});
