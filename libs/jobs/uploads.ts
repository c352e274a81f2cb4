import { tapped } from '../model/bytes/chunks.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { checkInputCount, type Intake } from './intake.ts';
import type { Job, JobRequest, Upload, Uploads } from './jobs.ts';
import { digest, INDEX, UPLOAD } from './layout.ts';
import { encodeRecord, type JobInput, mark, readRecord } from './records.ts';
import { appendSegments, lastSegment, tooLarge } from './segments.ts';
import type { Store } from './store/store.ts';

type UploadRecord = Omit<Upload, 'offset' | 'idleSince'>;

const conflict = (message: string): UnreelError => new UnreelError('upload-conflict', message);

/** An upload is stored under a digest of its owner and id, so another owner cannot reach it. */
export class StoredUploads implements Uploads {
  readonly #store: Store;
  readonly #intake: Intake;
  readonly #maxBytes: number;

  constructor(store: Store, intake: Intake, maxBytes: number) {
    this.#store = store;
    this.#intake = intake;
    this.#maxBytes = maxBytes;
  }

  async create(owner: string, { id, size, metadata }: Pick<Upload, 'id' | 'size' | 'metadata'>): Promise<Upload> {
    if (size !== null && size > this.#maxBytes) throw tooLarge(this.#maxBytes);
    await this.#intake.checkReady();
    const upload = digest(owner, id);
    const record: UploadRecord = { id, size, metadata, createdAt: new Date().toISOString() };
    await mark(this.#store, INDEX.loose + upload);
    if (!(await this.#store.create(UPLOAD.record(upload), encodeRecord(record)))) {
      throw conflict('There is already an upload with this id.');
    }
    return { ...record, offset: 0, idleSince: record.createdAt };
  }

  async get(owner: string, id: string): Promise<Upload> {
    const upload = digest(owner, id);
    const [record, last, claimed] = await Promise.all([
      this.#record(upload),
      lastSegment(this.#store, upload),
      this.#store.stat(UPLOAD.claim(upload)),
    ]);
    const idleSince = claimed ? null : (last?.modified.toISOString() ?? record.createdAt);
    // A claimed upload is complete, even if its job has since removed the bytes.
    return { ...record, offset: (claimed ? record.size : last?.end) ?? 0, idleSince };
  }

  async declareSize(owner: string, id: string, size: number): Promise<void> {
    const { offset, idleSince: _, ...record } = await this.get(owner, id);
    if (record.size === size) return;
    if (record.size !== null) throw conflict(`The size is already declared as ${record.size} bytes.`);
    if (size < offset) throw conflict(`${offset} bytes have arrived already, which is more than ${size}.`);
    if (size > this.#maxBytes) throw tooLarge(this.#maxBytes);
    await this.#store.write(UPLOAD.record(digest(owner, id)), encodeRecord({ ...record, size }));
  }

  async append(owner: string, id: string, offset: number, body: AsyncIterable<Uint8Array>): Promise<number> {
    const found = await this.get(owner, id);
    if (found.offset !== offset) throw conflict(`The upload is at offset ${found.offset}, not ${offset}.`);
    const limit = found.size ?? this.#maxBytes;
    const limited = tapped(body, (_, end) => {
      if (offset + end > limit) throw tooLarge(limit);
    });
    const upload = digest(owner, id);
    try {
      return await appendSegments(this.#store, upload, offset, limited);
    } finally {
      await this.#checkStillThere(upload);
    }
  }

  async delete(owner: string, id: string): Promise<void> {
    const upload = digest(owner, id);
    await this.#record(upload);
    await this.#store.remove(UPLOAD.record(upload));
    // The bytes of a submitted upload belong to its job.
    if (await this.#store.stat(UPLOAD.claim(upload))) return;
    await this.#store.removeAll(UPLOAD.all(upload));
    await this.#store.remove(INDEX.loose + upload);
  }

  async submit(owner: string, ids: string[], request: JobRequest): Promise<Job> {
    checkInputCount(ids.length);
    if (new Set(ids).size < ids.length) throw new UnreelError('invalid-request', 'An upload is named twice.');
    await this.#intake.checkReady();
    const inputs: JobInput[] = [];
    for (const id of ids) {
      const { size, offset, metadata } = await this.get(owner, id);
      if (size !== offset) throw conflict(`Upload ${id} is not finished: ${offset} bytes have arrived.`);
      inputs.push({ name: metadata.filename || metadata.name || id, bytes: size, upload: digest(owner, id) });
    }
    if (inputs.reduce((sum, input) => sum + input.bytes, 0) > this.#maxBytes) throw tooLarge(this.#maxBytes);
    return this.#intake.accept(owner, inputs, request, digest(ids.toSorted()));
  }

  async #record(upload: string): Promise<UploadRecord> {
    const record = await readRecord<UploadRecord>(this.#store, UPLOAD.record(upload));
    if (!record) throw new UnreelError('not-found', 'There is no such upload.');
    return record;
  }

  /** An upload may be deleted or swept while a request is still adding to it. */
  async #checkStillThere(upload: string): Promise<void> {
    if (await this.#store.stat(UPLOAD.record(upload))) return;
    if (!(await this.#store.stat(UPLOAD.claim(upload)))) await this.#store.removeAll(UPLOAD.all(upload));
    await this.#record(upload);
  }
}
