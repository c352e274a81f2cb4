// Adds a week to a collection of a million publications. Only those that the week changes have files; the rest are
// lines in the indexes, which is all that adding a week may look at.
import { strictEqual } from 'node:assert';
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Library from '../../libs/index.ts';
import { manifestText, sealed } from '../../libs/model/result/seal.ts';
import { DOCUMENTS } from './inputs.ts';
import { inMb, inSeconds, report, seconds, times, unreel } from './measure.ts';

const PUBLICATIONS = Number(process.env.PUBLICATIONS ?? 1_000_000);
/** A typical week, as EBD 2.10 counts it. */
const [NEW, CHANGED] = [3700, 4400];
const BATCH = 2000;

function writeWeek(path: string, date: string, changes: number, firstNew: number, added: number) {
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
  const published = Array.from({ length: added }, (_, index) => record(firstNew + index, 'N'));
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

export async function collection(folder: string) {
  const { collect, convert }: typeof Library = await import(new URL('../../dist/libs/index.js', import.meta.url).href);
  const at = (name: string) => join(folder, name);
  const out = at('collection');
  writeWeek(at('first.sgm'), '20100106', 0, 0, CHANGED);
  writeWeek(at('second.sgm'), '20100113', CHANGED, CHANGED, NEW);
  writeWeek(at('third.sgm'), '20100120', CHANGED, CHANGED + NEW, NEW);
  await collect(at('first.sgm'), out);
  pad(out, PUBLICATIONS - CHANGED);

  const plain = await seconds(() => convert(at('second.sgm'), at('result')));
  let indexing = 0;
  const onIndexed = (milliseconds: number) => {
    indexing += milliseconds / 1000;
  };
  const adding = (await seconds(() => collect(at('second.sgm'), out, { onIndexed }))) - indexing;
  const work = `Collection of ${PUBLICATIONS.toLocaleString('en')}: add a week of ${(NEW + CHANGED).toLocaleString('en')} records`;
  const measured = `${inSeconds(adding)}, ${times(adding / plain)} its conversion; the indexes ${inSeconds(indexing)} more`;
  report(work, measured, 'at most 3×, the indexes aside', adding <= 3 * plain);

  const { peakMb } = await unreel(['collect', at('third.sgm'), '--out', out]);
  report(`${work}: memory`, inMb(peakMb), 'under 500 MB', peakMb < 500);
  const { counts, inputs } = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
  strictEqual(counts.documents, PUBLICATIONS + 2 * NEW);
  strictEqual(inputs.length, 3);
}
