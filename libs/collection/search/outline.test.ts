import { expect, it } from 'vitest';
import { entriesIn } from './outline.ts';

it('gives each index entry with its own bytes, wherever the chunks are cut', async () => {
  const records = [{ id: 'EP9000001A1', title: 'Würfel 10³' }, { id: 'EP9000002A1' }, { id: 'EP9000003B1' }];
  const lines = records.map((record) => `${JSON.stringify(record)}\n`);
  const bytes = new TextEncoder().encode(lines.join(''));
  for (let size = 1; size <= bytes.length; size++) {
    const chunks = [];
    for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
    const found = [];
    for await (const [record, line] of entriesIn(chunks)) found.push([record, line.toString()]);
    expect(found).toEqual(records.map((record, index) => [record, lines[index]]));
  }
});
