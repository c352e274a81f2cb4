// Prepares the next version of a collection in a folder.
import {
  appendFileSync,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { fileSource } from '../../media/files.ts';
import type { RunControls, Source } from '../../model/bytes/ports.ts';
import { groupBy } from '../../model/group.ts';
import { MANIFEST_PATH } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import { manifestText } from '../../model/result/seal.ts';
import { writeBelow } from '../../writers/sinks/folder.ts';
import { COPIES_FOLDER, type CollectedFile, type CollectionManifest, WORK_FOLDER } from '../format.ts';
import { convertMedia } from '../given/conversion.ts';
import { bytesOf, statIfThere } from '../results.ts';
import { type Arrival, type Disc, isMissing, type Storage } from '../storage.ts';
import { finishJournal, Journal, type Move } from './journal.ts';
import { NEXT, type Workplace } from './lock.ts';
import { type Staged, stage } from './staging.ts';

const { basename, dirname } = posix;

/** Those that hold the files of one number and no other. */
const OWN_FOLDER = /^(documents|history)\//;

const isWorkFile = (path: string): boolean => path.startsWith(`${WORK_FOLDER}/`);

export class FolderStorage implements Storage {
  /** The results that this version uses up. */
  readonly staged: Staged[] = [];
  readonly #place: Workplace;
  readonly #controls: RunControls;
  readonly #journal: Journal;
  /** By name: where a new copy waits, or null for one that is to go. */
  readonly #copies = new Map<string, string | null>();
  #files = 0;

  constructor(place: Workplace, controls: RunControls = {}) {
    this.#place = place;
    this.#controls = { threads: controls.threads, onProgress: controls.onProgress, signal: place.signal };
    this.#journal = new Journal(place);
    mkdirSync(place.pathOf(`${NEXT}/authority`), { recursive: true });
  }

  read(location: string, start?: number, end?: number): AsyncIterable<Uint8Array> {
    return bytesOf(this.#place.pathOf(location), start, end);
  }

  seemsSound({ path, bytes }: CollectedFile): boolean {
    return statIfThere(this.#place.pathOf(path))?.size === bytes;
  }

  async append(path: string, data: Uint8Array): Promise<void> {
    appendFileSync(this.#place.pathOf(`${NEXT}/${path}`), data);
  }

  keep = async (data: Uint8Array): Promise<string> => {
    const at = this.#newFile();
    writeFileSync(this.#place.pathOf(at), data);
    return at;
  };

  async convert(sources: Source[], options: Options, discs: Disc[]): Promise<Arrival> {
    const staged = await stage(this.#place, async (out) => {
      const sink = { write: writeBelow.bind(null, out) };
      return { manifest: await convertMedia(sources, { out, sink }, { ...options, ...this.#controls }), discs };
    });
    this.staged.push(staged);
    return staged;
  }

  readonly copies: Storage['copies'] = {
    get: async (name) => {
      const at = this.#copies.has(name) ? this.#copies.get(name) : `${COPIES_FOLDER}/${name}`;
      const path = at && this.#place.pathOf(at);
      return path && existsSync(path) ? fileSource(path, name, statSync(path).size) : undefined;
    },
    put: async (name, data) => {
      const at = this.#newFile();
      await writeFile(this.#place.pathOf(at), data, { signal: this.#place.signal });
      this.#copies.set(name, at);
    },
    delete: async (name) => void this.#copies.set(name, null),
  };

  async place(before: CollectedFile[], after: CollectedFile[]): Promise<void> {
    const sources = new Map(after.map(({ path, at = path }) => [path, at]));
    for (const file of after) file.at = undefined;
    const all = [...sources].filter(([path, at]) => path !== at).map(([path, at]): Move => [at, path]);
    const folders = this.#wholeFolders(all);
    for (const step of folders) this.#journal.add(step);

    const moves = all.filter(([at]) => !folders.has(dirname(at)));
    const uses = groupBy(all, ([at]) => at);
    for (const [at, path] of moves) {
      // A file that is in the collection, or is needed twice, gets a second name first.
      const from = isWorkFile(at) && uses.get(at)?.length === 1 ? at : this.#link(at);
      this.#journal.add(from ? [from, path] : [path]);
    }
    for (const path of new Set(before.map((file) => file.path))) if (!sources.has(path)) this.#journal.add([path]);
  }

  /** A converted document's folder moves in one step, if all of it and nothing else goes to a new place. */
  #wholeFolders(moves: Move[]): Map<string, string> {
    const { pathOf } = this.#place;
    const filesUnder = new Map<string, number>();
    for (const [, path] of moves) {
      for (let at = dirname(path); at !== '.'; at = dirname(at)) filesUnder.set(at, (filesUnder.get(at) ?? 0) + 1);
    }
    const folders = new Map<string, string>();
    for (const [from, own] of groupBy(moves, ([at]) => dirname(at))) {
      if (!isWorkFile(from) || basename(dirname(from)) !== 'documents') continue;
      const to = dirname((own[0] as Move)[1]);
      const isAlone = filesUnder.get(to) === own.length && own.every(([at, path]) => path === `${to}/${basename(at)}`);
      if (!isAlone || !OWN_FOLDER.test(to) || existsSync(pathOf(to))) continue;
      if (readdirSync(pathOf(from)).length === own.length) folders.set(from, to);
    }
    return folders;
  }

  #newFile(): string {
    return `${NEXT}/${this.#files++}`;
  }

  /** Undefined for a file that is missing, which is then missing at its new path too. */
  #link(path: string): string | undefined {
    const at = this.#newFile();
    const [from, to] = [this.#place.pathOf(path), this.#place.pathOf(at)];
    try {
      linkSync(from, to);
    } catch (error) {
      if (isMissing(error)) return undefined;
      copyFileSync(from, to, constants.COPYFILE_FICLONE);
    }
    return at;
  }

  /** Without a new manifest, it only stores the copies and clears the staged results away. */
  async commit(base: CollectionManifest | undefined, manifest?: CollectionManifest): Promise<void> {
    const journal = this.#journal;
    if (!manifest && this.#copies.size + this.staged.length === 0) return;
    for (const [name, at] of this.#copies)
      journal.add(at ? [at, `${COPIES_FOLDER}/${name}`] : [`${COPIES_FOLDER}/${name}`]);
    if (manifest) {
      writeFileSync(this.#place.pathOf(`${NEXT}/${MANIFEST_PATH}`), manifestText(manifest));
      const paths = [...manifest.collection.indexes.map(({ path }) => path), MANIFEST_PATH];
      for (const path of paths) journal.add([`${NEXT}/${path}`, path]);
      for (const { path } of base?.collection.indexes ?? []) if (!paths.includes(path)) journal.add([path]);
    }
    const spent = this.staged.map(({ folder }) => folder);
    for (const folder of spent) journal.add([folder]);
    await journal.commit([...spent, NEXT]);
    await finishJournal(this.#place);
  }
}
