// Results on S3, loose and packed: how many requests they cost, and how fast Ceph takes and gives them.

import { deepStrictEqual } from 'node:assert';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromBufferPromise } from 'yauzl';
import { startGateway } from '../support/gateway.ts';
import { present } from '../support/needs.ts';
import { S3_NEEDS, s3Env, startS3 } from '../support/s3.ts';
import { writePagesTape, writeWeek } from './inputs.ts';
import { inSeconds, percentile, report, seconds } from './measure.ts';
import { post, succeeds, withServices } from './service.ts';
import { TAPE_PAGES } from './speed.ts';

const DOCUMENTS = 3000;
const ROUNDS = 3;
const FORMS = { loose: '', packed: '?packed=true' };

/** The path and checksum of each file in a ZIP. */
async function sumsIn(zip: Buffer) {
  const sums: string[] = [];
  for await (const { fileName, crc32 } of (await fromBufferPromise(zip)).eachEntry()) sums.push(`${fileName} ${crc32}`);
  return sums;
}

/** Runs one job and downloads its archive. `cost` measures each of the two steps. */
async function run(url: string, input: string, query: string, cost: (work: () => Promise<void>) => Promise<number>) {
  let job = '';
  let zip = Buffer.alloc(0);
  const storing = await cost(async () => {
    job = await succeeds(await post(url, input, query));
  });
  const downloading = await cost(async () => {
    zip = await buffer((await fetch(`${job}/archive`)).body);
  });
  await fetch(job, { method: 'DELETE' });
  return { storing, downloading, sums: await sumsIn(zip) };
}

/** Counts requests with a proxy. The sweep runs on a timer, however many jobs there are, so it is not counted. */
async function requests(folder: string, port: number, week: string, tape: string) {
  const gateway = await startGateway(port);
  const counted = async (work: () => Promise<void>) => {
    await work();
    // A job is cleaned up just after it has ended.
    for (let seen = -1; seen < gateway.seen.length; await sleep(500)) {
      seen = gateway.seen.length;
    }
    return gateway.seen.splice(0).length;
  };
  for (const [form, query] of Object.entries(FORMS)) {
    await withServices(folder, async (start) => {
      const { url } = await start('serve', { ...s3Env(gateway.port), UNREEL_RECOVERY_SECONDS: '600' });
      await counted(async () => {});
      const { storing, downloading } = await run(url, week, query, counted);
      const target = query ? (['100 and 30', storing <= 100 && downloading <= 30] as const) : [];
      report(`3,000 EBD documents on S3, ${form}`, `${storing} requests, and ${downloading} to download`, ...target);
      const pages = await run(url, tape, query, counted);
      report(`2,200 pages on S3, ${form}`, `${pages.storing} requests, and ${pages.downloading} to download`);
    });
  }
  gateway.close();
}

async function throughput(url: string, input: string, count: number, things: string) {
  const runs: Record<string, Awaited<ReturnType<typeof run>>[]> = { loose: [], packed: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const [form, query] of Object.entries(FORMS)) runs[form].push(await run(url, input, query, seconds));
  }
  deepStrictEqual(runs.packed[0].sums, runs.loose[0].sums);
  const megabytes = statSync(input).size / 1e6;
  for (const [form, all] of Object.entries(runs)) {
    const [storing, downloading] = ['storing', 'downloading'].map((half) =>
      percentile(
        all.map((one) => one[half]),
        0.5,
      ),
    );
    const rate = `${Math.round(count / storing)} ${things} and ${(megabytes / storing).toFixed(1)} MB a second`;
    report(
      `${count.toLocaleString('en')} ${things} on Ceph from POST to \`succeeded\`, ${form}`,
      `${inSeconds(storing)}, ${rate}; the download ${inSeconds(downloading)}`,
    );
  }
}

export async function packed(folder: string) {
  if (!S3_NEEDS.every(present)) return report('Results on S3', 'Ceph is not available');
  const [week, tape] = [join(folder, 'week.sgm'), join(folder, 'pages.aws')];
  await writeWeek(week, DOCUMENTS);
  await writePagesTape(tape, TAPE_PAGES);
  const s3 = await startS3();
  try {
    await requests(folder, s3.port, week, tape);
    await withServices(folder, async (start) => {
      const { url } = await start('serve', s3Env(s3.port));
      await throughput(url, week, DOCUMENTS, 'documents');
      await throughput(url, tape, TAPE_PAGES, 'pages');
    });
  } finally {
    await s3.stop();
  }
}
