// Times searches of 100,000 full texts in a real service, and proves each total right. As in search.ts, a small job's
// documents are replaced with invented ones.
import { strictEqual } from 'node:assert';
import { appendFileSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INDEX_PATH } from '../../libs/model/result/format.ts';
import { restClient } from '../support/api-client.ts';
import { inventedNumber } from '../support/invented.ts';
import { startService } from '../support/service.ts';
import { inMb, inMs, inSeconds, peakMbOf, percentile, report, seconds } from './measure.ts';
import { smallJob } from './search.ts';

const TEXTS = Number(process.env.BENCH_TEXTS ?? 100_000);
const [PARAGRAPHS, CLAIMS, WORDS_EACH] = [40, 10, 70];
const VOCABULARY = 200_000;
const RUNS = 5;
const TARGET_SECONDS = 1;

let seed = 1;

/** By Zipf's law, as in a real language: `w1` is in every paragraph, and most words are rare. */
function words(): string {
  return Array.from({ length: WORDS_EACH }, () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return `w${Math.floor(VOCABULARY ** (seed / 2_147_483_647))}`;
  }).join(' ');
}

function xmlOf(index: number): string {
  const repeated = (count: number, make: () => string) => Array.from({ length: count }, make).join('\n');
  const claim = (text: string) => `<claim><claim-text>${text}</claim-text></claim>`;
  return `<ep-patent-document><abstract><p>${words()}</p></abstract>
<description>${repeated(PARAGRAPHS, () => `<p>${words()}</p>`)}
<p>It holds ${index % 10 ? 'water and salt' : 'salt water'} in tank${index % 1000}.</p></description>
<claims>${repeated(CLAIMS, () => claim(words()))}${claim(index % 7 ? 'A valve.' : 'A Kreiselpumpe.')}</claims>
</ep-patent-document>`;
}

const QUERIES: [query: string, finds: (index: number) => boolean][] = [
  ['text=tank77', (index) => index % 1000 === 77],
  ['text=(w1 w2)', () => true],
  ['description="salt water"', (index) => index % 10 === 0],
  ['description="water * salt"', (index) => index % 10 > 0],
  ['claims=*pumpe PC=EP NOT text=tank1*', (index) => index % 7 === 0 && !String(index % 1000).startsWith('1')],
];

export async function searchText(folder: string) {
  const { documents, model, result } = await smallJob(folder);
  let xmlBytes = 0;
  writeFileSync(join(result, INDEX_PATH), '');
  for (let index = 0; index < TEXTS; index++) {
    const [number, xml] = [inventedNumber(index), xmlOf(index)];
    const id = `EP${number}A1`;
    const files = [{ path: `documents/${id}/${id}.xml`, bytes: xml.length }];
    mkdirSync(join(result, 'documents', id), { recursive: true });
    writeFileSync(join(result, files[0].path), xml);
    appendFileSync(join(result, INDEX_PATH), `${JSON.stringify({ ...model, id, number, files })}\n`);
    xmlBytes += xml.length;
  }

  const temporary = join(folder, 'tmp');
  mkdirSync(temporary);
  const service = await startService('serve', { UNREEL_DATA_DIR: folder, TMPDIR: temporary });
  try {
    const api = restClient(service.url);
    const timed = ([query, finds]: (typeof QUERIES)[number]) => {
      const total = Array.from({ length: TEXTS }, (_, index) => index).filter(finds).length;
      const path = `${documents}?q=${encodeURIComponent(query)}`;
      return seconds(async () => strictEqual((await api.json(path)).total, total, query), false);
    };
    // fetch gives up after five minutes without an answer, while the indexing goes on.
    const indexed = (): Promise<unknown> =>
      timed(QUERIES[0]).catch((error) =>
        error.cause?.code === 'UND_ERR_HEADERS_TIMEOUT' ? indexed() : Promise.reject(error),
      );
    const building = await seconds(async () => void (await indexed()), false);
    const sizes = readdirSync(temporary, { recursive: true }).map(
      (name) => statSync(join(temporary, String(name))).size,
    );
    const indexMb = sizes.reduce((sum, size) => sum + size) / 1e6;
    report(`Index ${TEXTS} full texts, ${inMb(xmlBytes / 1e6)} of XML`, `${inSeconds(building)}, ${inMb(indexMb)}`);
    for (const query of QUERIES) {
      const runs = [];
      while (runs.length < RUNS) runs.push(await timed(query));
      const median = percentile(runs, 0.5);
      report(`Search them for \`${query[0]}\``, inMs(median), `under ${inMs(TARGET_SECONDS)}`, median < TARGET_SECONDS);
    }
    report('Memory of that service', inMb(peakMbOf(service.pid)));
  } finally {
    await service.kill();
  }
}
