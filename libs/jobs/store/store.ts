import { UnreelError } from '../../model/diagnostics/error.ts';

const LONGEST_KEY = 900;
const KEY_SEGMENT = /^(?!\.)[\w.~+=@,()-]{1,255}$/;

export type Content = Uint8Array | AsyncIterable<Uint8Array>;

export interface Listed {
  size: number;
  modified: Date;
}

/**
 * Objects under ASCII keys such as `jobs/1/job.json`. A prefix ends in `/`. A store throws only the `UnreelError`s
 * below, and errors from the content that it is given. It reports an object as absent only when it is sure.
 */
export interface Store {
  /** Whether each call is a request to a server, which takes time and may be billed. */
  readonly remote: boolean;
  /** Atomic and durable. */
  write(key: string, content: Content): Promise<void>;
  /** Like `write`, but only if the key does not exist. If several processes try at once, one gets true. */
  create(key: string, content: Uint8Array): Promise<boolean>;
  /** A cheaper `write`, for many objects that nobody reads before they are committed. */
  stage(key: string, content: Content): Promise<void>;
  /** Makes durable the objects that were staged on this machine. */
  commit(keys: string[]): Promise<void>;
  /** `end` is exclusive, and may lie past the object's end. */
  read(key: string, start?: number, end?: number): AsyncIterable<Uint8Array>;
  stat(key: string): Promise<Listed | null>;
  /**
   * Keys in byte order, fetched as they are consumed. The order of `a/1` and `a.x` is not defined, because SeaweedFS
   * lists them the other way round. `wanted` is a hint of how many keys will be consumed.
   */
  list(prefix: string, after?: string, wanted?: number): AsyncIterable<string>;
  remove(key: string): Promise<void>;
  removeAll(prefix: string): Promise<void>;
  /** Throws unless the store accepts writes. A full store passes, since it can still be read and emptied. */
  check(): Promise<void>;
}

// These messages reach clients, so paths and addresses stay in the cause.
export const notStored = (): UnreelError => new UnreelError('not-found', 'There is no such file in the store.');

export const storeFull = (cause: unknown): UnreelError =>
  new UnreelError('storage-full', 'The store is full. Delete jobs or add space, then try again.', { cause });

export const storeUnavailable = (cause: unknown): UnreelError =>
  new UnreelError('unavailable', 'The store cannot be used just now. Try again shortly.', { cause });

export const hasCode = (error: unknown, code: string): boolean => (error as { code?: unknown } | null)?.code === code;

export const nullIfMissing = async (error: unknown): Promise<null> =>
  hasCode(error, 'not-found') ? null : Promise.reject(error);

/** No segment of a key is empty, starts with a dot, or has a character that is special to a file system. */
export const isKey = (key: string): boolean =>
  key.length <= LONGEST_KEY && key.split('/').every((segment) => KEY_SEGMENT.test(segment));

export async function collect<T>(items: AsyncIterable<T>, limit = Number.POSITIVE_INFINITY): Promise<T[]> {
  const taken: T[] = [];
  for await (const item of items) if (taken.push(item) >= limit) break;
  return taken;
}

export const firstKeys = (store: Store, prefix: string, count: number, after?: string): Promise<string[]> =>
  collect(store.list(prefix, after, count), count);

export async function readWhole(store: Store, key: string): Promise<Buffer> {
  return Buffer.concat(await collect(store.read(key)));
}
