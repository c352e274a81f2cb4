// Decides what a collection takes of the results that it is given, and what it has to convert again. A folder and the
// service both add media through this.
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../model/group.ts';
import { DEFAULT_OPTIONS, type Options } from '../../model/result/options.ts';
import { by } from '../../model/sort/by.ts';
import { VERSION } from '../../model/version.ts';
import { type GivenFile, isCollection, type Medium, type OtherFile } from '../format.ts';
import { Contents } from '../given/contents.ts';
import { copyOf, deleteCopy, type GivenInput, inputOf, inputsToKeep, keepCopy } from '../given/copies.ts';
import { isBetweenVolumes } from '../given/gaps.ts';
import { namesAgree, readTogether } from '../given/images.ts';
import { survey } from '../given/readings.ts';
import { connected, volumeSets } from '../given/sets.ts';
import { keyOfDecision } from '../names.ts';
import type { Arrival } from '../storage.ts';
import { inForce, isAbout } from '../verdict/acceptance.ts';
import { checkOptions, type Draft, identityOfFile } from './draft.ts';
import { findFaults } from './faults.ts';

/** Why a medium that is in the collection is converted again. */
export const REASONS = {
  faulty: 'Stored files from it were changed or missing, and are restored.',
  release: 'An earlier release had converted it.',
  options: 'It had been converted with other options.',
  name: 'It has a shorter name.',
};
export type Reason = keyof typeof REASONS;

/** How a medium was converted, or would be. */
type Conversion = Pick<Medium, 'name' | 'options' | 'convertedBy'>;

/** What a stream is called if nobody names it. */
const UNNAMED = ['stdin', 'upload'];
/** The same bytes keep the shortest of their names, whichever came first. That is seldom the name of a copy. */
const nameOrder = by<string>(
  (name) => Number(UNNAMED.includes(name)),
  (name) => name.length,
  (name) => name,
);
/** Tells inputs of one name apart when they are converted together. */
const markOf = (sha256: string): string => ` (${sha256.slice(0, 8)})`;
const plainName = ({ name, sha256 }: Pick<GivenFile, 'name' | 'sha256'>): string => name.replace(markOf(sha256), '');
const releaseOrder = (a = '', b = ''): number => a.localeCompare(b, 'en', { numeric: true });
/** With more pairs of texts and images than this, only those whose names agree are tried. */
const PAIRS_TRIED_BLINDLY = 16;

/** Whether these options ask for something that a medium was converted without. */
const asksMore = ({ pdf, encoding }: Options, { options, detected }: Medium): boolean =>
  (pdf && !options.pdf) || (encoding !== null && encoding !== options.encoding && detected.encoding !== null);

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
    const age = releaseOrder(held.convertedBy, now.convertedBy);
    if (this.#faulty.has(held.sha256)) return 'faulty';
    if (age !== 0) return age < 0 ? 'release' : undefined;
    if (asksMore(now.options, held)) return 'options';
    return nameOrder(now.name, plainName(held)) < 0 ? 'name' : undefined;
  }

  /** If an input that is in the collection has to be converted again, `convertRelated` will do so, for this reason. */
  refresh({ name, sha256 }: GivenInput): Reason | undefined {
    const options = { ...DEFAULT_OPTIONS, pdf: this.#asked.pdf ?? false, encoding: this.#asked.encoding ?? null };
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
    if (set.some(({ gaps }) => gaps.some(isBetweenVolumes))) return;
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
  async bytesOf(medium: Medium): Promise<GivenInput | undefined> {
    const input = inputOf(medium);
    const [name, given] = [plainName(input), this.#given.get(input.sha256)];
    if (!given) return copyOf(this.draft.storage, name, input.sha256);
    return given.isDisc || nameOrder(given.name, name) < 0 ? given : renamed(given, name);
  }

  /** After a removal, the media that were read with the removed one. */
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
    const changed = [
      ...media.filter(({ sha256 }) => this.#outdated.has(sha256)).map((medium) => [medium]),
      ...(await this.#newVolumeSets(media)),
      ...(await this.#textsWithTheirImages(media)),
    ];
    const isChanged = new Set(changed.flat());
    const readTogetherBefore = [...groupBy(media, (medium) => inputOf(medium).sha256).values(), ...setsAmong(media)];
    for (const group of connected([...changed, ...readTogetherBefore])) {
      if (group.some((medium) => isChanged.has(medium))) await this.#convertTogether(group);
    }
    for (const marks of [this.#new, this.#outdated]) marks.clear();
  }

  async #newVolumeSets(media: Medium[]): Promise<Medium[][]> {
    const sets: Medium[][] = [];
    for (const all of volumeSets(media.filter(({ isSetConfirmed }) => !isSetConfirmed))) {
      if (!all.some(({ sha256 }) => this.#new.has(sha256) || this.#given.has(sha256))) continue;
      const atHand: Medium[] = [];
      for (const volume of all) if (await this.bytesOf(volume)) atHand.push(volume);
      // The conversion could not see that a set which is labelled alike makes the others doubtful.
      if (all.some((volume) => volume.set && !atHand.includes(volume))) continue;
      const isJoined = (set: Medium[]): boolean =>
        set.every((volume) => set.every(({ sha256 }) => volume.set?.includes(sha256)));
      sets.push(...volumeSets(atHand).filter((set) => !isJoined(set)));
    }
    return sets;
  }

  async #textsWithTheirImages(media: Medium[]): Promise<Medium[][]> {
    const isNew = (medium: Medium): boolean => this.#new.has(medium.sha256) || this.#given.has(inputOf(medium).sha256);
    const texts = media.filter(({ awaitsImages }) => awaitsImages);
    const pairs = media
      .filter(({ awaitsTexts }) => awaitsTexts)
      .flatMap((images) => texts.map((text): [Medium, Medium] => [text, images]))
      .filter(([text, images]) => (isNew(text) || isNew(images)) && !text.set?.includes(images.sha256))
      .filter(([text, images]) => inputOf(text).sha256 !== inputOf(images).sha256);
    const found: Medium[][] = [];
    for (const pair of pairs.filter((each) => pairs.length <= PAIRS_TRIED_BLINDLY || namesAgree(...each))) {
      const [text, images] = [await this.bytesOf(pair[0]), await this.bytesOf(pair[1])];
      if (!text || !images) continue;
      const [first, second] = distinctlyNamed([text, images]).map(({ sources }) => sources) as [Sources, Sources];
      const together = await readTogether([...first, ...second]);
      if ([first, second].every((sources) => sources.some(({ name }) => together.has(name)))) found.push(pair);
    }
    return found;
  }

  async #convertTogether(group: Medium[]): Promise<void> {
    const inputs = new Map<string, GivenInput>();
    for (const medium of group) {
      const input = await this.bytesOf(medium);
      if (!input) return;
      inputs.set(input.sha256, input);
    }
    const named = distinctlyNamed([...inputs.values()].sort(by(({ sha256 }) => sha256)));
    const earlier = group.toSorted(by(({ sha256 }) => sha256)).map(({ options }) => options);
    const options: Options = {
      ...(earlier[0] as Options),
      pdf: Boolean(this.#asked.pdf) || earlier.some(({ pdf }) => pdf),
      encoding: this.#asked.encoding ?? earlier.find(({ encoding }) => encoding)?.encoding ?? null,
    };
    const contents = new Contents(
      await this.draft.storage.convert(
        named.flatMap(({ sources }) => sources),
        options,
        discsOf(named),
      ),
    );
    const converted = new Set([...contents.media, ...contents.otherFiles].map((file) => inputOf(file).sha256));
    // A copy that has changed must not be taken for the medium.
    const changed = named.filter(({ sha256 }) => !converted.has(sha256));
    for (const { sha256 } of changed) await deleteCopy(this.draft.storage, sha256);
    if (changed.length > 0) return;
    await survey(contents, this.draft.storage);
    for (const medium of contents.media) {
      if (medium.set && this.draft.media.get(medium.sha256)?.isSetConfirmed) medium.isSetConfirmed = true;
    }
    const isOfGroup = (medium: Medium): boolean => group.some(({ sha256 }) => sha256 === medium.sha256);
    this.#enter(contents, (medium) => isOfGroup(medium) || this.#takes(medium));
  }

  /** To be called before each merge. */
  async updateCopies(): Promise<void> {
    const { storage, media, baseMedia } = this.draft;
    const needed = inputsToKeep([...media.values()]);
    for (const sha256 of inputsToKeep(baseMedia)) if (!needed.has(sha256)) await deleteCopy(storage, sha256);
    for (const input of this.#given.values()) if (needed.has(input.sha256)) await keepCopy(storage, input);
  }
}

type Sources = GivenInput['sources'];

const setsAmong = (media: Medium[]): Medium[][] => [
  ...groupBy(
    media.filter(({ set }) => set),
    ({ set }) => String(set),
  ).values(),
];

const renamed = (input: GivenInput, name: string): GivenInput => ({
  ...input,
  name,
  sources: input.sources.map((source) => ({ ...source, name })),
});

function distinctlyNamed(inputs: GivenInput[]): GivenInput[] {
  const hasNamesake = (input: GivenInput): boolean =>
    inputs.some((other) => other !== input && other.name === input.name);
  return inputs.map((input) =>
    hasNamesake(input) && !input.isDisc ? renamed(input, input.name + markOf(input.sha256)) : input,
  );
}

export const discsOf = (inputs: GivenInput[]): NonNullable<Arrival['discs']> =>
  inputs.flatMap(({ name, sources, isDisc }) => (isDisc ? { name, inputs: sources.map((source) => source.name) } : []));
