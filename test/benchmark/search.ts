// Times searches of a million publications in a real service, and proves each total right. Converting so many would
// take most of the time, so a small job's index is replaced with invented lines.
import { strictEqual } from 'node:assert';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { JOB } from '../../libs/jobs/layout.ts';
import { INDEX_PATH } from '../../libs/model/result/format.ts';
import { restClient } from '../support/api-client.ts';
import { inventedNumber, inventedSgml } from '../support/invented.ts';
import { startService } from '../support/service.ts';
import { inMb, inMs, inSeconds, peakMbOf, percentile, report, seconds } from './measure.ts';

const PUBLICATIONS = 1_000_000;
const THINGS = ['Pumpe', 'Ventil', 'Würfel', 'Getriebe', 'Filter', 'Antenne', 'Schaltung'];
const CLASSES = ['A63F', 'F04D', 'G01V', 'H01L', 'C07D'];
/** How many different words the titles have, besides the common ones. */
const VOCABULARY = 200_000;
const RUNS = 5;
const TARGET = { seconds: 1, mb: 500 };

const yearOf = (index: number) => 1980 + Math.floor((index / PUBLICATIONS) * 20);
const rareWord = (index: number) => `x${(index % VOCABULARY).toString(36)}`;

function lineOf(index: number, model: object): string {
  const number = inventedNumber(index);
  const dayIn = (year: number) => `${year}-0${1 + (index % 9)}-${10 + (index % 19)}`;
  const record = {
    ...model,
    id: `EP${number}A1`,
    number,
    publicationDate: dayIn(yearOf(index)),
    application: { office: 'EP', number: String(80_000_000 + index), date: dayIn(yearOf(index) - 1) },
    priorities: [{ office: 'DE', number: String(30_000_000 + index), date: dayIn(yearOf(index) - 2) }],
    titles: [
      { lang: 'de', text: `Verfahren zum Betrieb von ${THINGS[index % THINGS.length]} mit ${rareWord(index)}` },
      { lang: 'en', text: `Method for working a ${rareWord(index)} under water` },
    ],
    ipc: [`${CLASSES[index % CLASSES.length]} ${1 + (index % 97)}/04`],
    applicants: [`Example Works ${index % 1000} GmbH`],
    designatedStates: index % 2 ? 'DE FR GB' : 'AT DE IT',
  };
  return `${JSON.stringify(record)}\n`;
}

function* linesLike(model: object) {
  for (let first = 0; first < PUBLICATIONS; first += 1000) {
    yield Array.from({ length: 1000 }, (_, at) => lineOf(first + at, model)).join('');
  }
}

/** Each query, and which publications it must find. */
const QUERIES: [query: string, finds: (index: number) => boolean][] = [
  ['EP 9 000 100 A1', (index) => index === 99],
  ['TI=wurfel', (index) => index % 7 === 2],
  ['ventil DS=GB', (index) => index % 7 === 1 && index % 2 === 1],
  ['PD=1985..1989', (index) => yearOf(index) >= 1985 && yearOf(index) <= 1989],
  [
    'TI=(pump* OR *ntil) AND IC=A63F AND PD=1995 NOT PA="works 70"',
    (index) => index % 7 < 2 && index % 5 === 0 && yearOf(index) === 1995 && index % 1000 !== 70,
  ],
  ['TI=*triebe*', (index) => index % 7 === 3],
  ['status=converted', () => true],
];

/** Makes a job of one document. Returns the URL path of its documents, that one's index entry and the result's folder. */
export async function smallJob(folder: string) {
  const service = await startService('serve', { UNREEL_DATA_DIR: folder });
  try {
    const api = restClient(service.url);
    const { id, links } = await api.convert(Buffer.from(inventedSgml({ number: inventedNumber(0) })));
    const [model] = (await api.json(links.documents)).items;
    return { documents: links.documents, model, result: join(folder, 'store', JOB.result(id)) };
  } finally {
    await service.stop();
  }
}

export async function search(folder: string) {
  const { documents, model, result } = await smallJob(folder);
  await pipeline(linesLike(model), createWriteStream(join(result, INDEX_PATH)));
  const service = await startService('serve', { UNREEL_DATA_DIR: folder, TMPDIR: folder });
  try {
    const api = restClient(service.url);
    const before = peakMbOf(service.pid);
    const timed = ([query, finds]: (typeof QUERIES)[number]) => {
      let total = 0;
      for (let index = 0; index < PUBLICATIONS; index++) total += Number(finds(index));
      const path = `${documents}?q=${encodeURIComponent(query)}`;
      return seconds(async () => strictEqual((await api.json(path)).total, total, query), false);
    };

    report(`Build the search index of ${PUBLICATIONS} publications`, inSeconds(await timed(QUERIES[0])));
    for (const query of QUERIES) {
      const runs = [];
      while (runs.length < RUNS) runs.push(await timed(query));
      const median = percentile(runs, 0.5);
      report(`Search them for \`${query[0]}\``, inMs(median), `under ${inMs(TARGET.seconds)}`, median < TARGET.seconds);
    }
    const peak = peakMbOf(service.pid);
    report(
      'Memory of that service',
      `${inMb(peak)}, from ${inMb(before)}`,
      `under ${inMb(TARGET.mb)}`,
      peak < TARGET.mb,
    );
  } finally {
    await service.kill();
  }
}
