// Where collections are kept in the store, and their records. Later versions must open it: add keys, never move one.
import type { Verdict } from '../../collection/format.ts';
import type { Counts } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import type { LeftOut } from '../collections.ts';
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

/** One version of a collection. The next is written only if its key is free, so of two merges at once, one wins. */
export interface Head {
  /** The `collection.version` of its manifest. Release 1.1.0 wrote neither this nor the other optional fields. */
  format?: number;
  /** From 1. */
  version: number;
  /** The name under which its files are. */
  state: string;
  updatedAt: string;
  mergeMs: number;
  counts: Counts;
  mediaCount: number;
  readAgain: number;
  /** Without regard to its jobs. */
  verdict?: Verdict;
  /** The jobs that were left out, and that a person has accepted or removed. */
  decidedJobs?: string[];
  /** How many times a medium has been removed. */
  removals?: number;
}

export interface LeftOutRecord extends LeftOut {
  hasExpired?: true;
}

const root = (id: string): string => `collections/${id}/`;

export const COLLECTION = {
  names: (owner: string): string => `collection-names/${digest(owner)}/`,
  record: (owner: string, name: string): string => `${COLLECTION.names(owner)}${name}.json`,
  all: root,
  /** Newest first. None is ever removed, since a slow merge could then take its key. */
  heads: (id: string): string => `${root(id)}heads/`,
  head: (id: string, version: number): string => COLLECTION.heads(id) + reversed(version.toString(16).padStart(8, '0')),
  /** Takes the place of a head of release 1.1.0, once its publications have been derived again. */
  upgradedHead: (id: string, version: number): string => `${root(id)}upgraded/${version}`,
  /** For each version, the pieces that its indexes are made of. Release 1.1.0 stored the indexes themselves here. */
  states: (id: string): string => `${root(id)}states/`,
  state: (id: string, state: string): string => `${COLLECTION.states(id)}${state}/`,
  stateRecord: (id: string, state: string): string => `${COLLECTION.state(id, state)}state.json`,
  /** The bytes of the indexes that were new in a version. Later versions may point into them. */
  pieces: (id: string): string => `${root(id)}pieces/`,
  piecesOf: (id: string, state: string): string => `${COLLECTION.pieces(id)}${state}/`,
  /** Files that are in no job's result, such as those made of several readings. A name starts with the checksum. */
  composed: (id: string): string => `${root(id)}composed/`,
  composedFile: (id: string, name: string): string => `${COLLECTION.composed(id)}${name.slice(0, 2)}/${name}`,
  /** A marker that is written once the files of a removed medium have been deleted. */
  purged: (id: string, removals: number): string => `${root(id)}purged/${removals}`,
  /** Its jobs, newest first. */
  jobs: (id: string): string => `${root(id)}jobs/`,
  job: (id: string, job: string): string => COLLECTION.jobs(id) + sharded(reversed(job)),
  /** Jobs whose results it may point into, deleted ones too. */
  held: (id: string): string => `${root(id)}held/`,
  /** A copy of a medium that may have to be converted again together with others. */
  copy: (id: string, name: string): string => `${root(id)}copies/${name}`,
  /** What release 1.1.0 had instead: the job that has the bytes of a volume. */
  volume: (id: string, sha256: string): string => `${root(id)}volumes/${sha256}`,
  /** A marker for each version that has been downloaded. */
  downloads: (id: string): string => `${root(id)}downloads/`,
  /** Its latest OCR run. */
  ocr: (id: string): string => `${root(id)}ocr/`,
  leftOut: (id: string): string => `${root(id)}left-out/`,
  /** The office's list, the check of the stored files, and the verdict that follows from them. */
  review: (id: string): string => `${root(id)}review/`,
  list: (id: string): string => `${COLLECTION.review(id)}list.json`,
  listFile: (id: string, name: string): string => `${COLLECTION.review(id)}lists/${name}`,
  fileCheck: (id: string): string => `${COLLECTION.review(id)}file-check.json`,
  fileCheckAttempt: (id: string): string => `${COLLECTION.review(id)}file-check-attempt.json`,
  exports: (id: string): string => `${COLLECTION.review(id)}exports/`,
  assessments: (id: string): string => `${COLLECTION.review(id)}assessments/`,
};

export const COLLECTION_INDEX = {
  /** Jobs that have ended and wait to be merged. The entry of one that was added later holds the collection's name. */
  joining: 'index/joining/',
  joiningOf: (id: string): string => `${COLLECTION_INDEX.joining}${id}/`,
  joiningEntry: (id: string, job: string, endedAt: string): string =>
    `${COLLECTION_INDEX.joiningOf(id)}${hexTime(Date.parse(endedAt))}_${job}`,
  /** The collections that a job was added to after it had ended. */
  holdersOf: (job: string): string => `index/holders/${job}/`,
  /** Collections that may have versions to clear away. */
  merged: 'index/merged/',
  /** Collections whose OCR is under way. */
  ocr: 'index/ocr/',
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

async function readHead(store: Store, id: string, key: string): Promise<Head | null> {
  const head = await readRecord<Head>(store, key);
  return head && !head.format
    ? ((await readRecord<Head>(store, COLLECTION.upgradedHead(id, head.version))) ?? head)
    : head;
}

export const headAt = (store: Store, id: string, version: number): Promise<Head | null> =>
  readHead(store, id, COLLECTION.head(id, version));

export async function latestHead(store: Store, id: string): Promise<Head | null> {
  const [key] = await firstKeys(store, COLLECTION.heads(id), 1);
  return key ? readHead(store, id, key) : null;
}
