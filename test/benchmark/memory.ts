// Checks that memory stays level, and that time grows in proportion, as the input grows.
import { ok, strictEqual } from 'node:assert';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise } from 'yauzl';
import { recordsOf } from '../../libs/model/result/format.ts';
import { present } from '../support/needs.ts';
import { PAGES, PAGES_A_DOCUMENT, pageAt, writePagesTape, writeWeek } from './inputs.ts';
import { command, inMb, inSeconds, report, times, unreel } from './measure.ts';
import { WEEK_DOCUMENTS } from './speed.ts';

const PAGE_BYTES = PAGES.reduce((sum, { data }) => sum + data.length, 0) / PAGES.length;
export const pagesIn = (megabytes: number) =>
  Math.round((megabytes * 1e6) / PAGE_BYTES / PAGES_A_DOCUMENT) * PAGES_A_DOCUMENT;

const CAP_MB = 400;

/** Measures a small input and one ten times as large. */
export async function tenfold(work: string, measure: (factor: number) => Promise<{ seconds: number; peakMb: number }>) {
  const [small, large] = [await measure(1), await measure(10)];
  const [memory, time] = [large.peakMb / small.peakMb, large.seconds / small.seconds];
  const measured = `${inMb(small.peakMb)} and ${inMb(large.peakMb)} (${times(memory)}); ${inSeconds(small.seconds)} and ${inSeconds(large.seconds)} (${times(time)})`;
  report(work, measured, `under ${CAP_MB} MB, 1.3×; 12×`, large.peakMb < CAP_MB && memory <= 1.3 && time <= 12);
}

export async function memory(folder: string) {
  const [input, out] = [join(folder, 'input'), join(folder, 'out')];
  const convert = async (documents: number) => {
    const run = await unreel(['convert', input, '--out', out]);
    ok(run.output.replaceAll(',', '').startsWith(`Converted ${documents} documents`), run.output);
    rmSync(out, { recursive: true });
    return run;
  };
  const tape = async (factor: number) => {
    await writePagesTape(input, factor * pagesIn(50));
    return convert((factor * pagesIn(50)) / PAGES_A_DOCUMENT);
  };
  const weeks = async (factor: number) => {
    await writeWeek(input, factor * WEEK_DOCUMENTS);
    return convert(factor * WEEK_DOCUMENTS);
  };
  await tenfold('CLI: tapes of 50 MB and 500 MB', tape);
  await tenfold('CLI: one EBD week and ten', weeks);
}

/** An input with offsets beyond 32 bits, and an output that needs ZIP64. */
export async function huge(folder: string) {
  const [tape, out] = [join(folder, 'huge.aws'), join(folder, 'huge.zip')];
  const pages = pagesIn(4500);
  await writePagesTape(tape, pages);
  const run = await unreel(['convert', tape, '--out', out]);
  ok(statSync(out).size > 2 ** 32);
  if (present('unzip')) await command('unzip', ['-tq', out]);

  const zip = await openPromise(out, { autoClose: false });
  const entries = new Map();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
  const read = async (path: string) => buffer(await zip.openReadStreamPromise(entries.get(path)));
  const records = recordsOf(String(await read('documents.ndjson')));
  const [{ source, files }] = records.slice(-1);
  strictEqual(records.length, pages / PAGES_A_DOCUMENT);
  ok(source.offset > 2 ** 32 && source.offset + source.bytes < statSync(tape).size);
  ok((await read(files[PAGES_A_DOCUMENT].path)).includes(Buffer.from(pageAt(pages - 1).data)));
  zip.close();
  const size = (statSync(tape).size / 2 ** 30).toFixed(1);
  report(
    `CLI: a tape of ${size} GiB (${pages} pages) to a ZIP64 file`,
    `${inMb(run.peakMb)}; ${inSeconds(run.seconds)}`,
    `under ${CAP_MB} MB`,
    run.peakMb < CAP_MB,
  );
}
