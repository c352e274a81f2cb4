import { recordsOf } from '../../../model/result/format.ts';
import { pacer } from '../pace.ts';
import type { Query } from '../term.ts';
import { removeSaved } from './files.ts';
import { Matcher } from './matching.ts';
import { rowOfAbstracts, rowOfRecord } from './tokens.ts';
import { WordIndex } from './word-index.ts';

export interface Question {
  query: Query;
  /** The first line that may be given, and how many. */
  from: number;
  most: number;
}

export interface Answer {
  total: number;
  found: number[];
}

const indexes = new Map<string, WordIndex>();

function named(name: string): WordIndex {
  const index = indexes.get(name);
  if (!index) throw new Error('The index is not open.');
  return index;
}

const calls = {
  async switchTo(name: string, isSaved: boolean, hashes: Float64Array): Promise<Uint32Array> {
    if (!indexes.has(name)) indexes.set(name, await WordIndex.open(isSaved ? name : null));
    return named(name).switchTo(hashes);
  },

  /** Lines of documents.ndjson, or the abstracts of each. */
  async add(name: string, hashes: number[], batch: Uint8Array | string[][]): Promise<void> {
    if (Array.isArray(batch)) return named(name).add(hashes, batch.map(rowOfAbstracts));
    const offices = new Set<string>();
    const rows = recordsOf(new TextDecoder().decode(batch)).map((record) => rowOfRecord(record, offices));
    named(name).add(hashes, rows, offices);
  },

  commit: (name: string, mostSavedBytes: number): Promise<number> => named(name).commit(mostSavedBytes),

  /** Gives up once `abandoned` holds a 1. */
  async search(
    [entries = '', abstracts]: string[],
    { query, from, most }: Question,
    abandoned: Uint8Array,
  ): Promise<Answer> {
    const pause = pacer();
    const matcher = new Matcher(
      { entries: named(entries), abstracts: abstracts ? named(abstracts) : undefined },
      () => {
        if (Atomics.load(abandoned, 0)) throw new Error('The search was abandoned.');
        return pause();
      },
    );
    const hits = await matcher.hits(query);
    const answer: Answer = { total: 0, found: [] };
    for (let line = 0; line < hits.length; line++) {
      if (!hits[line]) continue;
      answer.total++;
      if (line >= from && answer.found.length < most) answer.found.push(line);
    }
    return answer;
  },

  removeSaved,

  async close(name: string): Promise<void> {
    const index = indexes.get(name);
    indexes.delete(name);
    await index?.close();
  },
};

export type Calls = typeof calls;

export default ({ name, args }: { name: keyof Calls; args: unknown[] }): unknown =>
  Reflect.apply(calls[name], null, args);
