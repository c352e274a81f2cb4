// Which media of the arrivals a collection takes, and their readings in the order of its indexes.

import { UnreelError } from '../../model/diagnostics/error.ts';
import { groupBy } from '../../model/group.ts';
import { dashed, type Options } from '../../model/result/options.ts';
import { by } from '../../model/sort/by.ts';
import { Sorter } from '../../model/sort/sorter.ts';
import type { Extent, Spill } from '../../model/sort/spill.ts';
import type { CollectedFile, Medium, Reading } from '../format.ts';
import { type Arrival, Intake } from './arrival.ts';
import { isSound } from './entries.ts';
import { landmarkOf, type Sighting } from './gaps.ts';
import type { Keeper } from './keeper.ts';
import { keyOf } from './names.ts';

/** Files of different forms could not be compared or joined. */
const FIXED_OPTIONS = ['biblio', 'tiffTags'] as const;

export function checkOptions(collection: Partial<Options>, given: Partial<Options>, name: string): void {
  for (const option of FIXED_OPTIONS) {
    if (!given[option] || !collection[option] || given[option] === collection[option]) continue;
    const [own, other] = [collection, given].map((options) => `--${dashed(option)} ${options[option]}`);
    throw new UnreelError('invalid-option', `The collection is made with ${own}, and ${name} with ${other}.`);
  }
}

/** What a stream is called if nobody names it. */
const UNNAMED = ['stdin', 'upload'];
const nameOrder = by<string>(
  (name) => Number(UNNAMED.includes(name)),
  (name) => name.length,
  (name) => name,
);

/** The same bytes keep the shortest of their names, whichever came first. That is seldom the name of a copy. */
export const isBetterName = (name: string, held: Medium): boolean => nameOrder(name, held.name) < 0;

/** A medium is taken if it is new, now comes with more volumes of its set, or is as before under a better name. */
export function isWanted(medium: Medium, held: Medium | undefined): boolean {
  if (!held) return true;
  const [now, before] = [medium.set ?? [], held.set ?? []];
  if (now.length === 0 && before.length === 0)
    return isBetterName(medium.name, held) && !asksMore(held.options, medium);
  return now.length > before.length && before.every((sha256) => now.includes(sha256));
}

/** Whether these options ask for something that a medium was converted without. */
export function asksMore({ pdf, encoding }: Options, { options, detected }: Medium): boolean {
  return (pdf && !options.pdf) || (encoding !== null && encoding !== options.encoding && detected.encoding !== null);
}

const keptOf = (medium?: Medium): CollectedFile[] => (medium ? [...medium.rejected, ...medium.extras] : []);
const sightingOf = (reading: Reading): Sighting => ({
  ...landmarkOf(reading),
  medium: reading.medium,
  sound: isSound(reading),
});

export class Admission {
  /** All of them, old and new. */
  readonly media: Medium[];
  /** The media that were converted again, whose earlier readings go. */
  readonly withdrawn: Set<string>;
  readonly #held: Map<string, Medium>;
  readonly #intakes: Intake[];
  readonly #spill: Spill;
  readonly #sorter: Sorter;
  readonly #sightings: Extent[] = [];

  constructor(held: Medium[], arrivals: Arrival[], spill: Spill) {
    this.#held = new Map(held.map((medium) => [medium.sha256, medium]));
    this.#intakes = arrivals.map((arrival) => new Intake(arrival));
    this.#spill = spill;
    this.#sorter = new Sorter(spill);
    const media = new Map(this.#held);
    for (const intake of this.#intakes) admit(intake, media);
    this.media = [...media.values()];
    this.withdrawn = new Set(held.filter((medium) => media.get(medium.sha256) !== medium).map(({ sha256 }) => sha256));
  }

  /** Reads the arrivals, which completes their media's entries. */
  async read(keeper: Keeper, signal?: AbortSignal): Promise<void> {
    for (const intake of this.#intakes) {
      const taken = intake.media.filter((medium) => this.media.includes(medium));
      if (taken.length === 0) continue;
      for await (const readings of intake.readings(new Set(taken))) {
        signal?.throwIfAborted();
        await this.#sorter.add(readings.map((reading) => [keyOf(reading), JSON.stringify(reading)].join('\t')));
        this.#sightings.push(await this.#spill.put([Buffer.from(JSON.stringify(readings.map(sightingOf)))]));
      }
      for (const medium of taken) await keeper.place(keptOf(this.#held.get(medium.sha256)), keptOf(medium));
    }
  }

  /** Where the documents around any gap were seen, in the lines of the collection's history or in the arrivals. */
  async sightings(history: () => AsyncIterable<string[]>): Promise<Map<string, Sighting[]>> {
    const numbers = new Set(
      this.media.flatMap(({ gaps }) => gaps.flatMap((gap) => gap.landmarks.map(({ number }) => number))),
    );
    if (numbers.size === 0) return new Map();
    const seen: Sighting[] = [];
    const numberIn = (line: string): string => JSON.parse(/"number":("(?:[^"\\]|\\.)*")/.exec(line)?.[1] ?? '""');
    for await (const lines of history()) {
      const sightings = lines.filter((line) => numbers.has(numberIn(line))).map((line) => sightingOf(JSON.parse(line)));
      seen.push(...sightings.filter(({ medium }) => !this.withdrawn.has(medium)));
    }
    for (const extent of this.#sightings) {
      seen.push(
        ...(JSON.parse(await this.#spill.text(extent)) as Sighting[]).filter(({ number }) => numbers.has(number)),
      );
    }
    return groupBy(
      seen.sort((a, b) => a.offset - b.offset),
      ({ number }) => number,
    );
  }

  /** It can be read once. */
  async *readings(): AsyncGenerator<{ key: string; text: string }[]> {
    for await (const lines of this.#sorter.sorted()) {
      yield lines.map((line) => ({ key: line.slice(0, line.indexOf('\t')), text: line.slice(line.indexOf('\t') + 1) }));
    }
  }
}

/** Enters in `media`, by their checksums, those of an intake that are taken. */
export function admit({ arrival, media: own }: Intake, media: Map<string, Medium>): void {
  for (const medium of own)
    if (arrival.replaces || isWanted(medium, media.get(medium.sha256))) media.set(medium.sha256, medium);
}
