import { DataStore, Upload } from '@tus/server';
import type { Uploads } from '../../../libs/jobs/jobs.ts';

/** Adapts one owner's uploads to the store interface of @tus/server. */
export class TusStore extends DataStore {
  override extensions = ['creation', 'creation-with-upload', 'creation-defer-length', 'termination'];
  readonly #uploads: Uploads;
  readonly #owner: string;

  constructor(uploads: Uploads, owner: string, expires: boolean) {
    super();
    if (expires) this.extensions.push('expiration');
    this.#uploads = uploads;
    this.#owner = owner;
  }

  override async create(upload: Upload): Promise<Upload> {
    const { id, size = null, metadata = {} } = upload;
    await this.#uploads.create(this.#owner, { id, size, metadata });
    return upload;
  }

  override async getUpload(id: string): Promise<Upload> {
    const { size, offset, metadata, createdAt } = await this.#uploads.get(this.#owner, id);
    const given = Object.keys(metadata).length > 0 ? metadata : undefined;
    return new Upload({ id, size: size ?? undefined, offset, metadata: given, creation_date: createdAt });
  }

  override declareUploadLength(id: string, size: number): Promise<void> {
    return this.#uploads.declareSize(this.#owner, id, size);
  }

  override write(body: AsyncIterable<Uint8Array>, id: string, offset: number): Promise<number> {
    return this.#uploads.append(this.#owner, id, offset, body);
  }

  override remove(id: string): Promise<void> {
    return this.#uploads.delete(this.#owner, id);
  }
}
