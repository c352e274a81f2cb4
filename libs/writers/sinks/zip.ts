import { createWriteStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Batch, BatchWriter, type ZipEntry, zip } from '../../codecs/zip/write.ts';
import { type Draft, WRITE_BUFFER_BYTES } from './files.ts';
import type { Output, OutputFile } from './output.ts';

const isCompressible = (path: string): boolean => !/\.(tif|pdf)$/.test(path);

/** Packs files on a conversion thread, into a batch that `zipOutput` appends. */
export function zipPacker(date: Date): { add(files: readonly OutputFile[]): void; finish(): Batch } {
  const batch = new BatchWriter(date);
  return {
    add(files) {
      for (const { path, data } of files) batch.add(path, data, isCompressible(path));
    },
    finish: () => batch.finish(),
  };
}

export function zipOutput(draft: Draft): Output {
  const queue = new PassThrough({ objectMode: true });
  let fail: ((error: unknown) => void) | undefined;

  async function* entries(): AsyncGenerator<ZipEntry | Batch> {
    for await (const { entry, written } of queue as AsyncIterable<{ entry: ZipEntry | Batch; written(): void }>) {
      yield entry;
      written();
    }
  }
  const date = new Date();
  const done = pipeline(zip(entries(), date), createWriteStream(draft.path, { highWaterMark: WRITE_BUFFER_BYTES }));
  done.catch((error) => fail?.(error));

  // One entry at a time, in the order asked for.
  let last: Promise<void> = Promise.resolve();
  const append = (entry: ZipEntry | Batch): Promise<void> => {
    last = last.then(() =>
      queue.destroyed
        ? done
        : new Promise((written, failed) => {
            fail = failed;
            queue.write({ entry, written });
          }),
    );
    return last;
  };
  return {
    zip: { date, append },
    write: (name, content) => append({ path: name, content, compress: isCompressible(name) }),
    async finish() {
      queue.end();
      await done;
      await draft.commit();
    },
    async abandon(keep) {
      queue.end();
      await done.catch(() => {});
      if (!keep) await draft.discard();
    },
  };
}
