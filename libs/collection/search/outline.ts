// One pass over documents.ndjson gives all that is kept about a result.
import { crc32 } from 'node:zlib';
import type { DocumentRecord, Manifest } from '../../model/result/format.ts';
import type { StoredFile } from '../../model/result/reading.ts';
import { type Block, BlockBuilder } from './block.ts';
import { type DiagnosticGroup, DiagnosticGroups, placedDiagnostics } from './diagnostic-groups.ts';
import { pacer } from './pace.ts';
import { TapeMap, type Track } from './tape-map.ts';

const BLOCK_DOCUMENTS = 1024;

/** The lines from which one block is made. */
export interface Run {
  /** Where each line starts, and where the last one ends. */
  offsets: Float64Array;
  /** The CRC of each document's id. */
  ids: Uint32Array;
}

/** Small enough to keep whole, at 12 bytes a document, however large the result. */
export interface Outline {
  runs: Run[];
  map: Track[];
  diagnostics: DiagnosticGroup[];
}

export async function* recordsIn(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<[DocumentRecord, bytes: number]> {
  const pause = pacer();
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    for (let bytes = rest.indexOf('\n') + 1; bytes > 0; bytes = rest.indexOf('\n') + 1) {
      yield [JSON.parse(rest.toString('utf8', 0, bytes)), bytes];
      rest = rest.subarray(bytes);
      await pause();
    }
  }
}

export async function outlineOf(
  index: StoredFile,
  manifest: Manifest,
  keep: (run: Run, block: Block) => void,
): Promise<Outline> {
  const [map, groups] = [new TapeMap(manifest), new DiagnosticGroups(manifest)];
  const runs: Run[] = [];
  let [block, offsets, ids, offset] = [new BlockBuilder(), [0], [] as number[], 0];
  const endRun = (): void => {
    const run = { offsets: Float64Array.from(offsets), ids: Uint32Array.from(ids) };
    runs.push(run);
    keep(run, block.finish());
    [block, offsets, ids] = [new BlockBuilder(), [offset], []];
  };
  for await (const [record, bytes] of recordsIn(index.read())) {
    const diagnostics = placedDiagnostics(record);
    map.add(record, diagnostics);
    groups.add(record.id, diagnostics);
    block.add(record);
    offset += bytes;
    offsets.push(offset);
    if (ids.push(crc32(record.id)) === BLOCK_DOCUMENTS) endRun();
  }
  if (ids.length > 0) endRun();
  return { runs, map: map.finish(), diagnostics: groups.finish() };
}
