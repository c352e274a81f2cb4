// Inputs that are taken from a folder or bucket which the operator names, rather than uploaded.
import { constants } from 'node:fs';
import { type FileHandle, open, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { checkInputCount } from '../../libs/jobs/intake.ts';
import type { IncomingFile } from '../../libs/jobs/jobs.ts';
import { openStore } from '../../libs/jobs/store/open.ts';
import type { S3Failure } from '../../libs/jobs/store/s3-client.ts';
import { collect, hasCode, type Listed, nullIfMissing, type Store } from '../../libs/jobs/store/store.ts';
import { readRange } from '../../libs/model/bytes/read-range.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Settings } from '../common/settings.ts';
import { ApiError } from './failure.ts';
import { checkUploadSize, inputName } from './incoming.ts';

/** If the import bucket is also the store, these keys hold other owners' jobs and must not be imported. */
const STORE_KEYS = /^(jobs|uploads|idempotency|index|outbox|collections|collection-names)\//;
/** S3's limit, in bytes. */
const LONGEST_KEY = 1024;
/** Opening a named pipe would otherwise wait for a writer. */
const PLAIN_READ = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** The statuses for a bucket in another region, an object that needs an encryption key, and denied access. */
const REFUSAL_STATUSES = new Set([301, 400, 401, 403]);
const TRANSIENT_S3_CODES = new Set(['RequestTimeout', 'ExpiredToken', 'KMS.ThrottlingException']);

interface Location {
  /**
   * Null for anything that is not a file inside the location, so that a client learns nothing about what is outside.
   */
  stat(path: string): Promise<Listed | null>;
  read(path: string, size: number): AsyncIterable<Uint8Array>;
}

const noSuchFile = (path: string): ApiError =>
  new ApiError('not-found', `There is no file ${JSON.stringify(path)} to import.`);

const forbidden = (path: string, reason: string): ApiError =>
  new ApiError(
    'import-forbidden',
    `The service may not read ${JSON.stringify(path)}: ${reason}. Ask its operator to give it access.`,
  );

export class Imports {
  readonly #settings: Settings;
  readonly #location: Location | null;

  private constructor(settings: Settings, location: Location | null) {
    this.#settings = settings;
    this.#location = location;
  }

  static async open(settings: Settings): Promise<Imports> {
    const { import: named, dataDir, s3Bucket, s3Endpoint: endpoint } = settings;
    if (!named) return new Imports(settings, null);
    if (named.folder !== undefined) return new Imports(settings, await inFolder(named.folder, dataDir));
    const store = await openStore({ bucket: named.bucket, endpoint });
    return new Imports(settings, inBucket(store, named.prefix, named.bucket === s3Bucket));
  }

  /** Checks every path, and the total size, before any byte is copied. */
  async files(paths: string[]): Promise<IncomingFile[]> {
    const location = this.#location;
    if (!location)
      throw new ApiError('invalid-option', 'Importing is off. The operator turns it on with UNREEL_IMPORT.');
    checkInputCount(paths.length);
    const files: IncomingFile[] = [];
    let total = 0;
    for (const path of paths) {
      checkPath(path);
      const found = await location.stat(path);
      if (!found) throw noSuchFile(path);
      total += found.size;
      checkUploadSize(total, this.#settings);
      files.push({ name: inputName(path), body: unchanged(location, path, found) });
    }
    return files;
  }
}

/**
 * Refuses dot segments, backslashes and doubled slashes, which gateways and file systems interpret in different ways.
 */
function checkPath(path: string): void {
  if (path.split('/').every((step) => !/^\.{0,2}$|[\\\p{Cc}]/u.test(step))) return;
  throw new ApiError(
    'invalid-option',
    'A path to import is relative, such as 1995/tape.aws, and has no . or .. segment.',
  );
}

/** Reads a file, and throws if it changed meanwhile: a tape that is still being copied in would look truncated. */
async function* unchanged(location: Location, path: string, before: Listed): AsyncGenerator<Uint8Array> {
  yield* location.read(path, before.size);
  const after = await location.stat(path);
  if (after?.size === before.size && after.modified.getTime() === before.modified.getTime()) return;
  throw new ApiError(
    'upload-conflict',
    `${JSON.stringify(path)} changed while it was read. Import it once it is complete.`,
  );
}

function inBucket(store: Store, prefix: string, isTheStore: boolean): Location {
  const allowed = (key: string): boolean =>
    Buffer.byteLength(key) <= LONGEST_KEY && !(isTheStore && STORE_KEYS.test(key));
  async function statReadable(key: string): Promise<Listed | null> {
    // S3 answers HEAD for an archived object as for any other, and gives no reason when it refuses one. GET does.
    const firstByte = await collect(store.read(key, 0, 1)).catch(nullIfMissing);
    return firstByte && store.stat(key);
  }
  return {
    async stat(path) {
      if (!allowed(prefix + path)) return null;
      return statReadable(prefix + path).catch((error) => Promise.reject(bucketError(path, error)));
    },
    async *read(path, size) {
      try {
        yield* store.read(prefix + path, 0, size);
      } catch (error) {
        throw bucketError(path, error);
      }
    },
  };
}

/** The store reports every refusal as an outage. For an import, most refusals are permanent, and must say why. */
function bucketError(path: string, error: unknown): unknown {
  if (hasCode(error, 'not-found')) return noSuchFile(path);
  const { name = '', $metadata } = ((error as Error).cause ?? {}) as Partial<S3Failure>;
  const file = JSON.stringify(path);
  if (name === 'InvalidObjectState') {
    return new ApiError('import-archived', `${file} is in archival storage. Restore it there, then import it again.`);
  }
  if (name === 'NoSuchBucket') {
    return new ApiError('not-found', `There is no file ${file} to import: the bucket in UNREEL_IMPORT does not exist.`);
  }
  const isRefusal = REFUSAL_STATUSES.has($metadata?.httpStatusCode ?? 0) && !TRANSIENT_S3_CODES.has(name);
  return isRefusal ? forbidden(path, `the S3 server answered ${$metadata?.httpStatusCode} ${name}`) : error;
}

const isInside = (folder: string, path: string): boolean => path.startsWith(join(folder, sep));

const nullUnlessForbidden = (error: unknown): null | Promise<never> =>
  hasCode(error, 'import-forbidden') ? Promise.reject(error) : null;

async function inFolder(folder: string, dataDir: string): Promise<Location> {
  if (!(await stat(folder).catch(() => null))?.isDirectory()) {
    throw new UnreelError('invalid-setting', 'UNREEL_IMPORT must name a folder that exists, or s3://bucket/prefix.');
  }

  /** Follows symbolic links only if they end inside the folder and outside the store. */
  async function openInside(path: string): Promise<FileHandle | null> {
    const store = join(dataDir, 'store');
    const [root, hidden] = await Promise.all([realpath(folder), realpath(store).catch(() => store)]);
    const real = await realpath(join(root, path));
    if (!isInside(root, real) || isInside(hidden, real) || !(await stat(real)).isFile()) return null;
    const file = await open(real, PLAIN_READ).catch((error) => {
      throw hasCode(error, 'EACCES') ? forbidden(path, "the file's permissions do not allow it") : error;
    });
    // A folder in the path may have been replaced by a link meanwhile. Linux can say which file was really opened.
    const opened = process.platform === 'linux' ? `/proc/self/fd/${file.fd}` : real;
    if ((await realpath(opened).catch(() => null)) === real) return file;
    await file.close();
    return null;
  }

  return {
    async stat(path) {
      const file = await openInside(path).catch(nullUnlessForbidden);
      const found = await file?.stat().finally(() => file.close());
      return found?.isFile() ? { size: found.size, modified: found.mtime } : null;
    },
    async *read(path, size) {
      const file = await openInside(path).catch(nullUnlessForbidden);
      if (!file) throw noSuchFile(path);
      try {
        yield* readRange(file, 0, size);
      } finally {
        await file.close();
      }
    },
  };
}
