// Answers a search from a result's index files, and first brings them up to date if the result has changed.
import { constants, copyFile, link, open, rename, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { isSection } from '../columns.ts';
import type { Lines } from '../lines.ts';
import type { Passage } from '../passages.ts';
import { type OpenFile, textsInBatches } from '../stored-texts.ts';
import { type Query, termsOf } from '../term.ts';
import { digestOf, IndexFolder, stemOf } from './folder.ts';
import { CONTENTS, type Contents } from './sql.ts';
import type { Answer, Question } from './thread.ts';
import { IndexError, Threads } from './threads.ts';

export interface Limits {
  /** Of the index files that have not been used for an hour. */
  bytes: number;
  seconds: number;
}

const LIMITS: Limits = { bytes: 4 * 2 ** 30, seconds: 20 };
const SEARCHES_AT_ONCE = 8;
const WRITES_AT_ONCE = 2;
const SWEEP_MS = 10 * 60_000;

export interface Result {
  /** Includes the owner, so that owners never share an index. */
  name: string;
  isCollection: boolean;
  version: string;
  /**
   * How many media have been removed from it. FTS5 only marks a row as deleted, so after a removal the index is built
   * from nothing, and none of the medium's words stay in the file.
   */
  removals: number;
  lines: Lines;
  file: OpenFile;
}

const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';

export class Indexes {
  readonly #folder: IndexFolder;
  readonly #readers: Threads;
  readonly #writers = new Threads(WRITES_AT_ONCE);
  /** The updates in progress, by how their files' names start. */
  readonly #updates = new Map<string, Promise<void>>();

  constructor(limits: Partial<Limits> = {}) {
    const { bytes, seconds } = { ...LIMITS, ...limits };
    this.#folder = new IndexFolder(bytes);
    this.#readers = new Threads(SEARCHES_AT_ONCE, seconds);
    setInterval(() => this.#folder.sweep().catch(() => {}), SWEEP_MS).unref();
  }

  async search(result: Result, question: Question, signal?: AbortSignal): Promise<Answer> {
    const stem = stemOf(result.name, result.isCollection);
    const needed: Contents[] = ['bibliography'];
    if (termsOf(question.query).some(({ column }) => isSection(column))) needed.push('texts');
    const attempt = async (): Promise<Answer> => {
      for (const contents of needed) await this.#upToDate(result, contents);
      // The binding locks a file by its path, even to read it, so each search reads through links of its own.
      return this.#folder.withScratch(stem, async (scratch) => {
        const links = needed.map((contents): [Contents, string] => [contents, join(scratch, contents)]);
        for (const [contents, path] of links) await link(await this.#pathOf(result, contents), path);
        return this.#readers.call('search', [links, question], signal);
      });
    };
    for (let retries = 2; ; retries--) {
      try {
        return await attempt();
      } catch (error) {
        // A file is damaged, or somebody has just deleted it or replaced it with another version's.
        if (retries === 0 || !(error instanceof IndexError || isMissing(error))) throw error;
        if (error instanceof IndexError && error.isDamage)
          for (const contents of needed) await this.#folder.remove(stem + contents);
      }
    }
  }

  /** For each document, where its text has the words of the query. */
  async passages(entries: DocumentRecord[], file: OpenFile, query: Query, signal?: AbortSignal): Promise<Passage[][]> {
    const passages: Passage[][] = [];
    for await (const batch of textsInBatches(
      entries.map((entry) => ({ entry })),
      file,
    )) {
      passages.push(...(await this.#readers.call('passages', [batch.map(({ text }) => text), query], signal)));
    }
    return passages;
  }

  async forget(name: string): Promise<void> {
    for (const isCollection of [true, false]) await this.#folder.remove(stemOf(name, isCollection));
  }

  async #pathOf(result: Result, contents: Contents, version = digestOf(result.version)): Promise<string> {
    const name = `${stemOf(result.name, result.isCollection)}${contents}.${result.removals}.${version}.sqlite`;
    return join(await this.#folder.path(), name);
  }

  async #upToDate(result: Result, contents: Contents): Promise<void> {
    const start = stemOf(result.name, result.isCollection) + contents;
    const path = await this.#pathOf(result, contents);
    // The time of a file says when it was last used.
    while (
      !(await utimes(path, new Date(), new Date()).then(
        () => true,
        () => false,
      ))
    ) {
      const running = this.#updates.get(start);
      if (running) {
        await running.catch(() => {});
        continue;
      }
      const update = this.#update(result, contents).finally(() => this.#updates.delete(start));
      this.#updates.set(start, update);
      return update;
    }
  }

  async #update(result: Result, contents: Contents): Promise<void> {
    const stem = stemOf(result.name, result.isCollection);
    await this.#folder.sweep();
    for (let fewer = 0; fewer < result.removals; fewer++) {
      for (const outdated of CONTENTS) await this.#folder.remove(`${stem}${outdated}.${fewer}.`);
    }
    await this.#folder.withScratch(stem, async (scratch) => {
      const draft = join(scratch, contents);
      const publish = async (path: string): Promise<void> => {
        const handle = await open(draft, 'r+');
        await handle.sync().finally(() => handle.close());
        await rename(draft, path);
        await this.#folder.remove(stem + contents, path);
      };
      const [earlier] = await this.#folder.startingWith(`${stem}${contents}.${result.removals}.`);
      if (earlier) await copyFile(earlier, draft, constants.COPYFILE_FICLONE);
      try {
        await this.#write(draft, result, contents);
      } catch (error) {
        // When the store has failed, the next attempt goes on from here.
        if (!(error instanceof IndexError)) await publish(await this.#pathOf(result, contents, 'unfinished'));
        throw error;
      }
      await publish(await this.#pathOf(result, contents));
    });
  }

  async #write(draft: string, { lines, file }: Result, contents: Contents): Promise<void> {
    const writers = this.#writers;
    await writers.call('begin', [draft]);
    for (const numbers of lines.batches()) {
      const documents = (await lines.read(numbers)).map((bytes, at) => {
        const entry: DocumentRecord = JSON.parse(String(bytes));
        return { entry, line: numbers[at] as number, key: `${entry.id} ${digestOf(bytes)}` };
      });
      const kept = new Set(await writers.call('keep', [draft, documents.map(({ key, line }) => ({ key, line }))]));
      const added = documents.filter(({ line }) => !kept.has(line));
      if (contents === 'bibliography') await writers.call('add', [draft, added]);
      else for await (const batch of textsInBatches(added, file)) await writers.call('add', [draft, batch]);
    }
    await writers.call('finish', [draft]);
  }
}
