import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { converted, sourceOf } from './support/in-memory.ts';
import { ROOT } from './support/needs.ts';

const page = readFileSync(join(ROOT, 'docs/outputs.md'), 'utf8');
const block = (language: string) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(page)[1];

it("the manual's example document converts to what the manual shows", async () => {
  const { xml, records, manifest, files } = await converted(sourceOf(Buffer.from(block('sgml')), 'example.sgm'));
  expect(xml('EP9000001A1')).toBe(block('xml'));
  expect(records).toEqual([JSON.parse(block('json'))]);
  expect(String(files.get(manifest.authority[0])).trim()).toBe(block('csv').trim());
});
