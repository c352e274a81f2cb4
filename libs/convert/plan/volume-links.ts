// Decides which of the tapes that were given together follow one another. A wrong join would make one document out of
// two, so tapes are joined only where the labels leave one possibility.
import type { InputFile } from '../../media/input-file.ts';
import { Tape } from '../../media/tape/tape.ts';
import type { Accounting } from '../../model/bytes/span.ts';
import { firstBytes, glance } from '../../model/bytes/window.ts';
import { groupBy } from '../../model/group.ts';
import type { DataSet } from '../../model/place.ts';
import { continuation, labelConflict, mayContinue, type TapeLabels, volumeNumber } from '../../model/volume-set.ts';
import { DATA_PROBE } from './data-set.ts';

/** A tape or plain file, with the labels at its start. */
export interface Volume extends TapeLabels {
  file: InputFile;
  /** Its last data set, once it has been read to its end. */
  last?: DataSet | null;
  /** The first of the volumes given that is another reading or a copy of the same tape. */
  original?: Volume;
  /** Set on every tape that could be joined in more than one way: the tapes on both sides of the break before it. */
  undecidedStart?: Ambiguity;
}

export interface Ambiguity {
  earlier: Volume[];
  later: Volume[];
}

const NO_BOOKS: Accounting = { framing() {}, unpacked() {}, report() {} };

/** Two tapes are compared by this much of their first data, in pieces of this size. */
const SAMPLE_BYTES = 16 << 10;
const PIECE_BYTES = 64;
/** Misreadings spoil a stretch or two of a sample, whereas another tape differs in every document. */
const MAX_MISREAD_STRETCHES = 2;

export const unlabelledVolume = (file: InputFile): Volume => ({ file, volume: null, dataSets: [] });

export async function peekVolume(file: InputFile): Promise<Volume> {
  const tape = new Tape(NO_BOOKS);
  await glance(file.peek(), (window) => tape.read(window, DATA_PROBE).next());
  return { file, volume: tape.labels.volume, dataSets: tape.labels.dataSets.slice(0, 1) };
}

export const numberOf = ({ dataSets }: Volume): number => volumeNumber(dataSets[0]);

const sizeOf = ({ file }: Volume): number => file.source?.size ?? Number.POSITIVE_INFINITY;
const originalOf = (volume: Volume): Volume => volume.original ?? volume;
const areOneTape = (volumes: Volume[]): boolean => new Set(volumes.map(originalOf)).size === 1;

function isReadingOf(original: Buffer, sample: Buffer): boolean {
  let [differing, stretches, wasSame] = [0, 0, true];
  for (let at = 0; at < sample.length; at += PIECE_BYTES) {
    const isSame = original.includes(sample.subarray(at, at + PIECE_BYTES));
    if (!isSame) differing += PIECE_BYTES;
    if (wasSame && !isSame) stretches++;
    wasSame = isSame;
  }
  return stretches <= MAX_MISREAD_STRETCHES && differing <= sample.length / 2;
}

/** Labels cannot tell a second reading of a tape from another tape that is labelled alike, but the first data can. */
async function findCopies(alike: Volume[]): Promise<void> {
  const originals: { volume: Volume; start: Buffer }[] = [];
  for (const volume of alike) {
    const start = await glance(volume.file.peek(), (window) =>
      firstBytes(new Tape(NO_BOOKS).read(window, DATA_PROBE), SAMPLE_BYTES),
    );
    const same = originals.find((other) => isReadingOf(other.start, start));
    if (same) volume.original = same.volume;
    else originals.push({ volume, start });
  }
}

export class VolumeLinks {
  /** In the order of their volume numbers. */
  readonly unread: Set<Volume>;
  readonly #labelled: Volume[];
  readonly #laterVolumes: Volume[];
  readonly #canReadTwice: boolean;

  private constructor(volumes: Volume[], canReadTwice: boolean) {
    this.unread = new Set(volumes.toSorted((a, b) => numberOf(a) - numberOf(b)));
    this.#labelled = volumes.filter(({ dataSets }) => dataSets[0]?.name);
    this.#laterVolumes = this.#labelled.filter((volume) => numberOf(volume) > 1);
    this.#canReadTwice = canReadTwice;
  }

  static async among(volumes: Volume[], canReadTwice: boolean): Promise<VolumeLinks> {
    const links = new VolumeLinks(volumes, canReadTwice);
    if (links.#laterVolumes.length === 0) return links;
    // The longest first, so that a reading that broke off at once does not pass for the original of all.
    const longestFirst = links.#labelled.toSorted((a, b) => sizeOf(b) - sizeOf(a) || 0);
    const groups = groupBy(
      longestFirst,
      ({ dataSets: [first] }) => `${volumeNumber(first)} ${first?.created} ${first?.name}`,
    );
    for (const alike of groups.values()) if (alike.length > 1) await findCopies(alike);
    return links;
  }

  /** The volume that follows `volume`, which has been read to its end. It is no longer unread. */
  async takeNext(volume: Volume): Promise<{ next?: Volume; ambiguity?: Ambiguity }> {
    const later = this.#candidatesAfter(volume.last);
    if (later.length === 0) return {};
    const earlier = [volume, ...(await this.#rivalsOf(volume, later))];
    if (!areOneTape(earlier) || !areOneTape(later)) {
      const ambiguity = { earlier, later };
      for (const candidate of later) candidate.undecidedStart ??= ambiguity;
      return { ambiguity };
    }
    const next = this.#readingFor(volume, later);
    if (next) this.unread.delete(next);
    return { next };
  }

  /** A tape that looks like the next volume by name and number, with the label item that rules it out. */
  lookAlikeAfter(last: DataSet): { volume: Volume; conflict: string } | undefined {
    for (const volume of this.#laterVolumes) {
      const [first] = volume.dataSets;
      if (first?.name !== last.name || volumeNumber(first) !== volumeNumber(last) + 1) continue;
      const conflict = labelConflict(last, first, volume.volume);
      if (conflict) return { volume, conflict };
    }
    return undefined;
  }

  /** The nearest later volumes. Those that name the set outrank those that could be of any. */
  #candidatesAfter(last: DataSet | null | undefined): Volume[] {
    if (!mayContinue(last)) return [];
    const possible = this.#laterVolumes.filter((volume) => continuation(last, volume));
    const certain = possible.filter((volume) => continuation(last, volume)?.isCertain);
    const best = certain.length > 0 ? certain : possible;
    const nearest = Math.min(...best.map(numberOf));
    return best.filter((volume) => numberOf(volume) === nearest);
  }

  /** Other tapes that have as good a claim to be followed by one of `later`. */
  async #rivalsOf(volume: Volume, later: Volume[]): Promise<Volume[]> {
    const isCertain = continuation(volume.last, later[0] as Volume)?.isCertain;
    const rivals: Volume[] = [];
    for (const other of this.#labelled) {
      if (originalOf(other) === originalOf(volume) || later.includes(other)) continue;
      const isLabelledAlike =
        other.dataSets[0]?.serial === volume.dataSets[0]?.serial && numberOf(other) === numberOf(volume);
      if (isCertain && !isLabelledAlike) continue;
      const last = await this.#lastDataSetOf(other);
      const claims = this.#candidatesAfter(last).filter((candidate) => later.includes(candidate));
      if (claims.some((claimed) => !isCertain || continuation(last, claimed)?.isCertain)) rivals.push(other);
    }
    return rivals;
  }

  /** A stream cannot be read ahead, so it is assumed to end within its first data set. */
  async #lastDataSetOf(volume: Volume): Promise<DataSet | null | undefined> {
    if (volume.last !== undefined) return volume.last;
    if (!this.#canReadTwice) return volume.dataSets[0];
    const tape = new Tape(NO_BOOKS);
    await glance(volume.file.peek(), async (window) => {
      for await (const _ of tape.read(window, DATA_PROBE));
    });
    volume.last = tape.dataSet;
    return volume.last;
  }

  /** Which of the readings of the next tape goes with this reading of its own. */
  #readingFor(volume: Volume, later: Volume[]): Volume | undefined {
    const readings = later.filter((reading) => this.unread.has(reading));
    const otherReadings = [...this.unread].filter((other) => originalOf(other) === originalOf(volume));
    const { trailer, blocks, repeatedBlocks, statedBlocks } = volume.last as DataSet;
    // A reading that broke off or lost blocks leaves the next volume to a longer reading of the same tape.
    const isIncomplete = !trailer || blocks - repeatedBlocks < (statedBlocks ?? 0);
    const longer = otherReadings.filter((other) => sizeOf(other) >= sizeOf(volume));
    if (isIncomplete && readings.length <= longer.length) return undefined;
    // Readings pair off in the order given. Where there are some to spare, the longest is taken.
    if (readings.length > otherReadings.length + 1) readings.sort((a, b) => sizeOf(b) - sizeOf(a) || 0);
    return readings[0];
  }
}
