// Adds to a collection of a million publications, in a folder and in a store. Only the publications that the week
// changes have files. The rest are entries in the indexes, which is all that a merge may look at.
import { strictEqual } from 'node:assert';
import { createHash, hash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { collect } from '../../libs/collection/folder/collect.ts';
import { withLock } from '../../libs/collection/folder/lock.ts';
import { Session } from '../../libs/collection/folder/session.ts';
import { COLLECTION_VERSION } from '../../libs/collection/format.ts';
import { Draft } from '../../libs/collection/merge/draft.ts';
import { Intake } from '../../libs/collection/merge/intake.ts';
import { merge } from '../../libs/collection/merge/merge.ts';
import type { Arrival } from '../../libs/collection/storage.ts';
import { addressOf } from '../../libs/jobs/collections/locations.ts';
import { atJob, State } from '../../libs/jobs/collections/state.ts';
import { StoreStorage } from '../../libs/jobs/collections/storage.ts';
import { Results } from '../../libs/jobs/result/results.ts';
import { openStore } from '../../libs/jobs/store/open.ts';
import { tapped } from '../../libs/model/bytes/chunks.ts';
import { recordsOf } from '../../libs/model/result/format.ts';
import { Sorter } from '../../libs/model/sort/sorter.ts';
import { withSpill } from '../../libs/model/sort/spill.ts';
import { ROOT } from '../support/needs.ts';
import { DOCUMENTS } from './inputs.ts';
import { inMb, inSeconds, report, seconds, times, unreel } from './measure.ts';

const PUBLICATIONS = Number(process.env.PUBLICATIONS ?? 1_000_000);
/** A typical week, as EBD 2.10 counts it. */
const [NEW, CHANGED] = [3700, 4400].map((count) => Math.min(count, Math.floor(PUBLICATIONS / 10)));
const MEDIA = 500;
const TAPE = join(ROOT, 'examples/sample.aws');
const OF_COLLECTION = `Collection of ${PUBLICATIONS.toLocaleString('en')}`;

function writeWeek(path: string, date: string, changes: number, added: number) {
  const record = (index: number, status: string) => {
    const number = 1_000_000 + index;
    const text = DOCUMENTS[index % DOCUMENTS.length]
      .replace(/DNUM=\d+/, `DNUM=${number}`)
      .replace(/<B110>\d+/, `<B110>${number}`)
      .replace(/DATE=\d+ STATUS=N/, `DATE=${date} STATUS=${status}`);
    // A publication has an abstract and a change has none, so that each change needs its XML written anew.
    return status === 'N' ? text.replace('</PATDOC>', '<SDOAB LA=E><P>An abstract.</SDOAB></PATDOC>') : text;
  };
  const changed = Array.from({ length: changes }, (_, index) => record(index, 'R'));
  const published = Array.from({ length: added }, (_, index) => record(changes + index, 'N'));
  writeFileSync(path, [...changed, ...published].join('\n'));
}

const manifestIn = (folder: string) => JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
const indexIn = (folder: string) => readFileSync(join(folder, 'documents.ndjson'), 'utf8');
const inSomeJob = (job: string) => (path: string) => addressOf(atJob(job, path), { size: 1000, crc: 0 });

/** Media that repeat the entries of a result under higher numbers. */
function padding(result: string, count: number): Arrival[] {
  const [manifest, lines] = [manifestIn(result), indexIn(result).trimEnd().split('\n')];
  const perMedium = Math.ceil(count / MEDIA);
  const renumbered = (at: number) =>
    JSON.parse(lines[at % lines.length].replaceAll(`${1_000_000 + (at % lines.length)}`, `${2_000_000 + at}`));
  return Array.from({ length: Math.ceil(count / perMedium) }, (_, medium) => ({
    manifest: { ...manifest, inputs: [{ ...manifest.inputs[0], sha256: hash('sha256', `${medium}`) }] },
    at: inSomeJob(randomUUID()),
    async *entries() {
      const first = medium * perMedium;
      yield Array.from({ length: Math.min(perMedium, count - first) }, (_, at) => renumbered(first + at));
    },
  }));
}

function padFolder(out: string, arrivals: Arrival[]) {
  return withLock(out, {}, async (place) => {
    const session = await Session.open(place);
    session.storage.place = async (_, files) => {
      for (const file of files) file.at = undefined;
    };
    for (const arrival of arrivals) await session.intake.admit(arrival);
    await session.commit();
  });
}

/** In seconds: the whole time, and the processor's. */
async function measured(work: () => Promise<unknown>) {
  const before = process.cpuUsage();
  const whole = await seconds(work);
  const { user, system } = process.cpuUsage(before);
  return { whole, cpu: (user + system) / 1e6 };
}

/** The least that a merge in a folder can cost, since its indexes are single files with a checksum. */
async function copyAndHash(out: string, copy: string) {
  for (const { path } of manifestIn(out).collection.indexes) {
    const sum = createHash('sha256');
    const chunks = createReadStream(join(out, path), { highWaterMark: 1 << 20 });
    await pipeline(
      tapped(chunks, (chunk) => sum.update(chunk)),
      createWriteStream(copy, { flush: true }),
    );
    rmSync(copy);
  }
}

async function inFolder(folder: string, first: string, arrivals: Arrival[]) {
  const [second, out] = [join(folder, 'second.sgm'), join(folder, 'collection')];
  writeWeek(second, '20100113', CHANGED, NEW);
  await unreel(['collect', first, '--out', out]);
  await padFolder(out, arrivals);

  const least = await measured(() => copyAndHash(out, join(folder, 'copy')));
  const tape = await measured(() => collect(TAPE, out));
  const indexes = manifestIn(out).collection.indexes.reduce((sum, { bytes }) => sum + bytes, 0);
  const ratio = `${times(tape.whole / least.whole)} (${times(tape.cpu / least.cpu)} in CPU time)`;
  report(
    `${OF_COLLECTION}: add a 57 kB tape`,
    `${inSeconds(tape.whole)} (CPU ${inSeconds(tape.cpu)}), ${ratio} copying and hashing its ${inMb(indexes / 1e6)} of indexes`,
    'at most 3×',
    tape.whole <= 3 * least.whole,
  );

  const week = await unreel(['collect', second, '--out', out]);
  const work = `${OF_COLLECTION}: add a week of ${(NEW + CHANGED).toLocaleString('en')} records`;
  report(work, inSeconds(week.seconds));
  report(`${work}: memory`, inMb(week.peakMb), 'under 500 MB', week.peakMb < 500);
  strictEqual(manifestIn(out).counts.documents, PUBLICATIONS + NEW + 3);
  rmSync(out, { recursive: true });
}

async function inStore(folder: string, arrivals: Arrival[]) {
  const [root, result] = [join(folder, 'store'), join(folder, 'tape')];
  const store = await openStore({ folder: root });
  const results = new Results(store);
  let current: State | null = null;
  /** Gives the bytes that the version adds to the store. */
  const add = (added: Arrival[]) =>
    withSpill(async (spill) => {
      const storage = new StoreStorage(store, results, 'collection', current, new Sorter(spill));
      const intake = new Intake(new Draft(storage, await current?.manifest()));
      for (const arrival of added) await intake.admit(arrival);
      const state = randomUUID();
      await storage.finish(state, await merge(intake.draft, '2026-01-01'), new Set());
      await store.commit(storage.keys);
      await storage.close();
      current = new State(store, results, 'collection', { format: COLLECTION_VERSION, state } as State['head']);
      return storage.keys.reduce((sum, key) => sum + statSync(join(root, key)).size, 0);
    });
  const whole = await add(arrivals);
  await unreel(['convert', TAPE, '--out', result]);
  const tape = {
    manifest: manifestIn(result),
    at: inSomeJob(randomUUID()),
    entries: async function* () {
      yield recordsOf(indexIn(result));
    },
  };
  const growth = await add([tape]);
  report(
    `${OF_COLLECTION} in the store: add a 57 kB tape`,
    `its indexes of ${inMb(whole / 1e6)} grow by ${Math.round(growth / 1000)} kB`,
    'about what was added',
  );
}

export async function collection(folder: string) {
  const [first, result] = [join(folder, 'first.sgm'), join(folder, 'result')];
  writeWeek(first, '20100106', 0, CHANGED);
  await unreel(['convert', first, '--out', result]);
  const arrivals = padding(result, PUBLICATIONS - CHANGED);
  await inFolder(folder, first, arrivals);
  await inStore(folder, arrivals);
}
