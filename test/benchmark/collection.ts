// Adds a week to a collection of a million publications. Only those that the week changes have files; the rest are
// lines in the indexes, which is all that adding a week may look at.
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifestText, sealed } from '../../libs/model/result/seal.ts';
import { DOCUMENTS } from './inputs.ts';
import { inMb, inSeconds, report, seconds, times, unreel } from './measure.ts';

const PUBLICATIONS = Number(process.env.PUBLICATIONS ?? 1_000_000);
/** A typical week, as EBD 2.10 counts it. */
const [NEW, CHANGED] = [3700, 4400].map((count) => Math.min(count, PUBLICATIONS));
const BATCH = 2000;

function writeWeek(path: string, date: string, changes: number, added: number) {
  const record = (index: number, status: string) => {
    const number = 1_000_000 + index;
    const text = DOCUMENTS[index % DOCUMENTS.length]
      .replace(/DNUM=\d+/, `DNUM=${number}`)
      .replace(/<B110>\d+/, `<B110>${number}`)
      .replace(/DATE=\d+ STATUS=N/, `DATE=${date} STATUS=${status}`);
    // A publication has an abstract and a change has none, so that each change needs its XML composed.
    return status === 'N' ? text.replace('</PATDOC>', '<SDOAB LA=E><P>An abstract.</SDOAB></PATDOC>') : text;
  };
  const changed = Array.from({ length: changes }, (_, index) => record(index, 'R'));
  const published = Array.from({ length: added }, (_, index) => record(changes + index, 'N'));
  writeFileSync(path, [...changed, ...published].join('\n'));
}

/** Repeats the lines of both indexes under higher numbers. */
function pad(collection: string, count: number) {
  const manifest = JSON.parse(readFileSync(join(collection, 'manifest.json'), 'utf8'));
  for (const index of manifest.collection.indexes.filter(({ path }) => path.endsWith('.ndjson'))) {
    const path = join(collection, index.path);
    const real = readFileSync(path, 'utf8');
    const lines = real.trimEnd().split('\n');
    const hash = createHash('sha256').update(real);
    for (let first = 0; first < count; first += BATCH) {
      let text = '';
      for (let at = first; at < Math.min(count, first + BATCH); at++) {
        text += `${lines[at % lines.length].replaceAll(`${1_000_000 + (at % lines.length)}`, `${2_000_000 + at}`)}\n`;
      }
      hash.update(text);
      appendFileSync(path, text);
    }
    index.sha256 = hash.digest('hex');
  }
  writeFileSync(join(collection, 'manifest.json'), manifestText(sealed(manifest)));
}

/** In a process of its own, as the command is, but through the library, which tells the time of the indexes. */
const ADD = `const [library, week, out] = process.argv.slice(2);
let indexing = 0;
await (await import(library)).collect(week, out, { onIndexed: (milliseconds) => (indexing += milliseconds / 1000) });
const peakMb = /VmHWM:\\s*(\\d+)/.exec((await import('node:fs')).readFileSync('/proc/self/status', 'utf8'))[1] / 1024;
console.log(JSON.stringify({ indexing, peakMb }));`;

export async function collection(folder: string) {
  const [first, second, script, out] = ['first.sgm', 'second.sgm', 'add.mjs', 'collection'].map((name) =>
    join(folder, name),
  );
  writeWeek(first, '20100106', 0, CHANGED);
  writeWeek(second, '20100113', CHANGED, NEW);
  writeFileSync(script, ADD);
  await unreel(['collect', first, '--out', out]);
  pad(out, PUBLICATIONS - CHANGED);

  // A real collection has long been on the disk.
  execFileSync('sync');
  const runs = [];
  for (const run of 'abc') runs.push((await unreel(['convert', second, '--out', join(folder, run)])).seconds);
  const plain = runs.sort((a, b) => a - b)[1];
  const library = new URL('../../dist/libs/index.js', import.meta.url).href;
  let printed = '';
  const total = await seconds(() => {
    printed = execFileSync(process.execPath, [script, library, second, out], { encoding: 'utf8' });
  });
  const { indexing, peakMb } = JSON.parse(printed);
  const adding = total - indexing;
  const work = `Collection of ${PUBLICATIONS.toLocaleString('en')}: add a week of ${(NEW + CHANGED).toLocaleString('en')} records`;
  const measured = `${inSeconds(adding)}, ${times(adding / plain)} its conversion; the indexes ${inSeconds(indexing)} more`;
  report(work, measured, 'at most 3×, the indexes aside', adding <= 3 * plain);
  report(`${work}: memory`, inMb(peakMb), 'under 500 MB', peakMb < 500);
  strictEqual(JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8')).counts.documents, PUBLICATIONS + NEW);
}
