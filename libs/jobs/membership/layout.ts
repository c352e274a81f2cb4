// Where collections are kept in the store, and their records. Later versions must open it: add keys, never move one.
import type { Counts } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import { digest, hexTime, lastStep, reversed, sharded } from '../layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import { firstKeys, type Store } from '../store/store.ts';

export interface CollectionRecord {
  /** A name may be used again after a deletion, and an id is not. */
  id: string;
  name: string;
  owner: string;
  /** Those of its first job. */
  options: Pick<Options, 'biblio' | 'tiffTags'>;
  createdAt: string;
}

/** One state of a collection. The next is written only if its key is free, so of two merges at once, one stands. */
export interface Head {
  /** From 1. */
  version: number;
  /** The name under which its files are. */
  state: string;
  updatedAt: string;
  mergeMs: number;
  counts: Counts;
  mediaCount: number;
  readAgain: number;
}

const root = (id: string): string => `collections/${id}/`;

export const COLLECTION = {
  names: (owner: string): string => `collection-names/${digest(owner)}/`,
  record: (owner: string, name: string): string => `${COLLECTION.names(owner)}${name}.json`,
  all: root,
  /** Newest first. None is ever removed, since a slow merge could then take its key. */
  heads: (id: string): string => `${root(id)}heads/`,
  head: (id: string, version: number): string => COLLECTION.heads(id) + reversed(version.toString(16).padStart(8, '0')),
  /** The manifest, indexes and authority files of a state, and where its other files are. */
  states: (id: string): string => `${root(id)}states/`,
  state: (id: string, state: string): string => `${COLLECTION.states(id)}${state}/`,
  /** A file that was made of several readings. */
  composed: (id: string, sha256: string): string => `${root(id)}composed/${sha256.slice(0, 2)}/${sha256}`,
  /** Its jobs, newest first. */
  jobs: (id: string): string => `${root(id)}jobs/`,
  job: (id: string, job: string): string => COLLECTION.jobs(id) + sharded(reversed(job)),
  /** Jobs whose results it may point into, deleted ones too. */
  held: (id: string): string => `${root(id)}held/`,
  /** The job that has the bytes of a volume, which is converted again when others of its set come. */
  volume: (id: string, sha256: string): string => `${root(id)}volumes/${sha256}`,
  leftOut: (id: string): string => `${root(id)}left-out/`,
};

export const COLLECTION_INDEX = {
  /** Ends of jobs that their collections have yet to take in. */
  joining: 'index/joining/',
  joiningOf: (id: string): string => `${COLLECTION_INDEX.joining}${id}/`,
  joiningEntry: (id: string, job: string, endedAt: string): string =>
    `${COLLECTION_INDEX.joiningOf(id)}${hexTime(Date.parse(endedAt))}_${job}`,
  /** Collections that may have states to clear away. */
  merged: 'index/merged/',
  /** Not empty: each holds the record of a collection that is being deleted. */
  dropped: 'index/dropped/',
};

export function parseJoining(key: string): { collection: string; job: string; endedMs: number } {
  const [time = '', job = ''] = lastStep(key).split('_');
  return { collection: key.split('/').at(-2) ?? '', job, endedMs: Number.parseInt(time, 16) };
}

export const NAME_PATTERN = /^[A-Za-z0-9][\w.-]{0,63}$/;
export const NAME_RULE =
  "A collection's name has up to 64 letters, digits, dots, hyphens and underscores, and starts with a letter or digit";

export async function findCollection(store: Store, owner: string, name: string): Promise<CollectionRecord | null> {
  return NAME_PATTERN.test(name) ? readRecord(store, COLLECTION.record(owner, name)) : null;
}

/** Null if the job has none, or it was deleted. */
export async function collectionOf(store: Store, { owner, collection }: JobRecord): Promise<CollectionRecord | null> {
  const found = collection && (await findCollection(store, owner, collection.name));
  return found && found.id === collection.id ? found : null;
}

export async function latestHead(store: Store, id: string): Promise<Head | null> {
  const [key] = await firstKeys(store, COLLECTION.heads(id), 1);
  return key ? readRecord(store, key) : null;
}
