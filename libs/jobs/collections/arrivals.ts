// What a merge adds to a collection: jobs' results, and the sets of volumes that came in separate jobs.
import { hash } from 'node:crypto';
import { buffer, json } from 'node:stream/consumers';
import type { Summed } from '../../codecs/zip/layout.ts';
import type { CollectionManifest, Medium } from '../../collection/format.ts';
import { admit, asksMore } from '../../collection/merge/admission.ts';
import { type Arrival, Intake } from '../../collection/merge/arrival.ts';
import { allFilesOf } from '../../collection/merge/entries.ts';
import type { Keeper } from '../../collection/merge/keeper.ts';
import { inTurn, mayHaveOtherVolumes, setsAmong } from '../../collection/merge/sets.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { type DocumentRecord, INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { JOB } from '../layout.ts';
import { COLLECTION } from '../membership/layout.ts';
import { encodeRecord, type JobInput, type JobRecord, readRecord } from '../records.ts';
import type { Results } from '../result/results.ts';
import { inputSource } from '../segments.ts';
import { notStored, nullIfMissing, type Store } from '../store/store.ts';
import { whereabouts } from './places.ts';
import { atJob } from './state.ts';

/** Which job has a volume's bytes, and as which of its inputs. */
interface VolumeRecord {
  job: string;
  input: number;
}

async function arrivalOf(results: Results, job: string): Promise<Arrival> {
  const manifest = (await json((await results.file(job, MANIFEST_PATH)).read())) as Manifest;
  const index = await results.file(job, INDEX_PATH);
  const steps = results.sums(job);
  const next = async (): Promise<Map<string, Summed>> => (await steps.next()).value ?? Promise.reject(notStored());
  const kept = await next();
  /** Only the steps that the latest records come from, as a job may have millions of files. */
  let recent: Map<string, Summed>[] = [];
  const sumsOf = (path: string): Summed | undefined =>
    kept.get(path) ?? recent.findLast((step) => step.has(path))?.get(path);
  async function* records(): AsyncGenerator<DocumentRecord[]> {
    for await (const batch of parseIndex(index.read())) {
      recent = recent.slice(-1);
      for (const { path } of batch.flatMap(allFilesOf)) while (!sumsOf(path)) recent.push(await next());
      yield batch;
    }
    recent = [];
  }
  return { manifest, records, at: (path) => whereabouts(atJob(job, path), sumsOf(path) as Summed) };
}

export class Arrivals {
  readonly #store: Store;
  readonly #id: string;
  readonly #keeper: Keeper & { results: Results };
  /** Those that the collection has, or will have. */
  readonly #media: Map<string, Medium>;

  /** `id` is the collection's. */
  constructor(store: Store, id: string, keeper: Keeper & { results: Results }, held?: CollectionManifest) {
    [this.#store, this.#id, this.#keeper] = [store, id, keeper];
    this.#media = new Map(held?.inputs.map((medium) => [medium.sha256, medium]));
  }

  /** Adding a job twice changes nothing, since a medium that is in already is passed over. */
  async of(jobs: string[]): Promise<Arrival[]> {
    const arrivals: Arrival[] = [];
    const come = new Set<string>();
    for (const job of jobs) {
      const arrival = await arrivalOf(this.#keeper.results, job);
      const intake = new Intake(arrival);
      const own = intake.media.map(({ sha256 }) => sha256);
      const earlier = own.flatMap((sha256) => this.#media.get(sha256) ?? []);
      // A volume is converted again only with its set.
      const hasSets = earlier.every(({ set = [] }) => set.every((each) => own.includes(each)));
      arrival.replaces = hasSets && earlier.some((medium) => asksMore(arrival.manifest.options, medium));
      admit(intake, this.#media);
      arrivals.push(arrival);
      for (const [input, volume] of arrival.manifest.inputs.entries()) {
        if (!mayHaveOtherVolumes(volume)) continue;
        come.add(volume.sha256);
        await this.#store.write(COLLECTION.volume(this.#id, volume.sha256), encodeRecord({ job, input }));
      }
    }
    for (const set of setsAmong([...this.#media.values()])) {
      if (set.some(({ sha256 }) => come.has(sha256))) arrivals.push(...(await this.#joined(set)));
    }
    return arrivals;
  }

  /** Those of a set whose jobs are still there, converted as one if they have not been. */
  async #joined(all: Medium[]): Promise<Arrival[]> {
    const inputs = new Map<string, JobInput & { job: string }>();
    for (const { sha256 } of all) {
      const volume = await readRecord<VolumeRecord>(this.#store, COLLECTION.volume(this.#id, sha256));
      const input = volume && (await readRecord<JobRecord>(this.#store, JOB.request(volume.job)))?.inputs[volume.input];
      if (input) inputs.set(sha256, { ...input, job: volume.job });
    }
    const arrivals: Arrival[] = [];
    for (const set of setsAmong(all.filter(({ sha256, set = [sha256] }) => set.every((each) => inputs.has(each))))) {
      if (set.every((volume) => (volume.set?.length ?? 1) === set.length)) continue;
      const volumes = inTurn(set).map(({ sha256, name }) => ({
        ...(inputs.get(sha256) as JobInput & { job: string }),
        name,
      }));
      // A job may have been deleted meanwhile.
      const arrival = await this.#convert(volumes, set).catch(nullIfMissing);
      if (arrival) arrivals.push(arrival);
    }
    return arrivals;
  }

  /** Only what no volume gave by itself is stored. */
  async #convert(volumes: (JobInput & { job: string })[], set: Medium[]): Promise<Arrival> {
    const keeper = this.#keeper;
    const stored = new Map<string, string>();
    for (const job of new Set(volumes.map((volume) => volume.job))) {
      const { records, at } = await arrivalOf(keeper.results, job);
      for await (const batch of records())
        for (const file of batch.flatMap(allFilesOf)) stored.set(file.sha256, at(file.path));
    }
    const places = new Map<string, string>();
    let index = Buffer.alloc(0);
    const sink: Sink = {
      async write(path, content) {
        const data = Buffer.from(content instanceof Uint8Array ? content : await buffer(content));
        if (path === INDEX_PATH) index = data;
        else if (path !== MANIFEST_PATH && !path.startsWith('authority/'))
          places.set(path, stored.get(hash('sha256', data)) ?? (await keeper.keep(data)));
      },
    };
    const { convert } = await import('../../convert/convert.ts');
    const sources = volumes.map((volume) => inputSource(this.#store, volume));
    const { options } = inTurn(set)[0] as Medium;
    const manifest = await convert(sources, sink, {
      ...options,
      pdf: set.some((each) => each.options.pdf),
      threads: 1,
    });
    return { manifest, records: () => parseIndex([index]), at: (path) => places.get(path) as string, replaces: true };
  }
}
