// Decides what a collection takes of the results that it is given, and what it has to convert again. A folder and the
// service both add media through this.
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_OPTIONS, type Options } from '../../model/result/options.ts';
import { by } from '../../model/sort/by.ts';
import { VERSION } from '../../model/version.ts';
import { type GivenFile, isCollection, type Medium, type OtherFile } from '../format.ts';
import { Contents } from '../given/contents.ts';
import { copyOf, deleteCopy, type GivenInput, inputOf, inputsToKeep, keepCopy } from '../given/copies.ts';
import { isBetweenVolumes } from '../given/gaps.ts';
import { survey } from '../given/readings.ts';
import { volumeSets } from '../given/sets.ts';
import { keyOfDecision } from '../names.ts';
import type { Arrival } from '../storage.ts';
import { inForce, isAbout } from '../verdict/acceptance.ts';
import { checkOptions, type Draft, identityOfFile } from './draft.ts';
import { findFaults } from './faults.ts';
import { convertTogether, groupsToConvert, renamed, setsAmong } from './related.ts';
import { asksMore, type Conversion, nameOrder, plainName, type Reason, reasonToReplace } from './replacing.ts';

const isWhole = ({ gaps, counts }: Medium): boolean => gaps.length === 0 && counts.damaged === 0;

export class Intake {
  /** A long run merges several times, and then goes on with the next draft. */
  draft: Draft;
  readonly #asked: Partial<Options>;
  /** The inputs whose bytes are at hand, by their checksums. */
  readonly #given = new Map<string, GivenInput>();
  readonly #faulty = new Set<string>();
  /** The media that are to be converted again, each with those that it is read with. */
  readonly #outdated = new Set<string>();
  /** The media that have come since the last `convertRelated`. */
  readonly #new = new Set<string>();

  /** `asked` are the options for whatever is converted again. */
  constructor(draft: Draft, asked: Partial<Options> = {}) {
    this.draft = draft;
    this.#asked = asked;
  }

  /** Says that the bytes of an input are at hand. */
  offer(input: GivenInput): void {
    const earlier = this.#given.get(input.sha256);
    if (!earlier || nameOrder(input.name, earlier.name) < 0) this.#given.set(input.sha256, input);
  }

  /** The media that came in the input with this checksum, or that are it. */
  mediaOf(sha256: string): Medium[] {
    return [...this.draft.media.values()].filter((medium) => [medium.sha256, medium.within?.sha256].includes(sha256));
  }

  /** What was removed stays out when it is found again on a shelf. */
  wasRemoved(file: Pick<GivenFile, 'name' | 'sha256'>): boolean {
    const { decisions, otherFiles } = this.draft;
    const { name, sha256 } = file;
    if (!inForce(decisions, 'remove').some((decision) => isAbout(decision, { name, sha256 }))) return false;
    return this.mediaOf(sha256).length === 0 && !otherFiles.has(identityOfFile(file));
  }

  /** Reads the stored files of these media, or all, so that those with a fault are taken again when they come. */
  async check(checksums?: string[], signal?: AbortSignal): Promise<void> {
    const held = checksums?.filter((sha256) => this.draft.media.has(sha256) || this.draft.otherFiles.has(sha256));
    for (const sha256 of await findFaults(this.draft, held && new Set(held), signal)) this.#faulty.add(sha256);
  }

  #reasonToReplace(held: Medium, now: Conversion): Reason | undefined {
    return this.#faulty.has(held.sha256) ? 'faulty' : reasonToReplace(held, now);
  }

  /** If an input that is in the collection has to be converted again, `convertRelated` will do so, for this reason. */
  refresh({ name, sha256 }: GivenInput): Reason | undefined {
    const options = {
      ...DEFAULT_OPTIONS,
      pdf: this.#asked.pdf ?? false,
      encoding: this.#asked.encoding ?? null,
      ocr: this.#asked.ocr ?? null,
    };
    for (const medium of this.mediaOf(sha256)) {
      // A medium in an archive is named after that.
      const own = medium.sha256 === sha256 ? name : name + medium.name.slice(inputOf(medium).name.length);
      const reason = this.#reasonToReplace(medium, { name: own, options, convertedBy: VERSION });
      if (!reason) continue;
      this.#outdated.add(medium.sha256);
      return reason;
    }
    return undefined;
  }

  /** The media that an input was read with, and without whose bytes it cannot be converted again. */
  async absentCompanions(sha256: string): Promise<Medium[]> {
    const absent: Medium[] = [];
    for (const other of new Set(this.mediaOf(sha256).flatMap(({ set = [] }) => set))) {
      const medium = this.draft.media.get(other);
      if (medium && !(await this.bytesOf(medium))) absent.push(medium);
    }
    return absent;
  }

  /** Whether a result may have anything to add, as far as its manifest tells. */
  mayWant({ media, otherFiles, arrival: { manifest } }: Contents): boolean {
    const { draft } = this;
    const isNews = (medium: Medium): boolean => {
      const held = draft.media.get(medium.sha256);
      return !held || Boolean(this.#reasonToReplace(held, medium)) || (media.length > 1 && !isWhole(held));
    };
    const decisions = isCollection(manifest) ? (manifest.collection.decisions ?? []) : [];
    return (
      media.some(isNews) ||
      otherFiles.some((file) => !draft.otherFiles.has(identityOfFile(file))) ||
      decisions.some(({ id }) => !draft.decisions.some((own) => own.id === id))
    );
  }

  #takes(medium: Medium): boolean {
    const held = this.draft.media.get(medium.sha256);
    if (!held) return true;
    const [now, before] = [medium.set ?? [], held.set ?? []];
    const hasAllOfSet = before.every((sha256) => now.includes(sha256));
    if (hasAllOfSet && now.length > before.length) return true;
    // Converting volumes together is how a person says which of several look-alikes belong together.
    if (held.gaps.some(isBetweenVolumes) && !medium.gaps.some(isBetweenVolumes) && medium.set) return true;
    const reason = this.#reasonToReplace(held, medium);
    if (!reason) return false;
    if (hasAllOfSet && !asksMore(held.options, medium)) return true;
    // This conversion lacks the other media of its set, or an option that the earlier one had.
    this.#outdated.add(medium.sha256);
    return false;
  }

  /** Takes what is new or better in a result, and gives those media. */
  async admit(arrival: Arrival, { keepsOutRemoved = false } = {}): Promise<Medium[]> {
    const contents = new Contents(arrival);
    if (contents.media.length > 0) checkOptions(this.draft.fixedOptions, arrival.manifest.options, 'this result');
    await survey(contents, this.draft.storage);
    const before = new Map(this.draft.media);
    const taken = this.#enter(
      contents,
      (medium) => !(keepsOutRemoved && this.wasRemoved(medium)) && this.#takes(medium),
    );
    for (const medium of taken) this.#new.add(medium.sha256);
    for (const set of setsAmong(taken)) {
      const isOfOneInput = new Set(set.map((medium) => inputOf(medium).sha256)).size === 1;
      if (isOfOneInput || !arrival.discs) await this.#keepTogether(set, contents.media, before);
    }
    return taken;
  }

  /** Media that were given together, and that came out whole, are not regrouped when others come. */
  async #keepTogether(set: Medium[], arrived: Medium[], before: Map<string, Medium>): Promise<void> {
    if (set.length !== set[0]?.set?.length || set.some(({ gaps }) => gaps.some(isBetweenVolumes))) return;
    const alike = volumeSets([...this.draft.media.values()]).find((all) => all.includes(set[0] as Medium)) ?? [];
    const wasDoubtful = set.some(({ sha256 }) =>
      before.get(sha256)?.gaps.some(({ code }) => code === 'volume-ambiguous'),
    );
    if (wasDoubtful || (alike.length > set.length && set.every(isWhole))) {
      for (const volume of set) volume.isSetConfirmed = true;
      // The others may have only one possibility left.
      this.convertAgain(alike.filter((volume) => !set.includes(volume) && !isWhole(volume)));
    }
    const inputs = new Set(set.map((medium) => inputOf(medium).sha256));
    const isSettled = (medium: Medium): boolean => isWhole(medium) && !medium.awaitsImages && !medium.awaitsTexts;
    if (!arrived.every((medium) => !inputs.has(inputOf(medium).sha256) || isSettled(medium))) return;
    for (const sha256 of inputs) {
      this.#given.delete(sha256);
      await deleteCopy(this.draft.storage, sha256);
    }
  }

  #enter(contents: Contents, takes: (medium: Medium) => boolean): Medium[] {
    const { draft } = this;
    const isKeptOut = (file: GivenFile): boolean => file.within !== undefined && this.wasRemoved(file);
    const media: Medium[] = [];
    for (const medium of contents.media) {
      if (isKeptOut(medium) || !takes(medium)) continue;
      draft.media.set(medium.sha256, medium);
      draft.otherFiles.delete(medium.sha256);
      for (const marks of [this.#faulty, this.#outdated]) marks.delete(medium.sha256);
      media.push(medium);
    }
    // An earlier release may have divided the same input into other media.
    const all = new Set([...contents.media, ...contents.otherFiles].map(({ sha256 }) => sha256));
    for (const sha256 of new Set(media.map((medium) => inputOf(medium).sha256))) {
      for (const held of this.mediaOf(sha256)) if (!all.has(held.sha256)) draft.media.delete(held.sha256);
    }
    for (const file of contents.otherFiles) if (!isKeptOut(file)) this.addOtherFile(file);
    this.#adoptDecisions(contents.arrival);
    draft.arrived.push(contents);
    return media;
  }

  addOtherFile(file: OtherFile): void {
    const { otherFiles, media } = this.draft;
    const held = otherFiles.get(identityOfFile(file));
    const isSameAsHeld = file.sha256 ? held && nameOrder(file.name, held.name) >= 0 : isDeepStrictEqual(held, file);
    if (media.has(file.sha256) || (isSameAsHeld && !this.#faulty.delete(file.sha256))) return;
    otherFiles.set(identityOfFile(file), file);
  }

  /** Another collection brings its decisions with it. Its removals do not reach this one's media. */
  #adoptDecisions({ manifest, at }: Arrival): void {
    const { decisions, changedKeys, changedMedia, newCorrections } = this.draft;
    for (const decision of isCollection(manifest) ? (manifest.collection.decisions ?? []) : []) {
      if (decisions.some(({ id }) => id === decision.id)) continue;
      const { file, sha256, id } = decision;
      decisions.push({ ...decision, file: file && { ...file, at: at(file.path) } });
      if (file) newCorrections.set(id, at(file.path));
      const key = keyOfDecision(decision);
      if (key) changedKeys.add(key);
      for (const medium of sha256 ? this.mediaOf(sha256) : []) changedMedia.add(medium.sha256);
    }
    decisions.sort(by(({ time }) => time));
  }

  /** Its bytes, if they were given to this run or the collection has a copy. */
  bytesOf = async (medium: Medium): Promise<GivenInput | undefined> => {
    const input = inputOf(medium);
    const [name, given] = [plainName(input), this.#given.get(input.sha256)];
    if (!given) return copyOf(this.draft.storage, name, input.sha256);
    return given.isDisc || nameOrder(given.name, name) < 0 ? given : renamed(given, name);
  };

  /** For media that have lost one of those that they were read with. */
  convertAgain(media: Medium[]): void {
    for (const { sha256 } of media) this.#outdated.add(sha256);
  }

  /** Does not wait for the end of a run with the outdated media that are read alone. */
  async convertOutdated(): Promise<void> {
    for (const sha256 of this.#outdated) {
      const held = this.draft.media.get(sha256);
      const group = held ? this.mediaOf(inputOf(held).sha256) : [];
      if (held && group.every(({ set }) => !set)) await this.#convertTogether(group);
    }
  }

  /** Each medium was converted alone, which showed what it is. Those that belong together are now converted as one. */
  async convertRelated(): Promise<void> {
    const media = [...this.draft.media.values()];
    const outdated = media.filter(({ sha256 }) => this.#outdated.has(sha256));
    const isNew = (medium: Medium): boolean => this.#new.has(medium.sha256) || this.#given.has(inputOf(medium).sha256);
    for (const group of await groupsToConvert(media, outdated, { bytesOf: this.bytesOf, isNew })) {
      await this.#convertTogether(group);
    }
    for (const marks of [this.#new, this.#outdated]) marks.clear();
  }

  async #convertTogether(group: Medium[]): Promise<void> {
    const contents = await convertTogether(group, this.draft.storage, this.bytesOf, this.#asked);
    const isOfGroup = (medium: Medium): boolean => group.some(({ sha256 }) => sha256 === medium.sha256);
    if (contents) this.#enter(contents, (medium) => isOfGroup(medium) || this.#takes(medium));
  }

  /** To be called before each merge. */
  async updateCopies(): Promise<void> {
    const { storage, media, baseMedia } = this.draft;
    const needed = inputsToKeep([...media.values()]);
    for (const sha256 of inputsToKeep(baseMedia)) if (!needed.has(sha256)) await deleteCopy(storage, sha256);
    for (const input of this.#given.values()) if (needed.has(input.sha256)) await keepCopy(storage, input);
  }
}
