import { createHash, randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { tapped } from '../model/bytes/chunks.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import type { JobsContext, Limits } from './context.ts';
import type { IncomingFiles, Job, JobRequest } from './jobs.ts';
import { digest, INDEX, idempotencyClaim, JOB, newJobId, UPLOAD } from './layout.ts';
import { checkJoinable, collectionFor } from './membership/life.ts';
import {
  type Claim,
  encodeRecord,
  hasResult,
  type JobInput,
  type JobRecord,
  mark,
  totalBytes,
  writeOnce,
} from './records.ts';
import { optionsOf } from './result/upgrade.ts';
import { appendSegments, lastSegment, tooLarge } from './segments.ts';
import { hasCode, type Store } from './store/store.ts';
import { withOutageTimeout } from './timeout.ts';
import { unstarted, viewOf } from './views.ts';

const MAX_INPUTS = 1000;

/** Accepts new jobs, and retries of failed or cancelled ones. */
export class Intake {
  readonly #context: JobsContext;
  readonly #limits: Limits;
  /** Jobs that this process has accepted, but that the index of waiting jobs may not list yet. */
  readonly #admitted = new Set<string>();
  #checking?: Promise<unknown>;

  constructor(context: JobsContext, limits: Limits) {
    this.#context = context;
    this.#limits = limits;
  }

  /** Concurrent callers share one check. */
  async checkReady(): Promise<void> {
    const { queue, journal } = this.#context;
    this.#checking ??= Promise.all([queue.check(), withOutageTimeout('The store', journal.store.check())])
      .catch((cause) => {
        if (!hasCode(cause, 'invalid-setting')) throw cause;
        throw new UnreelError('unavailable', 'The queue cannot be used as it is set up.', { cause });
      })
      .finally(() => {
        this.#checking = undefined;
      });
    await this.#checking;
  }

  async receive(owner: string, files: IncomingFiles, request: JobRequest): Promise<Job> {
    const { store } = this.#context.journal;
    // Refuse what can be refused before the client sends its bytes.
    await this.checkReady();
    await checkJoinable(store, owner, request);
    const key = request.idempotencyKey;
    if (key === undefined || !(await store.stat(idempotencyClaim(owner, key)))) await this.#checkWaitingLimit();

    const { maxUploadBytes } = this.#limits;
    const contents = createHash('sha256');
    let received = 0;
    const measure = (chunk: Uint8Array): void => {
      received += chunk.length;
      if (received > maxUploadBytes) throw tooLarge(maxUploadBytes);
      if (key !== undefined) contents.update(chunk);
    };

    const inputs: JobInput[] = [];
    try {
      for await (const { name, body } of files) {
        const input = { name, bytes: 0, upload: randomUUID() };
        checkInputCount(inputs.push(input));
        await mark(store, INDEX.loose + input.upload);
        input.bytes = await appendSegments(store, input.upload, 0, tapped(body, measure));
      }
      const sizes = inputs.map((input) => input.bytes);
      return await this.accept(owner, inputs, request, digest(sizes, contents.digest('hex')));
    } finally {
      // If this fails, the sweep removes them later.
      await withOutageTimeout('The store', this.#discardUnclaimed(inputs)).catch(() => {});
    }
  }

  /** Makes a job of stored inputs. `contents` is a digest that is equal for two requests with the same input. */
  async accept(owner: string, inputs: JobInput[], request: JobRequest, contents: string): Promise<Job> {
    const { journal, log } = this.#context;
    const { options, packed, idempotencyKey } = request;
    if (inputs.every(({ bytes }) => bytes === 0))
      throw new UnreelError('empty-input', 'The upload is empty. Send a file to convert.');
    const collection = await collectionFor(journal.store, owner, request);
    const now = new Date();
    const proposed: JobRecord = {
      id: newJobId(now),
      owner,
      inputs,
      options,
      ...(packed && { packed }),
      ...(collection && { collection }),
      createdAt: now.toISOString(),
      idempotencyClaim: idempotencyKey === undefined ? null : idempotencyClaim(owner, idempotencyKey),
      fingerprint: fingerprintOf({ options, packed, collection }, contents),
    };

    try {
      const job = await this.#claim(proposed, contents);
      const view = job === proposed ? viewOf(unstarted(job)) : await journal.view(job);
      if (view.state !== 'queued') return view;
      // A repeated request publishes too, because the process that took the first one may have died before this line.
      await journal.publish(job);
      if (job === proposed) log.info({ jobId: job.id, owner, bytes: totalBytes(job) }, 'Job accepted');
      await this.#enqueue(job);
      return view;
    } finally {
      this.#admitted.delete(proposed.id);
    }
  }

  async retry(job: JobRecord): Promise<Job> {
    const { journal, log } = this.#context;
    const outcome = await journal.outcome(job.id);
    if (!outcome || hasResult(outcome)) {
      const reason = outcome ? `its state is ${outcome.state}` : 'it has not ended';
      throw new UnreelError('not-retryable', `Only a failed or cancelled job can be retried, and ${reason}.`);
    }
    await this.checkReady();
    for (const input of job.inputs) await checkKept(journal.store, input, 'not-retryable');
    try {
      await this.#checkWaitingLimit(job.id);
      await journal.reopen(job, outcome);
    } finally {
      this.#admitted.delete(job.id);
    }
    log.info({ jobId: job.id }, 'Job retried');
    const view = await journal.view(job);
    await this.#enqueue(job);
    return view;
  }

  async #enqueue(job: JobRecord): Promise<void> {
    const { queue, log } = this.#context;
    await queue.addJob(job).catch((err) => log.warn({ jobId: job.id, err }, 'The next sweep will queue this job'));
  }

  /**
   * Claims the idempotency key and the uploads for `job`. If an equal job has claimed them already, resolves to that
   * job.
   */
  async #claim(job: JobRecord, contents: string): Promise<JobRecord> {
    const { journal } = this.#context;
    const { store } = journal;
    // Written first, so that a claim always points to a job. Clients cannot find the job until it is published.
    await store.write(JOB.request(job.id), encodeRecord(job));
    const uploads = job.inputs.map((input) => UPLOAD.claim(input.upload)).sort();
    const held: string[] = [];
    let isAccepted = false;
    try {
      for (const key of job.idempotencyClaim ? [job.idempotencyClaim, ...uploads] : uploads) {
        const claimant = await this.#claimantOf(key, job);
        if (claimant === job) held.push(key);
        else if (isSameRequest(claimant, job, contents)) return claimant;
        else throw conflict(key === job.idempotencyClaim, claimant);
      }
      await this.#checkWaitingLimit(job.id);
      isAccepted = true;
      return job;
    } finally {
      if (!isAccepted) {
        await Promise.all(held.map((key) => store.remove(key)));
        await store.removeAll(JOB.all(job.id));
      }
    }
  }

  async #claimantOf(key: string, job: JobRecord): Promise<JobRecord> {
    const { journal } = this.#context;
    for (;;) {
      const { jobId } = await writeOnce<Claim>(journal.store, key, { jobId: job.id });
      const claimant = jobId === job.id ? job : await journal.request(jobId);
      if (claimant) return claimant;
      await journal.store.remove(key);
    }
  }

  async #checkWaitingLimit(admit?: string): Promise<void> {
    const earlier = [...this.#admitted];
    const listed = await this.#context.journal.ids(INDEX.waiting);
    const { maxWaitingJobs } = this.#limits;
    if (new Set([...earlier, ...listed, ...this.#admitted]).size >= maxWaitingJobs) {
      throw new UnreelError(
        'too-many-jobs',
        `The limit of ${maxWaitingJobs} waiting jobs is reached. Try again later.`,
      );
    }
    if (admit) this.#admitted.add(admit);
  }

  async #discardUnclaimed(inputs: JobInput[]): Promise<void> {
    const { store } = this.#context.journal;
    for (const { upload } of inputs) {
      if (await store.stat(UPLOAD.claim(upload))) continue;
      await store.removeAll(UPLOAD.all(upload));
      await store.remove(INDEX.loose + upload);
    }
  }
}

/** Releases before 1.2.0 removed a job's input when a full store had no other room for its outcome. */
export async function checkKept(store: Store, input: JobInput, code: 'not-found' | 'not-retryable'): Promise<void> {
  if (((await lastSegment(store, input.upload))?.end ?? 0) === input.bytes) return;
  throw new UnreelError(code, 'The input was removed when the store was full. Send it again.');
}

export function checkInputCount(count: number): void {
  if (count > MAX_INPUTS) throw new UnreelError('invalid-request', `A job can have at most ${MAX_INPUTS} files.`);
}

function fingerprintOf(
  request: Pick<JobRecord, 'options' | 'collection'> & { packed?: boolean },
  contents: string,
): string {
  const { options, packed, collection } = request;
  const extras = [...(packed ? ['packed'] : []), ...(collection ? [['collection', collection.name]] : [])];
  return digest(contents, Object.entries(options).sort(), ...extras);
}

/** The fingerprint of a job from an earlier release covers only the options that existed then. */
function isSameRequest(earlier: JobRecord, job: JobRecord, contents: string): boolean {
  if (!isDeepStrictEqual(optionsOf(earlier), optionsOf(job))) return false;
  return fingerprintOf({ ...job, options: earlier.options }, contents) === earlier.fingerprint;
}

function conflict(overKey: boolean, claimant: JobRecord): UnreelError {
  const other = `job ${claimant.id}, which has other input or options.`;
  return overKey
    ? new UnreelError('idempotency-conflict', `This idempotency key belongs to ${other}`)
    : new UnreelError('upload-conflict', `An upload can be used once, and this one belongs to ${other}`);
}
