// A collection in a folder, while this process holds its lock.
import type { RunControls } from '../../model/bytes/ports.ts';
import type { Options } from '../../model/result/options.ts';
import type { CollectionManifest } from '../format.ts';
import { Draft } from '../merge/draft.ts';
import { Intake } from '../merge/intake.ts';
import { merge } from '../merge/merge.ts';
import { finishJournal } from './journal.ts';
import type { Workplace } from './lock.ts';
import { collectionAt } from './open.ts';
import { FolderStorage } from './storage.ts';

/** A merge copies the indexes, so a long run spends at most about a tenth of its time on those before the last. */
const MERGE_SHARE = 10;
const LEAST_MS_BETWEEN_MERGES = 3000;

export class Session {
  readonly place: Workplace;
  readonly intake: Intake;
  storage: FolderStorage;
  readonly #controls: RunControls;
  #nextMerge = Date.now() + LEAST_MS_BETWEEN_MERGES;

  private constructor(
    place: Workplace,
    manifest: CollectionManifest | undefined,
    given: Partial<Options> & RunControls,
  ) {
    this.place = place;
    this.#controls = given;
    this.storage = new FolderStorage(place, given);
    this.intake = new Intake(new Draft(this.storage, manifest), given);
  }

  /** First finishes the change that an earlier run was killed in. */
  static async open(place: Workplace, given: Partial<Options> & RunControls = {}): Promise<Session> {
    await finishJournal(place);
    return new Session(place, await collectionAt(place.root), given);
  }

  /** Makes the draft the current version, if it differs from that, and starts the next draft. */
  async commit(): Promise<CollectionManifest> {
    const { intake, storage, place } = this;
    const { draft } = intake;
    await intake.updateCopies();
    if (draft.base && !(await draft.hasChanges())) {
      await storage.commit(draft.base);
      return this.#next(draft.base);
    }
    const manifest = await merge(draft, new Date().toISOString().slice(0, 10), place.signal);
    await storage.commit(draft.base, manifest);
    return this.#next(manifest);
  }

  /** For a long run, so that an interruption loses little. */
  async commitIfDue(): Promise<void> {
    const started = Date.now();
    if (started < this.#nextMerge) return;
    await this.commit();
    this.#nextMerge = Date.now() + Math.max(LEAST_MS_BETWEEN_MERGES, MERGE_SHARE * (Date.now() - started));
  }

  #next(manifest: CollectionManifest): CollectionManifest {
    this.storage = new FolderStorage(this.place, this.#controls);
    this.intake.draft = new Draft(this.storage, manifest);
    return manifest;
  }
}
