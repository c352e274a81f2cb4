import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type ZipEntry, zip } from '../../codecs/zip/write.ts';
import type { Output } from './output.ts';

/** The ZIP gets its name only once it is whole. */
export async function zipOutput(path: string): Promise<Output> {
  await mkdir(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  const queue = new PassThrough({ objectMode: true });
  let fail: ((error: unknown) => void) | undefined;

  async function* entries(): AsyncGenerator<ZipEntry> {
    for await (const { entry, written } of queue as AsyncIterable<{ entry: ZipEntry; written(): void }>) {
      yield entry;
      written();
    }
  }
  const done = pipeline(zip(entries(), new Date()), createWriteStream(partial, { highWaterMark: 1 << 20 }));
  done.catch((error) => fail?.(error));

  // One entry at a time, in the order asked for.
  let last: Promise<void> = Promise.resolve();
  return {
    write(name, content) {
      const entry = { path: name, content, compress: !/\.(tif|pdf)$/.test(name) };
      last = last.then(() =>
        queue.destroyed
          ? done
          : new Promise((written, failed) => {
              fail = failed;
              queue.write({ entry, written });
            }),
      );
      return last;
    },
    async finish() {
      queue.end();
      await done;
      await rename(partial, path);
    },
    async abandon(keep) {
      queue.end();
      await done.catch(() => {});
      if (!keep) await rm(partial, { force: true });
    },
  };
}
