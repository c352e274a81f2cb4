// Converts media for a collection.
import type { ConvertOptions } from '../../convert/convert.ts';
import { resolveOptions } from '../../convert/options.ts';
import { allOf } from '../../model/bytes/chunks.ts';
import type { Sink, Source } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { safeName } from '../../model/result/file.ts';
import { FORMAT_VERSION, INDEX_PATH, type Manifest, type ResultFile } from '../../model/result/format.ts';
import { summingSink } from '../../model/result/seal.ts';
import { VERSION } from '../../model/version.ts';
import { isForeign, mayBeNote } from './other-files.ts';

/**
 * Converts to `out`, which is `sink` or the folder behind it. Inputs that give no document still get a manifest, and
 * a medium among them is kept whole, with its framing, so that a later release can try it again.
 */
export async function convertMedia(
  sources: Source[],
  { out, sink }: { out: string | Sink; sink: Sink },
  options: ConvertOptions,
): Promise<Manifest> {
  const { convertWith } = await import('../../convert/convert.ts');
  try {
    return await convertWith({ hasSummaries: false }, sources, out, options);
  } catch (error) {
    if (!(error instanceof UnreelError) || !['empty-input', 'unrecognised-input'].includes(error.code)) throw error;
  }
  const { inspect } = await import('../../convert/inspect.ts');
  const { documents: _documents, dates: _dates, ...found } = await inspect(sources, options);
  await sink.write(INDEX_PATH, new Uint8Array());
  const rejected: Manifest['rejected'] = [];
  for (const [index, source] of sources.entries()) {
    const input = found.inputs[index];
    if (!input?.size || (sources.length === 1 && isForeign(input) && !mayBeNote(input))) continue;
    const written: ResultFile[] = [];
    const path = `rejected/${String(rejected.length + 1).padStart(6, '0')}-${safeName(source.name)}-at-0.bin`;
    await summingSink(sink, written).write(path, allOf(source));
    rejected.push({ ...(written[0] as ResultFile), input: source.name, offset: 0 });
  }
  const stated = { formatVersion: FORMAT_VERSION, options: resolveOptions(options), unreelVersion: VERSION };
  return { ...stated, ...found, rejected, extras: [], authority: [] };
}
