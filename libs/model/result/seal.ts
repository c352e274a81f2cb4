// Checksums of the manifest and the index, which list all other files. With them, every file of a result can be
// verified.

import { createHash, hash } from 'node:crypto';
import { chunksOf, tapped } from '../bytes/chunks.ts';
import type { Sink } from '../bytes/ports.ts';
import { VERSION } from '../version.ts';
import type { Manifest, ResultFile } from './format.ts';

/** Passes files on, and adds each to `written` with its checksum. */
export function summingSink(sink: Sink, written: ResultFile[]): Sink {
  return {
    async write(path, data) {
      const sum = createHash('sha256');
      let bytes = 0;
      const summed = tapped(chunksOf(data), (chunk, end) => {
        sum.update(chunk);
        bytes = end;
      });
      await sink.write(path, summed);
      written.push({ path, bytes, sha256: sum.digest('hex') });
    },
  };
}

export const manifestText = (manifest: Manifest): string => `${JSON.stringify(manifest, null, 2)}\n`;

/** The manifest as it is to be stored, with this version's number and its own checksum. */
export function sealed<Own extends Manifest>(manifest: Own): Own {
  const stamped = { ...manifest, unreelVersion: VERSION };
  return { ...stamped, checksum: checksumOf(stamped) };
}

export function checksumOf(manifest: Manifest): string {
  return hash('sha256', manifestText({ ...manifest, checksum: undefined }));
}
