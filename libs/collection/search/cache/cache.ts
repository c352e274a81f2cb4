// Keeps the indexes of the results that were searched last, and brings each up to date before a search.
import pLimit, { type LimitFunction } from 'p-limit';
import type { StoredFile } from '../../../model/result/reading.ts';
import type { Lines } from '../lines.ts';
import type { Outline } from '../outline.ts';
import { usesColumn } from '../term.ts';
import { Engine, EngineError } from './engine.ts';
import type { Answer, Question } from './thread.ts';

/** Each takes two open files and a megabyte of memory. */
const MOST_INDEXES = 32;
const BUILDS_AT_ONCE = 2;
const FILES_AT_ONCE = 16;

export interface Result {
  /** Includes the owner, so that owners never share an index. */
  name: string;
  lines: Lines;
  file(path: string): Promise<StoredFile>;
  /** Whether a copy of its index is saved for the next process. */
  isSaved: boolean;
}

/** Abstracts take a read of every document, so they have an index of their own, made when they are first searched. */
type Contents = 'entries' | 'abstracts';

interface OpenIndex {
  name: string;
  bytes: number;
  /** The version of the result that it is up to date with. Weak, so that it keeps no outline in memory. */
  outline?: WeakRef<Outline>;
  inTurn: LimitFunction;
  users: number;
}

async function batchOf(
  contents: Contents,
  { lines, file }: Result,
  numbers: number[],
): Promise<Uint8Array | string[][]> {
  if (contents === 'entries') return lines.read(numbers);
  const { abstractsOf } = await import('../abstracts.ts');
  return pLimit(FILES_AT_ONCE).map(await lines.records(numbers), (record) => abstractsOf(record, file));
}

export class SearchCache {
  readonly #engine = new Engine();
  /** The one that was used last comes last. */
  readonly #indexes = new Map<string, OpenIndex>();
  readonly #builds = { entries: pLimit(BUILDS_AT_ONCE), abstracts: pLimit(BUILDS_AT_ONCE) };
  readonly #mostBytes: number;

  constructor(mostBytes: number) {
    this.#mostBytes = mostBytes;
  }

  async search(result: Result, question: Question, signal?: AbortSignal): Promise<Answer> {
    const abandoned = new Uint8Array(new SharedArrayBuffer(1));
    const abandon = (): number => Atomics.store(abandoned, 0, 1);
    const ask = async (...names: string[]): Promise<Answer> => {
      signal?.throwIfAborted();
      return this.#engine.call('search', names, question, abandoned).finally(() => signal?.throwIfAborted());
    };
    const attempt = (): Promise<Answer> =>
      usesColumn(question.query, 'abstract')
        ? this.#using('abstracts', result, (abstracts) =>
            this.#using('entries', result, (name) => ask(name, abstracts)),
          )
        : this.#using('entries', result, ask);
    signal?.addEventListener('abort', abandon);
    try {
      // An index that has failed is gone by now, and is made again.
      return await attempt().catch((error) => (error instanceof EngineError ? attempt() : Promise.reject(error)));
    } finally {
      signal?.removeEventListener('abort', abandon);
    }
  }

  async forget(result: string): Promise<void> {
    for (const name of [`entries ${result}`, `abstracts ${result}`]) {
      const index = this.#indexes.get(name);
      await index?.inTurn(() => this.#close(index));
      await this.#engine.call('removeSaved', name);
    }
  }

  /** Nothing else changes or closes the index while `work` runs. */
  async #using(contents: Contents, result: Result, work: (name: string) => Promise<Answer>): Promise<Answer> {
    const name = `${contents} ${result.name}`;
    const index = this.#indexes.get(name) ?? { name, bytes: 0, inTurn: pLimit(1), users: 0 };
    this.#indexes.delete(name);
    this.#indexes.set(name, index);
    index.users++;
    return index.inTurn(async () => {
      try {
        if (index.outline?.deref() !== result.lines.outline) {
          await this.#builds[contents](() => this.#update(index, contents, result));
        }
        return await work(name);
      } catch (error) {
        if (error instanceof EngineError) this.#close(index);
        throw error;
      } finally {
        index.users--;
        this.#makeRoom();
      }
    });
  }

  async #update(index: OpenIndex, contents: Contents, result: Result): Promise<void> {
    const [{ name }, { lines, isSaved }] = [index, result];
    const { hashes } = lines.outline;
    index.outline = undefined;
    const missing = await this.#engine.call('switchTo', name, isSaved, hashes);
    let adding: Promise<void> | undefined;
    for (const numbers of lines.batches(missing)) {
      // One batch is read while the one before is added.
      const [batch] = await Promise.all([batchOf(contents, result, numbers), adding]);
      const added = numbers.map((line) => hashes[line] as number);
      adding = this.#engine.call('add', name, added, batch);
    }
    await adding;
    index.bytes = await this.#engine.call('commit', name, this.#mostBytes);
    index.outline = new WeakRef(lines.outline);
  }

  #close(index: OpenIndex): void {
    Object.assign(index, { bytes: 0, outline: undefined });
    this.#engine.call('close', index.name).catch(() => {});
  }

  /** The two indexes of the last result stay whatever their size, or each search would make them again. */
  #makeRoom(): void {
    const latestFirst = [...this.#indexes.values()].reverse();
    const resultOf = (index?: OpenIndex): string | undefined => index?.name.slice(index.name.indexOf(' '));
    let bytes = 0;
    for (const [count, index] of latestFirst.entries()) {
      bytes += index.bytes;
      const fits = bytes <= this.#mostBytes && count < MOST_INDEXES;
      if (fits || index.users > 0 || resultOf(index) === resultOf(latestFirst[0])) continue;
      bytes -= index.bytes;
      this.#indexes.delete(index.name);
      this.#close(index);
    }
  }
}
