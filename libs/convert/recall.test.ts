import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { converted, memorySink, sourceOf, streamOf } from '../../test/support/in-memory.ts';
import { flipped, idOf, textOf } from '../../test/support/packing.ts';
import { zipOf } from '../../test/support/zip.ts';
import { inspect } from './inspect.ts';
import { resolveOptions } from './options.ts';
import { assemble, convertPart, plan } from './steps.ts';

const range = (from: number) => Array.from({ length: 100 }, (_, index) => from + index);
const [first, second, third] = [0, 100, 200].map((from) => Buffer.from(range(from).map(textOf).join('\n')));
const gzip = Buffer.concat([gzipSync(first), flipped(gzipSync(second), -8), gzipSync(third)]);
const authorityOf = (files: Map<string, Buffer>) =>
  String([...files].find(([path]) => /^authority.*txt$/.test(path))?.[1]);

it('a failed checksum marks the documents under it, though they were already converted, and no others', async () => {
  const zip = await zipOf({ first, second, third }, false);
  for (const input of [streamOf(gzip, [300]), gzip, flipped(zip, zip.indexOf(second) + second.indexOf('SDOBI'))]) {
    const { damaged, manifest, records, files } = await converted(input);
    expect(damaged).toEqual(range(100).map(idOf));
    expect(manifest).toMatchObject({ counts: { damaged: 100 }, diagnosticCounts: { 'archive-damaged': 101 } });
    expect(records[100].diagnostics[0].code).toBe('archive-damaged');
    expect(authorityOf(files).match(/,C\b/g)).toHaveLength(100);
  }
  expect((await inspect(streamOf(gzip, [300]), { threads: 0 })).counts.damaged).toBe(100);
});

it('the three steps mark the same documents', async () => {
  const [scratch, result] = [memorySink(), memorySink()];
  const workspace = {
    inputs: [sourceOf(gzip, 'input-1')],
    options: resolveOptions({}),
    scratch: { ...scratch, read: (path: string) => streamOf(scratch.files.get(path) as Buffer).stream },
    result,
  };
  for (const part of (await plan(workspace, 20_000)).keys()) await convertPart(workspace, part);
  const { counts } = await assemble(workspace, new Date().toISOString().slice(0, 10));
  const { files, manifest } = await converted(gzip);
  expect(counts).toEqual(manifest.counts);
  expect(String(result.files.get('documents.ndjson'))).toBe(String(files.get('documents.ndjson')));
  expect(authorityOf(result.files)).toBe(authorityOf(files));
});

it('no flipped bit in a gzip file passes for sound', async () => {
  const text = [0, 1].map(textOf).join('');
  const [packed, clean] = [gzipSync(text), await converted(Buffer.from(text))];
  let runsWithDocuments = 0;
  for (let at = 10; at < packed.length; at += 5) {
    const result = await converted(flipped(packed, at)).catch((error) => {
      // Only a refusal is a right outcome; a crash is not.
      if (error.code !== 'unrecognised-input') throw error;
    });
    if (!result) continue;
    runsWithDocuments++;
    for (const id of result.sound) expect(result.documents(id)).toEqual(clean.documents(id));
    if (result.whole) expect(result.documents()).toEqual(clean.documents());
  }
  expect(runsWithDocuments).toBeGreaterThan(10);
});
