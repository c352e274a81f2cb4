// Derives the publications of one number in memory, without a collection around them.
import { hash } from 'node:crypto';
import { type Correction, correctionTarget } from '../../libs/collection/derive/correction.ts';
import { derive } from '../../libs/collection/derive/derive.ts';
import { converted } from './in-memory.ts';

const stored = new Map<string, Buffer>();
let decisions = 0;

function store(content: Uint8Array | string) {
  const sha256 = hash('sha256', content);
  stored.set(sha256, Buffer.from(content));
  return sha256;
}

const read = async ({ sha256 }) => stored.get(sha256);

/** `media` are by name, which also stands for the checksum. `asStored` may change each reading first. */
export async function derived(
  media: Record<string, Uint8Array | string>,
  corrections: Correction[] = [],
  asStored = (reading) => reading,
) {
  const readings = [];
  for (const [medium, content] of Object.entries(media)) {
    const { files, records } = await converted(Buffer.from(content));
    for (const data of files.values()) store(data);
    readings.push(
      ...records.map((record) => asStored({ ...record, medium, source: { ...record.source, input: medium } })),
    );
  }
  const { current, history } = await derive(
    { readings, misread: [], corrections },
    { read, keep: async (data) => store(data) },
  );
  const [entry] = current;
  return {
    current,
    history,
    entry,
    read,
    xml: String(await read(entry.files[0])),
    names: entry.files.map(({ path }) => path.split('/').at(-1)),
    async correct(name: string, content: Uint8Array | string): Promise<Correction> {
      const data = Buffer.from(content);
      const file = { path: `decisions/${name}`, bytes: data.length, sha256: store(data) };
      const target = JSON.parse(JSON.stringify(await correctionTarget(entry, { name, data }, read)));
      return { target, file, time: new Date(++decisions).toISOString() };
    },
  };
}
