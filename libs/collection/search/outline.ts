// One pass over documents.ndjson gives a result's outline, which is all that is kept in memory about it.

import { crc32 } from 'node:zlib';
import type { Chunks } from '../../model/bytes/chunks.ts';
import type { DocumentRecord, Manifest } from '../../model/result/format.ts';
import type { StoredFile } from '../../model/result/reading.ts';
import { type DiagnosticGroup, DiagnosticGroups, placedDiagnostics } from './diagnostic-groups.ts';
import { pacer } from './pace.ts';
import { TapeMap, type Track } from './tape-map.ts';

/** Small enough to keep whole, at 12 bytes a document. */
export interface Outline {
  /** Where each line starts, and where the last one ends. */
  offsets: Float64Array;
  /** The CRC of each document's id. */
  ids: Uint32Array;
  map: Track[];
  diagnostics: DiagnosticGroup[];
}

export async function* entriesIn(chunks: Chunks): AsyncGenerator<[DocumentRecord, line: Buffer]> {
  const pause = pacer();
  let begun: Buffer[] = [];
  for await (const chunk of chunks) {
    let rest = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let bytes = rest.indexOf('\n') + 1; bytes > 0; bytes = rest.indexOf('\n') + 1) {
      // Only a line that spans chunks is copied, as copies of whole chunks pile up as garbage.
      const line = begun.length > 0 ? Buffer.concat([...begun, rest.subarray(0, bytes)]) : rest.subarray(0, bytes);
      yield [JSON.parse(line.toString()), line];
      [begun, rest] = [[], rest.subarray(bytes)];
      await pause();
    }
    begun.push(rest);
  }
}

/** A growing list of numbers. A plain array of a million would leave several times its size in garbage as it grew. */
class NumberList {
  #all = new Float64Array(1024);
  #count = 0;

  push(value: number): void {
    if (this.#count === this.#all.length) {
      const full = this.#all;
      this.#all = new Float64Array(2 * full.length);
      this.#all.set(full);
    }
    this.#all[this.#count++] = value;
  }

  finish(): Float64Array {
    return this.#all.subarray(0, this.#count);
  }
}

export async function outlineOf(index: StoredFile, manifest: Manifest): Promise<Outline> {
  const [map, groups] = [new TapeMap(manifest), new DiagnosticGroups(manifest)];
  const [offsets, ids] = [new NumberList(), new NumberList()];
  let offset = 0;
  offsets.push(offset);
  for await (const [record, line] of entriesIn(index.read())) {
    const diagnostics = placedDiagnostics(record);
    map.add(record, diagnostics);
    groups.add(record.id, diagnostics);
    offset += line.length;
    offsets.push(offset);
    ids.push(crc32(record.id));
  }
  return {
    offsets: offsets.finish(),
    ids: new Uint32Array(ids.finish()),
    map: map.finish(),
    diagnostics: groups.finish(),
  };
}
