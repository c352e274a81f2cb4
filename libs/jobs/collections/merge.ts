// Prepares the next version of a collection in the store. Nobody sees it until its head is written.
import { randomUUID } from 'node:crypto';
import type { DecisionOutcome, DecisionRequest } from '../../collection/decisions.ts';
import { COLLECTION_VERSION, type CollectionManifest } from '../../collection/format.ts';
import { Contents } from '../../collection/given/contents.ts';
import { survey } from '../../collection/given/readings.ts';
import { planDecision } from '../../collection/merge/decide.ts';
import { Draft } from '../../collection/merge/draft.ts';
import { Intake } from '../../collection/merge/intake.ts';
import { merge as mergeDraft } from '../../collection/merge/merge.ts';
import type { LeftOutJob } from '../../collection/merge/targets.ts';
import { addRecognised, type Recognised } from '../../collection/ocr/read.ts';
import type { Arrival } from '../../collection/storage.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { Sorter } from '../../model/sort/sorter.ts';
import { withSpill } from '../../model/sort/spill.ts';
import { JOB, lastStep } from '../layout.ts';
import { COLLECTION, type Head } from '../membership/layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import { Results } from '../result/results.ts';
import { inputSource } from '../segments.ts';
import { collect, nullIfMissing, type Store } from '../store/store.ts';
import { arrivalOf, inputsOf, manifestOfJob } from './arrivals.ts';
import { summaryOf } from './heads.ts';
import { State } from './state.ts';
import { StoreStorage } from './storage.ts';

export interface Merge {
  /** The collection's id. */
  collection: string;
  head: Head | null;
  jobs: string[];
  /** Those of the jobs that found no document. */
  withoutResult?: string[];
  /** The keys of records with words that OCR has found. */
  ocrWords?: string[];
  decision?: { request: DecisionRequest; leftOut: LeftOutJob[] };
}

/** The next head, and the keys that must be committed before it is written. A dry run has no head. */
export interface Merged {
  result: Head | null;
  keys: string[];
  decided?: Omit<DecisionOutcome, 'verdict'>;
}

/** A job that found no document still joins if it has only notes, or images that a text may name. */
async function describe(storage: StoreStorage, store: Store, job: JobRecord | null): Promise<Arrival> {
  const sources = job?.inputs.map((input) => inputSource(store, input));
  const arrival = job && sources && (await storage.convert(sources, job.options));
  const contents = arrival && new Contents(arrival);
  if (contents) await survey(contents, storage);
  if (
    contents?.media.every(({ awaitsTexts }) => awaitsTexts) &&
    contents.otherFiles.every((file) => !file.mayHoldDocuments)
  ) {
    return contents.arrival;
  }
  throw new UnreelError('unrecognised-input', 'No patent document was found.');
}

/** Adding a job twice changes nothing, since a medium that is in already is passed over. */
async function admitJobs(
  intake: Intake,
  storage: StoreStorage,
  store: Store,
  results: Results,
  order: Merge,
): Promise<void> {
  const arrivals: Arrival[] = [];
  for (const id of order.jobs) {
    const job = await readRecord<JobRecord>(store, JOB.request(id));
    const hasResult = !order.withoutResult?.includes(id);
    const arrival = await (hasResult ? arrivalOf(results, id) : describe(storage, store, job));
    if (hasResult) storage.arrivals.push(arrival);
    arrivals.push(arrival);
    for (const input of job
      ? inputsOf(
          arrival,
          job.inputs.map((each) => inputSource(store, each)),
        )
      : [])
      intake.offer(input);
  }
  await intake.check(arrivals.flatMap(checksumsIn));
  for (const arrival of arrivals) await intake.admit(arrival);
}

function checksumsIn(arrival: Arrival): string[] {
  const { media, otherFiles } = new Contents(arrival);
  return [...media, ...otherFiles].map(({ sha256 }) => sha256);
}

/** The jobs whose results have anything that the collection has just given up. */
async function jobsWithRemoved(store: Store, results: Results, id: string, draft: Draft): Promise<Set<string>> {
  const before = [...draft.baseMedia, ...(draft.base?.collection.otherFiles ?? [])].map(({ sha256 }) => sha256);
  const removed = new Set(before.filter((sha256) => !draft.media.has(sha256) && !draft.otherFiles.has(sha256)));
  const jobs = new Set<string>();
  for (const job of (await collect(store.list(COLLECTION.held(id)))).map(lastStep)) {
    const manifest = await manifestOfJob(results, job).catch(nullIfMissing);
    const checksums = manifest ? checksumsIn({ manifest, at: String, async *entries() {} }) : [];
    if (checksums.some((sha256) => removed.has(sha256))) jobs.add(job);
  }
  return jobs;
}

export function merge(store: Store, order: Merge): Promise<Merged> {
  const started = new Date();
  const { collection: id, head } = order;
  return withSpill(async (spill) => {
    const results = new Results(store);
    const current = head && new State(store, results, id, head);
    const storage = new StoreStorage(store, results, id, current, new Sorter(spill));
    try {
      const intake = new Intake(new Draft(storage, await current?.manifest()));
      await admitJobs(intake, storage, store, results, order);
      for (const key of order.ocrWords ?? []) {
        const words = await readRecord<{ recognised: Recognised[] }>(store, key);
        for (const recognised of words?.recognised ?? []) await addRecognised(intake.draft, recognised);
      }
      const plan = order.decision && (await planDecision(intake, order.decision.request, order.decision.leftOut));
      const decided = plan && { decision: plan.decision, effects: plan.effects };
      if (order.decision?.request.dryRun) return { result: null, keys: [], decided };
      const isRemoval = plan?.decision.action === 'remove' && plan.decision.subject === 'medium';
      if (isRemoval) storage.removals++;
      await plan?.apply();
      await intake.convertRelated();
      await intake.updateCopies();
      const manifest: CollectionManifest = await mergeDraft(intake.draft, started.toISOString().slice(0, 10));

      const version = (head?.version ?? 0) + 1;
      const state = `${version}_${randomUUID()}`;
      await storage.finish(
        state,
        manifest,
        isRemoval ? await jobsWithRemoved(store, results, id, intake.draft) : new Set(),
      );
      const result: Head = {
        format: COLLECTION_VERSION,
        version,
        state,
        updatedAt: new Date().toISOString(),
        mergeMs: Date.now() - started.getTime(),
        removals: storage.removals,
        ...summaryOf(manifest),
      };
      return { result, keys: storage.keys, decided };
    } finally {
      await storage.close();
    }
  });
}
