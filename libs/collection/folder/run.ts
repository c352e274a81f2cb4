// One run on a collection that it has locked: converts or copies what is new, and merges it in.
import { constants, existsSync, statSync } from 'node:fs';
import { copyFile, mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { resolveOptions } from '../../convert/options.ts';
import { fileSource } from '../../media/files.ts';
import { flush } from '../../model/bytes/flush.ts';
import type { Source } from '../../model/bytes/ports.ts';
import type { Options } from '../../model/result/options.ts';
import { type CollectionManifest, type Medium, VOLUMES } from '../format.ts';
import { admit, asksMore, checkOptions, isBetterName, isWanted } from '../merge/admission.ts';
import { Intake } from '../merge/arrival.ts';
import { inTurn, setsAmong } from '../merge/sets.ts';
import { update } from '../merge/update.ts';
import { filesInFolder, type ListedFiles, resultInZip } from '../results.ts';
import { FolderKeeper, finishJournal } from './keeper.ts';
import type { Lock } from './lock.ts';
import { collectionAt, manifestIn } from './open.ts';
import type { CollectOptions } from './options.ts';
import { checksumOf, type Item, sourcesIn } from './shelf.ts';
import { convertInto, copyInto, leftOver, type Staged, stage } from './staging.ts';

/** A merge rewrites the indexes, so a long run spends at most about a tenth of its time on those before the last. */
const MERGE_SHARE = 10;
const LEAST_MS_BETWEEN_MERGES = 3000;
/** Faults of one input, which do not stop the others. */
const REFUSALS = ['no-medium', 'invalid-result', 'invalid-option', 'limit-exceeded', 'unreadable-input'];

export class Run {
  manifest: CollectionManifest | undefined;
  readonly #root: string;
  readonly #lock: Lock;
  readonly #given: CollectOptions;
  /** Those in the collection and those that wait. */
  readonly #media = new Map<string, Medium>();
  /** The media that this run was given, by their checksums. */
  readonly #atHand = new Map<string, Pick<Item, 'name' | 'path'>>();
  #waiting: Staged[] = [];
  #nextMerge = Date.now() + LEAST_MS_BETWEEN_MERGES;

  constructor(root: string, held: Lock, given: CollectOptions) {
    [this.#root, this.#lock, this.#given] = [root, held, given];
  }

  async start(): Promise<void> {
    await finishJournal(this.#root);
    this.manifest = await collectionAt(this.#root);
    for (const medium of this.manifest?.inputs ?? []) this.#media.set(medium.sha256, medium);
    for (const staged of await leftOver(this.#root)) this.#wait(staged);
    checkOptions(this.#options, this.#given, 'this run');
    // From here on the folder is a collection, whenever the run may end.
    if (!this.manifest) await this.#merge();
  }

  /** What the collection is made with, as far as that is settled. */
  get #options(): Partial<Options> {
    const { biblio, tiffTags } = this.#media.values().next().value?.options ?? {};
    return { biblio, tiffTags, pdf: this.manifest?.options.pdf };
  }

  #asksMoreOf(medium: Medium): boolean {
    return asksMore(resolveOptions(this.#given), medium);
  }

  #wait(staged: Staged): void {
    this.#waiting.push(staged);
    admit(new Intake(staged), this.#media);
  }

  async #convert(sources: Source[], earlier: Medium | undefined, disc?: string): Promise<void> {
    const { biblio, tiffTags, pdf, encoding, threads, signal, onProgress } = this.#given;
    const own = this.#options;
    const options = {
      biblio: biblio ?? own.biblio,
      tiffTags: tiffTags ?? own.tiffTags,
      pdf: pdf || own.pdf,
      encoding: encoding ?? earlier?.options.encoding,
      ...{ threads, signal, onProgress },
    };
    const fill = async (folder: string) => ({
      manifest: await convertInto(folder, sources, options),
      disc,
      replaces: true,
    });
    this.#wait(await stage(this.#root, fill));
  }

  async #addResult(item: Item): Promise<boolean> {
    const files = statSync(item.path).isFile()
      ? ((await resultInZip(item.path)) as ListedFiles)
      : filesInFolder(item.path);
    const manifest = await manifestIn(files);
    const { media } = new Intake({ manifest, at: String, async *records() {} });
    if (!media.some((medium) => isWanted(medium, this.#media.get(medium.sha256)))) return false;
    checkOptions({ ...this.#given, ...(this.#media.size > 0 && this.#options) }, manifest.options, 'this result');
    const fill = (folder: string) => copyInto(folder, files, manifest, this.#given.signal).then(() => ({ manifest }));
    this.#wait(await stage(this.#root, fill));
    return true;
  }

  async #addMedium(item: Item): Promise<boolean> {
    const sha256 = await checksumOf(item, this.#given.signal);
    const held = this.#media.get(sha256);
    const isRenamed = held !== undefined && isBetterName(item.name, held);
    const name = held && !isRenamed ? held.name : item.name;
    if (isRenamed || !this.#atHand.has(sha256)) this.#atHand.set(sha256, { name, path: item.path });
    // A volume is converted again only with its set.
    const asksMore = !held || (!held.set && this.#asksMoreOf(held));
    if (asksMore || (isRenamed && !held.set)) {
      await this.#convert(await sourcesIn({ ...item, name }), held, item.holds === 'disc' ? name : undefined);
    }
    return asksMore;
  }

  async add(item: Item): Promise<void> {
    const { name } = item;
    try {
      const isNew = await (item.holds === 'result' ? this.#addResult(item) : this.#addMedium(item));
      this.#given.onInput?.({ name, outcome: isNew ? 'added' : 'already in' });
    } catch (error) {
      const { code = '', message, path } = error as NodeJS.ErrnoException;
      if (!REFUSALS.includes(code) && path !== item.path) throw error;
      this.#given.onInput?.({ name, outcome: code === 'no-medium' ? 'passed over' : 'refused', reason: message });
    }
    if (this.#waiting.length > 0 && Date.now() >= this.#nextMerge) await this.#merge();
  }

  #pathOf(sha256: string): string | undefined {
    const copy = join(this.#root, VOLUMES, sha256);
    return this.#atHand.get(sha256)?.path ?? (existsSync(copy) ? copy : undefined);
  }

  /** Each volume was converted alone, which showed its labels. Those that belong together are now converted as one. */
  async #joinVolumes(): Promise<void> {
    const atHand = [...this.#media.values()].filter(({ sha256, set = [sha256] }) =>
      set.every((each) => this.#pathOf(each)),
    );
    for (const set of setsAmong(atHand).filter(({ length }) => length > 1)) {
      const named = set.map((volume) => ({ ...volume, name: this.#atHand.get(volume.sha256)?.name ?? volume.name }));
      const volumes = inTurn(named);
      const isDone = (volume: Medium): boolean =>
        volume.set?.length === set.length &&
        !this.#asksMoreOf(volume) &&
        volumes.some(({ name, sha256 }) => sha256 === volume.sha256 && name === volume.name);
      if (set.every(isDone)) continue;
      const sources = volumes.map(({ name, sha256, size }) => fileSource(this.#pathOf(sha256) as string, name, size));
      await this.#convert(sources, volumes[0]);
    }
  }

  /** A document may run on from one volume to the next, so a set with anything wanting is kept for a later run. */
  async #keepVolumes(): Promise<void> {
    const sets = setsAmong(this.manifest?.inputs ?? []).filter((set) => set.some(({ action }) => action !== 'none'));
    const needed = sets.flat().map(({ sha256 }) => sha256);
    const folder = join(this.#root, VOLUMES);
    for (const name of await readdir(folder).catch(() => [])) if (!needed.includes(name)) await rm(join(folder, name));
    for (const sha256 of needed) {
      const [path, copy] = [this.#atHand.get(sha256)?.path, join(folder, sha256)];
      if (!path || existsSync(copy) || !statSync(path).isFile()) continue;
      await mkdir(folder, { recursive: true });
      await copyFile(path, `${copy}.part`, constants.COPYFILE_FICLONE);
      await flush(`${copy}.part`);
      await rename(`${copy}.part`, copy);
    }
  }

  async #merge(): Promise<void> {
    const started = Date.now();
    const { signal, onIndexed } = this.#given;
    const keeper = new FolderKeeper(this.#root);
    const date = new Date().toISOString().slice(0, 10);
    const manifest = await update(this.manifest, this.#waiting, keeper, { date, signal, onIndexed });
    const flushing = performance.now();
    await keeper.flushIndexes(manifest);
    onIndexed?.(performance.now() - flushing);
    this.#lock.check();
    await keeper.commit(
      this.manifest,
      manifest,
      this.#waiting.map(({ folder }) => folder),
    );
    await finishJournal(this.#root, onIndexed);
    [this.manifest, this.#waiting] = [manifest, []];
    this.#nextMerge = Date.now() + Math.max(LEAST_MS_BETWEEN_MERGES, MERGE_SHARE * (Date.now() - started));
  }

  async finish(): Promise<CollectionManifest> {
    await this.#joinVolumes();
    if (this.#waiting.length > 0) await this.#merge();
    await this.#keepVolumes();
    return this.manifest as CollectionManifest;
  }
}
