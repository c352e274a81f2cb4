import { buffer } from 'node:stream/consumers';
import { type ConvertOptions, convert } from '../../libs/convert/convert.ts';
import type { Input, Source, StreamSource } from '../../libs/model/bytes/ports.ts';
import { isWhole, recordsOf } from '../../libs/model/result/format.ts';

/** The bytes arrive in chunks of the sizes in `chunks`, which repeat. */
export function streamOf(bytes: Uint8Array, chunks = [65_536], name = 'input'): StreamSource {
  async function* stream() {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const chunk = bytes.subarray(at, at + (chunks[turn % chunks.length] as number));
      at += chunk.length;
      yield chunk;
    }
  }
  return { name, stream: stream() };
}

export function sourceOf(bytes: Uint8Array, name = 'input'): Source {
  return { name, size: bytes.length, read: (start, end) => streamOf(bytes.subarray(start, end)).stream };
}

export function memorySink() {
  const files = new Map<string, Buffer>();
  const write = async (path: string, data: Uint8Array | AsyncIterable<Uint8Array>) => {
    files.set(path, data instanceof Uint8Array ? Buffer.from(data) : await buffer(data));
  };
  return { files, write };
}

/** Converts on this thread, and fails unless every byte is accounted for. */
export async function converted(inputs: Input | Uint8Array | (Input | Uint8Array)[], options: ConvertOptions = {}) {
  const sink = memorySink();
  const sources = [inputs]
    .flat()
    .map((input, index) => (input instanceof Uint8Array ? sourceOf(input, `input-${index + 1}`) : input));
  const manifest = await convert(sources, sink, { threads: 0, ...options });
  const under = (folder: string) => new Map([...sink.files].filter(([path]) => path.startsWith(folder)));

  let rejected = 0;
  for (const { bytes, name } of manifest.inputs) {
    if (
      bytes.converted + bytes.framing + bytes.rejected !== bytes.total ||
      Object.values(bytes).some((count) => count < 0)
    ) {
      throw new Error(`The bytes of ${name} do not add up: ${JSON.stringify(bytes)}`);
    }
    rejected += bytes.rejected;
  }
  const kept = [...under('rejected/').values()].reduce((sum, data) => sum + data.length, 0);
  if (kept !== rejected) throw new Error(`${rejected} bytes are counted as rejected, but ${kept} are kept`);

  const records = recordsOf(String(sink.files.get('documents.ndjson')));
  const idsOf = (status: string) => records.filter((record) => record.status === status).map((record) => record.id);
  return {
    manifest,
    records,
    files: sink.files,
    /** The files of all documents, or of one, as text that compares quickly and shows a readable difference. */
    documents: (id = '') =>
      Object.fromEntries(
        [...under(`documents/${id && `${id}/`}`)].map(([path, data]) => [path, data.toString('latin1')]),
      ),
    xml: (id: string) => String(sink.files.get(`documents/${id}/${id.replace(/~.*/, '')}.xml`)),
    sound: idsOf('converted'),
    damaged: idsOf('damaged'),
    codes: Object.keys(manifest.diagnosticCounts).sort(),
    whole: isWhole(manifest),
  };
}
