// npm run bench -- [name…], on Linux. It builds its inputs, checks every output, and prints docs/performance.md's figures.

import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { authority } from './authority.ts';
import { collection } from './collection.ts';
import { exporting } from './export.ts';
import { grants } from './grants.ts';
import { IS_REAL } from './inputs.ts';
import { huge, memory } from './memory.ts';
import { ocr, ocrQuality } from './ocr.ts';
import { packed } from './packed.ts';
import { search } from './search.ts';
import { searchText } from './search-text.ts';
import { embedded, requests, streams, workers } from './service.ts';
import { pages, start, text, uspto } from './speed.ts';

const BENCHMARKS: Record<string, (folder: string) => Promise<void>> = {
  start,
  pages,
  text,
  uspto,
  export: exporting,
  embedded,
  workers,
  packed,
  requests,
  memory,
  grants,
  streams,
  huge,
  authority,
  collection,
  search,
  'search-text': searchText,
  ocr,
  'ocr-quality': ocrQuality,
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (asked.some((name) => !(name in BENCHMARKS)))
  throw new Error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}`);

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, ${IS_REAL ? 'real' : 'invented'} pages and documents\n`,
);
console.log('| Work | Measured | Target |\n|---|---|---|');
for (const name of asked) {
  const folder = mkdtempSync(join(tmpdir(), 'unreel-bench-'));
  try {
    await BENCHMARKS[name](folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
