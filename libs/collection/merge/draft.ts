// The next version of a collection while it is put together: what it has been given, and what people have decided.
import { UnreelError } from '../../model/diagnostics/error.ts';
import { dashed, type Options } from '../../model/result/options.ts';
import type { CollectionManifest, Decision, GivenFile, Medium, OtherFile } from '../format.ts';
import { type Contents, upgraded } from '../given/contents.ts';
import type { Storage } from '../storage.ts';
import { Indexes } from './indexes.ts';

/** Files of different forms could not be compared or joined. */
const FIXED_OPTIONS = ['biblio', 'tiffTags'] as const;

export function checkOptions(collection: Partial<Options>, given: Partial<Options>, name: string): void {
  for (const option of FIXED_OPTIONS) {
    if (!given[option] || !collection[option] || given[option] === collection[option]) continue;
    const [own, other] = [collection, given].map((options) => `--${dashed(option)} ${options[option]}`);
    throw new UnreelError('invalid-option', `The collection is made with ${own}, and ${name} with ${other}.`);
  }
}

/** A file that was refused has no checksum, and is known by its name. */
export const identityOfFile = ({ sha256, name }: Pick<GivenFile, 'name' | 'sha256'>): string => sha256 || name;

export class Draft {
  readonly storage: Storage;
  /** The manifest of the current version, if there is one. */
  readonly base: CollectionManifest | undefined;
  /** The media of the current version. One that is no longer in `media` loses its readings. */
  readonly baseMedia: Medium[];
  /** By checksum. */
  readonly media: Map<string, Medium>;
  /** By `identityOfFile`. */
  readonly otherFiles: Map<string, OtherFile>;
  readonly decisions: Decision[];
  /** The results that have the readings of the new media. */
  readonly arrived: Contents[] = [];
  /** Where the files of new corrections can be taken from, by the id of the decision. */
  readonly newCorrections = new Map<string, string>();
  /** Where the hOCR of pages that have just been read is, by the key of their number. */
  readonly newWords = new Map<string, string[]>();
  /** The keys of numbers to derive again, although no reading of them has come or gone. */
  readonly changedKeys = new Set<string>();
  /** Those of them that have a stored file which is changed or missing. */
  readonly suspectKeys = new Set<string>();
  /** The media that have been accepted, or no longer are. */
  readonly changedMedia = new Set<string>();
  #indexes?: Promise<Indexes>;

  constructor(storage: Storage, base: CollectionManifest | undefined) {
    this.storage = storage;
    this.base = base;
    this.baseMedia = base?.inputs.map((medium) => upgraded(medium, base.unreelVersion)) ?? [];
    this.media = new Map(this.baseMedia.map((medium) => [medium.sha256, medium]));
    this.otherFiles = new Map(base?.collection.otherFiles?.map((file) => [identityOfFile(file), file]));
    this.decisions = [...(base?.collection.decisions ?? [])];
  }

  /** Those of the current version, compared with their checksums. */
  indexes(): Promise<Indexes> {
    this.#indexes ??= Indexes.checked(this.storage, this.base);
    return this.#indexes;
  }

  /** The first medium settles them. */
  get fixedOptions(): Partial<Options> {
    const { biblio, tiffTags } = this.media.values().next().value?.options ?? {};
    return { biblio, tiffTags };
  }

  /** Whether a merge would change anything. */
  async hasChanges(): Promise<boolean> {
    const differ = (before: unknown[] = [], now: unknown[]): boolean =>
      before.length !== now.length || !before.every((item) => now.includes(item));
    return (
      !this.base ||
      differ(this.baseMedia, [...this.media.values()]) ||
      differ(this.base.collection.otherFiles, [...this.otherFiles.values()]) ||
      differ(this.base.collection.decisions, this.decisions) ||
      this.changedKeys.size > 0 ||
      !(await this.indexes()).table
    );
  }
}
