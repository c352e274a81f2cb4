// A change to a folder is prepared in the work folder, written down in a journal, and only then made. Each step is a
// rename whose source is gone afterwards, so making it twice does no harm.
import {
  appendFileSync,
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { linesOf } from '../../model/bytes/chunks.ts';
import { flush, flushAll } from '../../model/bytes/flush.ts';
import { WORK_FOLDER } from '../format.ts';
import { COMMIT, JOURNAL, NEXT, type Workplace } from './lock.ts';

const BATCH_CHARACTERS = 64 << 10;
const DRAFT = `${COMMIT}/draft`;

/** Paths are from the collection's root. */
export type Move = [from: string, to: string];
export type Step = Move | [removed: string];

export class Journal {
  readonly #place: Workplace;
  #waiting = '';

  constructor(place: Workplace) {
    this.#place = place;
  }

  add(step: Step): void {
    this.#waiting += `${JSON.stringify(step)}\n`;
    if (this.#waiting.length >= BATCH_CHARACTERS) this.#write();
  }

  #write(): void {
    appendFileSync(this.#place.pathOf(DRAFT), this.#waiting);
    this.#waiting = '';
  }

  /** After this the change is certain. `sources` are the folders that its steps take files from. */
  async commit(sources: string[]): Promise<void> {
    const { pathOf, signal } = this.#place;
    this.#write();
    // After a power cut, a journal must find every file that it names.
    for (const folder of [...sources, COMMIT]) await flushAll(pathOf(folder));
    signal.throwIfAborted();
    renameSync(pathOf(DRAFT), pathOf(JOURNAL));
    for (const folder of [pathOf(COMMIT), dirname(pathOf(COMMIT)), join(this.#place.root, WORK_FOLDER)])
      await flush(folder);
  }
}

function move(from: string, to: string): void {
  if (!existsSync(from)) return;
  if (!existsSync(dirname(to))) mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

function removeEmptyFolders(root: string, path: string): void {
  try {
    for (let folder = posix.dirname(path); folder !== '.'; folder = posix.dirname(folder))
      rmdirSync(join(root, folder));
  } catch {
    // It holds other files.
  }
}

/** Makes the change that the journal holds, if there is one, whether this run wrote it or one that was killed. */
export async function finishJournal({ root, pathOf }: Workplace): Promise<void> {
  if (existsSync(pathOf(JOURNAL))) {
    let removed = 0;
    for await (const lines of linesOf(createReadStream(pathOf(JOURNAL)))) {
      for (const [from, to] of lines.map((line) => JSON.parse(line) as Step)) {
        if (to) move(pathOf(from), pathOf(to));
        else {
          // Deleting it where it is would be possible for a run that has lost the lock.
          const bin = pathOf(`${COMMIT}/removed-${removed++}`);
          if (existsSync(pathOf(from))) renameSync(pathOf(from), bin);
          if (!from.startsWith(`${WORK_FOLDER}/`)) removeEmptyFolders(root, from);
        }
      }
    }
    // File systems with a log of their own store the moves in order, so this waits for them all.
    await flush(root);
    rmSync(pathOf(JOURNAL));
  }
  const leftOver = readdirSync(pathOf(COMMIT)).map((name) => `${COMMIT}/${name}`);
  for (const path of [...leftOver, NEXT]) await rm(pathOf(path), { recursive: true, force: true });
}
