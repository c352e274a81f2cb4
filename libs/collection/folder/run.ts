// One run of `collect`: converts or copies what is new, and merges it in.
import { statSync } from 'node:fs';
import { resolveOptions } from '../../convert/options.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { CollectionManifest } from '../format.ts';
import { Contents } from '../given/contents.ts';
import { discsOf, type GivenInput } from '../given/copies.ts';
import { checkOptions } from '../merge/draft.ts';
import type { Intake } from '../merge/intake.ts';
import { REASONS } from '../merge/replacing.ts';
import { filesInFolder, type ListedFiles, resultInZip } from '../results.ts';
import { manifestIn } from './open.ts';
import type { CollectOptions, Notice } from './options.ts';
import { clearPending, notePending } from './pending.ts';
import type { Session } from './session.ts';
import { type Item, inputFrom } from './shelf.ts';
import { copyInto, leftOver, stage } from './staging.ts';

/** Faults of one input, which do not stop the others. */
const REFUSALS = ['invalid-result', 'invalid-option', 'limit-exceeded', 'unreadable-input'];

type Outcome = Omit<Notice, 'name'>;

/** An input that is in the collection. It is looked at again once the stored files from it have been checked. */
interface Held {
  checksums: string[];
  again(): Promise<Outcome | undefined>;
}

const REMOVED: Outcome = { outcome: 'passed over', reason: 'It was removed. To add it again, give it by itself.' };

export class Run {
  readonly #session: Session;
  readonly #intake: Intake;
  readonly #given: CollectOptions;
  readonly #held = new Map<Item, Held>();

  constructor(session: Session, given: CollectOptions) {
    [this.#session, this.#intake, this.#given] = [session, session.intake, given];
  }

  /** `paths` are the files and folders that it is given. */
  async start(paths: string[]): Promise<void> {
    const session = this.#session;
    // From here on the folder is a collection, whenever the run may end.
    if (!this.#intake.draft.base) await session.commit();
    // A collection that cannot be added to is refused before anything is converted.
    await this.#intake.draft.indexes();
    for (const staged of await leftOver(session.place)) {
      session.storage.staged.push(staged);
      await this.#intake.admit(staged, { keepsOutRemoved: true });
    }
    checkOptions(this.#intake.draft.fixedOptions, this.#given, 'this run');
    await notePending(session.place, this.#intake, paths);
  }

  add(item: Item): Promise<void> {
    return this.#attempt(item, () => {
      if (item.fault) throw new UnreelError('unreadable-input', item.fault);
      return item.holds === 'result' ? this.#addResult(item) : this.#addMedium(item);
    });
  }

  /** Tells the outcome, unless that is not known yet. What is refused is listed in the collection. */
  async #attempt(item: Item, work: () => Promise<Outcome | undefined>): Promise<void> {
    const { name } = item;
    let outcome: Outcome | undefined;
    try {
      outcome = await work();
      this.#intake.draft.otherFiles.delete(name);
    } catch (error) {
      const { code = '', message, path } = error as NodeJS.ErrnoException;
      if (!REFUSALS.includes(code) && !path?.startsWith(item.path)) throw error;
      if (path?.startsWith(this.#session.place.root)) throw error;
      const file = { name, size: 0, sha256: '', description: `refused. ${message}`, mayHoldDocuments: true };
      const wasRemoved = !item.isNamed && this.#intake.wasRemoved(file);
      if (!wasRemoved) this.#intake.addOtherFile({ ...file, rejected: [], extras: [] });
      outcome = wasRemoved ? REMOVED : { outcome: 'refused', reason: message };
    }
    if (outcome) this.#given.onInput?.({ name, ...outcome });
    if (this.#session.storage.staged.length > 0) await this.#session.commitIfDue();
  }

  async #addMedium(item: Item): Promise<Outcome | undefined> {
    const intake = this.#intake;
    const input = await inputFrom(item, this.#session.place.signal);
    if (!item.isNamed && intake.wasRemoved(input)) return REMOVED;
    intake.offer(input);
    const held = intake.mediaOf(input.sha256);
    if (held.length === 0) return this.#convert(input);
    const outcome = await this.#convertAgain(input);
    if (!outcome)
      this.#held.set(item, { checksums: held.map(({ sha256 }) => sha256), again: () => this.#convertAgain(input) });
    return outcome;
  }

  async #convert(input: GivenInput): Promise<Outcome> {
    const { draft } = this.#intake;
    const earlier = draft.media.get(input.sha256)?.options;
    const { biblio = draft.fixedOptions.biblio, tiffTags = draft.fixedOptions.tiffTags } = this.#given;
    const encoding = this.#given.encoding ?? earlier?.encoding;
    const ocr = this.#given.ocr ?? earlier?.ocr;
    const options = resolveOptions({
      biblio,
      tiffTags,
      encoding,
      ocr,
      pdf: this.#given.pdf || draft.base?.options.pdf,
    });
    if (draft.otherFiles.has(input.sha256)) await this.#intake.check([input.sha256]);
    const media = await this.#intake.admit(await draft.storage.convert(input.sources, options, discsOf([input])));
    const other = draft.otherFiles.get(input.sha256);
    if (other) return { outcome: 'passed over', reason: `It is ${other.description}.` };
    return { outcome: media.length > 0 ? 'added' : 'already in' };
  }

  async #convertAgain(input: GivenInput): Promise<Outcome | undefined> {
    const reason = this.#intake.refresh(input);
    if (!reason) return undefined;
    const absent = (await this.#intake.absentCompanions(input.sha256)).map(({ name }) => name);
    if (absent.length > 0)
      return { outcome: 'already in', reason: `To convert it again, give it with ${absent.join(', ')}.` };
    // A medium that came in an archive may now be at hand by itself.
    if (this.#intake.draft.media.get(input.sha256)?.within) await this.#convert(input);
    else await this.#intake.convertOutdated();
    return reason === 'name' ? { outcome: 'already in' } : { outcome: 'added', reason: REASONS[reason] };
  }

  async #addResult(item: Item): Promise<Outcome | undefined> {
    const intake = this.#intake;
    const files = statSync(item.path).isFile()
      ? ((await resultInZip(item.path)) as ListedFiles)
      : filesInFolder(item.path);
    const manifest = await manifestIn(files);
    const contents = new Contents({ manifest, at: String, async *entries() {} });
    const isRemoved = contents.media.length > 0 && contents.media.every((medium) => intake.wasRemoved(medium));
    if (isRemoved && !item.isNamed) return REMOVED;
    const copy = async (): Promise<Outcome | undefined> => {
      if (!intake.mayWant(contents)) return undefined;
      const { place, storage } = this.#session;
      const { biblio, tiffTags } = this.#given;
      checkOptions(
        intake.draft.media.size > 0 ? intake.draft.fixedOptions : { biblio, tiffTags },
        manifest.options,
        'this result',
      );
      const staged = await stage(place, (folder) =>
        copyInto(folder, files, manifest, place.signal).then(() => ({ manifest })),
      );
      storage.staged.push(staged);
      const media = await intake.admit(staged, { keepsOutRemoved: !item.isNamed });
      return media.length > 0 ? { outcome: 'added' } : undefined;
    };
    const outcome = await copy();
    if (!outcome) this.#held.set(item, { checksums: contents.media.map(({ sha256 }) => sha256), again: copy });
    return outcome;
  }

  /** `checksAll` reads every stored file, and otherwise only those from the inputs that were already in. */
  async finish(checksAll: boolean): Promise<CollectionManifest> {
    const checksums = [...this.#held.values()].flatMap((held) => held.checksums);
    await this.#intake.check(checksAll ? undefined : checksums, this.#session.place.signal);
    for (const [item, { again }] of this.#held) {
      await this.#attempt(item, async () => (await again()) ?? { outcome: 'already in' });
    }
    await this.#intake.convertRelated();
    const manifest = await this.#session.commit();
    await clearPending(this.#session.place);
    return manifest;
  }
}
