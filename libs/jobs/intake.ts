import { createHash, randomUUID } from 'node:crypto';
import { tapped } from '../model/bytes/chunks.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import type { JobsContext, Limits } from './context.ts';
import type { IncomingFiles, Job, JobRequest } from './jobs.ts';
import { digest, INDEX, idempotencyClaim, JOB, newJobId, UPLOAD } from './layout.ts';
import { checkJoinable, collectionFor } from './membership/life.ts';
import { promptly } from './promptly.ts';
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
import { appendSegments, lastSegment, tooLarge } from './segments.ts';
import { hasCode, type Store } from './store/store.ts';
import { unstarted, viewOf } from './views.ts';

const MAX_INPUTS = 1000;

/** Lets jobs in: new ones, made of uploads, and those that are retried. */
export class Intake {
  readonly #context: JobsContext;
  readonly #limits: Limits;
  /** Jobs that this process has let in, but that the index of waiting jobs may not show yet. */
  readonly #admitted = new Set<string>();
  #checking?: Promise<unknown>;

  constructor(context: JobsContext, limits: Limits) {
    this.#context = context;
    this.#limits = limits;
  }

  /** Callers that come together share one check. */
  async checkReady(): Promise<void> {
    const { queue, journal } = this.#context;
    this.#checking ??= Promise.all([queue.check(), promptly('The store', journal.store.check())])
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
    // Refuse before the bytes are sent, where that can be known.
    await this.checkReady();
    await checkJoinable(store, owner, request);
    const key = request.idempotencyKey;
    if (key === undefined || !(await store.stat(idempotencyClaim(owner, key)))) await this.#checkRoom();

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
      // What cannot be removed now, the sweep removes later.
      await promptly('The store', this.#discardUnclaimed(inputs)).catch(() => {});
    }
  }

  /** `contents` is equal for two requests with the same input. */
  async accept(owner: string, inputs: JobInput[], request: JobRequest, contents: string): Promise<Job> {
    const { journal, log } = this.#context;
    const { options, packed, idempotencyKey } = request;
    if (inputs.every(({ bytes }) => bytes === 0))
      throw new UnreelError('empty-input', 'The upload is empty. Send a file to convert.');
    const collection = await collectionFor(journal.store, owner, request);
    const extras = [...(packed ? ['packed'] : []), ...(collection ? [['collection', collection.name]] : [])];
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
      fingerprint: digest(contents, Object.entries(options).sort(), ...extras),
    };

    try {
      const job = await this.#claim(proposed);
      const view = job === proposed ? viewOf(unstarted(job)) : await journal.view(job);
      if (view.state !== 'queued') return view;
      // Also for a repeated request, since the process that took the first may have died at this point.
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
      await this.#checkRoom(job.id);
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

  /** Ties the idempotency key and the uploads to the job, or gives the equal job that they are tied to already. */
  async #claim(job: JobRecord): Promise<JobRecord> {
    const { journal } = this.#context;
    const { store } = journal;
    // Nobody can reach this record until it is published. It is written first so that a claim always leads somewhere.
    await store.write(JOB.request(job.id), encodeRecord(job));
    const uploads = job.inputs.map((input) => UPLOAD.claim(input.upload)).sort();
    const held: string[] = [];
    let stands = false;
    try {
      for (const key of job.idempotencyClaim ? [job.idempotencyClaim, ...uploads] : uploads) {
        const holder = await this.#holderOf(key, job);
        if (holder === job) held.push(key);
        else if (holder.fingerprint === job.fingerprint) return holder;
        else throw conflict(key === job.idempotencyClaim, holder);
      }
      await this.#checkRoom(job.id);
      stands = true;
      return job;
    } finally {
      if (!stands) {
        await Promise.all(held.map((key) => store.remove(key)));
        await store.removeAll(JOB.all(job.id));
      }
    }
  }

  async #holderOf(key: string, job: JobRecord): Promise<JobRecord> {
    const { journal } = this.#context;
    for (;;) {
      const { jobId } = await writeOnce<Claim>(journal.store, key, { jobId: job.id });
      const holder = jobId === job.id ? job : await journal.request(jobId);
      if (holder) return holder;
      await journal.store.remove(key);
    }
  }

  async #checkRoom(admit?: string): Promise<void> {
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

function conflict(overKey: boolean, holder: JobRecord): UnreelError {
  const other = `job ${holder.id}, which has other input or options.`;
  return overKey
    ? new UnreelError('idempotency-conflict', `This idempotency key belongs to ${other}`)
    : new UnreelError('upload-conflict', `An upload can be used once, and this one belongs to ${other}`);
}
