// The readings that a merge adds, sorted as the indexes are. Where every publication is derived again, the stored
// entries are sorted with them, since other rules may give other keys.
import { groupBy } from '../../model/group.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import { by } from '../../model/sort/by.ts';
import { Cursor } from '../../model/sort/cursor.ts';
import { Sorter } from '../../model/sort/sorter.ts';
import type { Spill } from '../../model/sort/spill.ts';
import type { NumberEntries } from '../entries.ts';
import { type CollectedRecord, HISTORY_PATH, type Medium, type Reading } from '../format.ts';
import { type Sighting, type Sightings, sightingOf } from '../given/gaps.ts';
import { readingsOf } from '../given/readings.ts';
import { keyOf } from '../names.ts';
import type { Draft } from './draft.ts';
import type { Indexes } from './indexes.ts';
import type { KeySpan, RangeTable } from './ranges.ts';

/** All that is known of one office and number. */
export interface Group extends NumberEntries {
  fresh: Reading[];
}

interface Line {
  key: string;
  list: keyof Group;
  json: string;
}

const landmarksOf = (media: Iterable<Medium>): Medium['gaps'][number]['landmarks'] =>
  [...media].flatMap(({ gaps }) => gaps.flatMap(({ landmarks }) => landmarks));

export class Incoming {
  /** The checksums of the media whose stored readings stay. */
  readonly retained: Set<string>;
  readonly #sorter: Sorter;
  readonly #spans = new Map<string, KeySpan>();
  readonly #sightings: Sighting[] = [];
  /** The keys of the documents around all gaps. */
  readonly #landmarks: Set<string>;
  #cursor?: Cursor<Line>;

  private constructor(draft: Draft, spill: Spill) {
    const retained = draft.baseMedia.filter((medium) => draft.media.get(medium.sha256) === medium);
    this.retained = new Set(retained.map(({ sha256 }) => sha256));
    this.#sorter = new Sorter(spill);
    this.#landmarks = new Set(landmarksOf(draft.media.values()).map(keyOf));
  }

  static async gather(draft: Draft, spill: Spill, signal?: AbortSignal): Promise<Incoming> {
    const incoming = new Incoming(draft, spill);
    const indexes = await draft.indexes();
    for (const contents of draft.arrived) {
      for await (const readings of readingsOf(
        contents,
        draft.storage,
        (medium) => draft.media.get(medium.sha256) === medium,
      )) {
        signal?.throwIfAborted();
        await incoming.#add('fresh', readings);
      }
    }
    if (indexes.table) await incoming.#carryOver(indexes, indexes.table, draft);
    else {
      for await (const entries of indexes.entries(INDEX_PATH)) await incoming.#add('current', entries);
      for await (const entries of indexes.entries(HISTORY_PATH)) {
        signal?.throwIfAborted();
        await incoming.#add('history', entries);
      }
    }
    incoming.#cursor = await new Cursor(incoming.#lines()).start();
    return incoming;
  }

  async #add(list: keyof Group, entries: (Reading | CollectedRecord)[]): Promise<void> {
    const lines = entries.map((entry) => {
      const key = keyOf(entry);
      if ('medium' in entry && (list === 'fresh' || this.retained.has(entry.medium))) this.#note(key, entry);
      return [key, list, JSON.stringify(entry)].join('\t');
    });
    await this.#sorter.add(lines);
  }

  #note(key: string, reading: Reading): void {
    const [first, last] = this.#spans.get(reading.medium) ?? [key, key];
    this.#spans.set(reading.medium, [key < first ? key : first, key > last ? key : last]);
    if (this.#landmarks.has(key)) this.#sightings.push(sightingOf(reading));
  }

  /** Only the documents around new gaps have to be looked up. */
  async #carryOver(indexes: Indexes, { spans, sightings }: RangeTable, draft: Draft): Promise<void> {
    for (const [medium, ...span] of spans) if (this.retained.has(medium)) this.#spans.set(medium, span);
    const known = new Set(landmarksOf(draft.baseMedia).map(keyOf));
    const keys = this.#landmarks;
    const isNew = (key: string): boolean => keys.has(key) && !known.has(key);
    this.#sightings.push(...sightings.filter((seen) => this.retained.has(seen.medium) && keys.has(keyOf(seen))));
    const lookedUp = [...keys].filter(isNew).map((key): KeySpan => [key, key]);
    for await (const entries of indexes.entries(HISTORY_PATH, lookedUp)) {
      const found = entries.filter((entry) => this.retained.has(entry.medium) && isNew(keyOf(entry)));
      this.#sightings.push(...found.map(sightingOf));
    }
  }

  async *#lines(): AsyncGenerator<Line[]> {
    for await (const lines of this.#sorter.sorted()) {
      yield lines.map((line) => {
        const [key, list, json] = line.split('\t');
        return { key, list, json } as Line;
      });
    }
  }

  get spans(): RangeTable['spans'] {
    return [...this.#spans].sort(by(([medium]) => medium)).map(([medium, span]) => [medium, ...span]);
  }

  get sightings(): Sighting[] {
    return this.#sightings.toSorted(
      by<Sighting>(
        ({ offset }) => offset,
        (seen) => JSON.stringify(seen),
      ),
    );
  }

  /** The lowest key that has not been taken. */
  get key(): string | undefined {
    return this.#cursor?.key;
  }

  async take(key: string): Promise<Group> {
    const group: Group = { current: [], history: [], fresh: [] };
    for (const { list, json } of (await this.#cursor?.take(key)) ?? []) group[list].push(JSON.parse(json));
    return group;
  }
}

export const byNumber = (sightings: Sighting[]): Sightings => groupBy(sightings, ({ number }) => number);
