// Streams an export that is a folder as a ZIP.
import { PassThrough } from 'node:stream';
import { type ZipEntry, zip } from '../../codecs/zip/write.ts';
import type { Sink } from '../../model/bytes/ports.ts';

/** If `writeFolder` fails, the stream fails before the ZIP's directory, so that no ZIP looks whole that is not. */
export async function* zipped(writeFolder: (sink: Sink) => Promise<unknown>): AsyncGenerator<Uint8Array> {
  const queue = new PassThrough({ objectMode: true });
  const waiting = new Set<(error: Error) => void>();
  const abandoned = (): Error => new Error('The ZIP is no longer being read.');

  // A write resolves only once its entry is in the ZIP, because the writer may checksum the bytes as they pass.
  const write: Sink['write'] = (path, content) =>
    new Promise<void>((resolve, reject) => {
      if (queue.destroyed) return reject(abandoned());
      waiting.add(reject);
      const onPacked = (): void => {
        waiting.delete(reject);
        resolve();
      };
      queue.write({ entry: { path, content, compress: /\.(xml|ndjson)$/.test(path) }, onPacked });
    });

  async function* entries(): AsyncGenerator<ZipEntry> {
    for await (const { entry, onPacked } of queue) {
      yield entry;
      onPacked();
    }
  }

  // The loop above throws the error. Until that loop has started, the event needs a listener.
  queue.on('error', () => {});
  writeFolder({ write }).then(
    () => queue.end(),
    (error) => queue.destroy(error),
  );
  try {
    yield* zip(entries(), new Date());
  } finally {
    queue.destroy();
    for (const reject of waiting) reject(abandoned());
  }
}
