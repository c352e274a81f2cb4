// Where a medium may have lost whole documents, and whether another reading has them. The rules are cautious: a gap
// that they leave open waits for a person, who can accept or remove the medium.
import { LIMITS } from '../../model/limits.ts';
import type { DocumentRecord, Manifest, Place } from '../../model/result/format.ts';
import { isSound } from '../entries.ts';
import type { Gap, Landmark, Medium, Reading } from '../format.ts';
import { distance, hasOtherVolumes, tapesIn } from './sets.ts';

/** After these, nothing more was read. */
const ENDS_THE_READING = ['trailer-missing', 'archive-damaged', 'iso-truncated'];
const LOSES_RECORDS = ['records-missing', 'pages-missing'];
/** These lie before the start of a tape, or after its end. */
const BETWEEN_VOLUMES = ['volume-missing', 'volume-ambiguous'];
/** Not a loss, but a fragment that may have been taken for a document. */
const MISREAD = 'misread';

/** A document that was seen on a medium. */
export interface Sighting extends Landmark {
  medium: string;
  sound: boolean;
}

/** By number. */
export type Sightings = Map<string, Sighting[]>;

export const isBetweenVolumes = ({ code }: Gap): boolean => BETWEEN_VOLUMES.includes(code);

const landmarkOf = ({ office, number, kind, recordDate, source }: DocumentRecord): Landmark => ({
  office,
  number,
  kind,
  recordDate,
  offset: source.offset,
});

export const sightingOf = (reading: Reading): Sighting => ({
  ...landmarkOf(reading),
  medium: reading.medium,
  sound: isSound(reading),
});

/** Finds the gaps of a medium, whose documents are added in the order in which they lie on it. */
export class GapFinder {
  readonly #medium: Medium;
  readonly #gaps: (Gap & { before?: DocumentRecord; after?: DocumentRecord })[];
  #first?: DocumentRecord;
  #lastSound?: DocumentRecord;
  #last?: DocumentRecord;
  /** Runs of documents that have lost records. */
  #losses = 0;

  constructor(medium: Medium, result: Manifest) {
    this.#medium = medium;
    const { diagnostics, rejected } = medium;
    // Results of earlier releases have a missing trailer as a warning.
    const faults = diagnostics.filter(({ severity, code }) => severity === 'error' || code === 'trailer-missing');
    this.#gaps = faults.map((fault) => {
      const { code, offset } = fault;
      // Only so many diagnostics of a code are listed, and the others could be anywhere.
      const areAllListed = result.diagnostics.filter((each) => each.code === code).length < LIMITS.manifestDiagnostics;
      if (!BETWEEN_VOLUMES.includes(code) && (code === 'blocks-missing' || !this.#isOwn(fault) || !areAllListed)) {
        return { code, from: 0, to: null, landmarks: [] };
      }
      const bytes = rejected.find((file) => file.offset === offset)?.bytes ?? 1;
      return { code, from: offset, to: ENDS_THE_READING.includes(code) ? null : offset + bytes, landmarks: [] };
    });
  }

  /** Whether an offset counts from the start of the medium, and not from that of a file on it. */
  #isOwn({ input, member }: Place): boolean {
    return (member === undefined ? input : `${input}/${member}`) === this.#medium.name;
  }

  /** A text that is cut short within its number, or a damaged prefix, can give the identity of a publication that never existed. */
  #mayBeMisread({ diagnostics, titles, application, files, source }: DocumentRecord): boolean {
    const isEmpty = !titles && !application && !files.some(({ image }) => image);
    const isInFileOnMedium = source.member !== undefined && !this.#isOwn(source);
    return !isInFileOnMedium && (isEmpty || diagnostics.some(({ code }) => code === 'prefix-damaged'));
  }

  add(document: DocumentRecord): void {
    const losesRecords = (each?: DocumentRecord): boolean =>
      each?.diagnostics.some(({ code }) => LOSES_RECORDS.includes(code)) ?? false;
    if (losesRecords(document) && !losesRecords(this.#last)) this.#losses++;
    this.#last = document;
    if (!this.#first || (!isSound(this.#first) && isSound(document))) this.#first = document;
    if (isSound(document)) {
      this.#lastSound = document;
      for (const gap of this.#gaps) {
        if (document.source.offset <= gap.from) gap.before = document;
        else gap.after ??= document;
      }
    } else if (this.#mayBeMisread(document) && this.#gaps.length < LIMITS.manifestDiagnostics) {
      const { offset: from, bytes } = document.source;
      this.#gaps.push({ code: MISREAD, from, to: from + bytes, landmarks: [], before: this.#lastSound });
    }
  }

  finish(): Gap[] {
    const { labels, counts, bytes, rejected, diagnostics } = this.#medium;
    const lostBlocks = (labels?.dataSets ?? []).reduce(
      (sum, { statedBlocks, blocks, repeatedBlocks }) =>
        sum + Math.max(0, (statedBlocks ?? 0) - blocks + repeatedBlocks),
      0,
    );
    // Where each lost block shows in a document, the reading that mends that document has the whole block.
    const areLostBlocksInDocuments = lostBlocks > 0 && lostBlocks <= this.#losses;
    const gaps = this.#gaps.flatMap(({ before, after, ...gap }) => {
      if (gap.code === 'blocks-missing' && areLostBlocksInDocuments) return [];
      const around = new Set([before, after, this.#first, gap.to === null ? this.#lastSound : undefined]);
      return [{ ...gap, landmarks: [...around].flatMap((each) => (each?.number ? landmarkOf(each) : [])) }];
    });
    const gaveNothing = counts.documents === 0 && bytes.converted === 0;
    const hasUnexplainedLoss = rejected.length > 0 && diagnostics.length === 0;
    if (gaps.length > 0 || counts.damaged > 0 || !(gaveNothing || hasUnexplainedLoss)) return gaps;
    return [{ code: 'unrecognised-data', from: 0, to: null, landmarks: [] }];
  }
}

const isAtStart = ({ from }: Gap): boolean => from === 0;

/** `shift` is how much further on the same documents lie on the medium of `theirs`. */
function overlap(gap: Gap, shift: number, theirs: Gap): boolean {
  if (isBetweenVolumes(theirs)) return isBetweenVolumes(gap) && isAtStart(gap) === isAtStart(theirs);
  if (theirs.code === MISREAD) return false;
  return (gap.to === null || theirs.from < gap.to + shift) && (theirs.to === null || gap.from + shift < theirs.to);
}

/** Offices used a tape again under its old serial, so the name and date of its first data set count too. */
function haveOtherLabels(a: Medium, b: Medium): boolean {
  const [own, theirs] = [a, b].map((each) => tapesIn(each)[0]?.dataSets[0]);
  const pairs = [
    [a.label, b.label],
    [own?.name, theirs?.name],
    [own?.created, theirs?.created],
  ];
  return pairs.some(([one, other]) => one && other && one !== other);
}

/** A medium that gave no document is known only by its labels, and the other must have no such gap of its own. */
function hasSameLabels(gap: Gap, medium: Medium, other: Medium): boolean {
  const [own, theirs] = [medium, other].map((each) => tapesIn(each)[0]?.dataSets[0]);
  const isSameDataSet = !own?.name || (own.name === theirs?.name && own.created === theirs.created);
  const anywhere = isBetweenVolumes(gap) ? gap : { ...gap, from: 0, to: null };
  return (
    medium.label !== null &&
    medium.label === other.label &&
    isSameDataSet &&
    other.bytes.converted > 0 &&
    !other.gaps.some((each) => overlap(anywhere, 0, each))
  );
}

/** `seen` has where the other medium has each landmark. It must have read the same stretch without a fault. */
function hasSameStretch(gap: Gap, medium: Medium, other: Medium, seen: (Sighting | undefined)[]): boolean {
  const [nearest, next] = gap.landmarks as [Landmark, Landmark?];
  const isBetweenDocuments = gap.to !== null && nearest.offset <= gap.from && (next?.offset ?? 0) > gap.from;
  // The documents on both sides are enough, so the other may have lost its start.
  if (seen.slice(0, isBetweenDocuments ? 2 : undefined).includes(undefined)) return false;
  // Another tape that has some of the same documents need not start or end alike.
  if (haveOtherLabels(medium, other) && (!isBetweenDocuments || gap.code === MISREAD)) return false;
  const shift = (seen[0]?.offset ?? 0) - nearest.offset;
  const reachesAsFar = other.bytes.total - shift >= (gap.to ?? medium.bytes.total);
  if (gap.code === MISREAD) {
    // To set a document aside takes more: a faultless reading, which has as many bytes in that place.
    const length = ([first, second]: (Landmark | undefined)[]): number => (second?.offset ?? 0) - (first?.offset ?? 0);
    if (other.counts.damaged > 0 || !reachesAsFar || length(seen) < length(gap.landmarks)) return false;
  }
  const hasTrailer = tapesIn(other).some(({ dataSets }) => dataSets.at(-1)?.trailer);
  // A copy without a trailer may have stopped between two documents, which shows nowhere.
  const mayHaveStopped = !hasTrailer && (other.counts.damaged > 0 || gap.code === 'trailer-missing');
  if (!isBetweenDocuments && !reachesAsFar && mayHaveStopped) return false;
  if (gap.code === 'trailer-missing' && !hasTrailer) return false;
  return !other.gaps.some((theirs) => overlap(gap, shift, theirs));
}

/** Volumes that came as separate results cannot be joined, but nothing lies between them if each is the other's only fit. */
function hasNeighbour(gap: Gap, medium: Medium, others: Medium[]): boolean {
  const neighbours = others.filter(
    (other) => (isAtStart(gap) ? distance(other, medium) : distance(medium, other)) === 1,
  );
  const facesThisOne = (theirs: Gap): boolean => theirs.code === gap.code && isAtStart(theirs) !== isAtStart(gap);
  return gap.code === 'volume-missing' && neighbours.length === 1 && (neighbours[0] as Medium).gaps.some(facesThisOne);
}

function isCovered(gap: Gap, medium: Medium, media: Medium[], sightings: Sightings): boolean {
  const all = media.filter((other) => other !== medium);
  if (hasNeighbour(gap, medium, all)) return true;
  // A copy that has lost its labels, or a tape that is whole in itself, shows nothing of the rest of a set.
  const others = isBetweenVolumes(gap) && hasOtherVolumes(medium) ? all.filter(hasOtherVolumes) : all;
  if (gap.landmarks.length === 0) return others.some((other) => hasSameLabels(gap, medium, other));

  // A damaged reading may have lost its date. A landmark is damaged only on a medium that has no sound document.
  const hasSound = medium.counts.damaged < medium.counts.documents;
  const mayBeDated = (seen: Sighting, date?: string): boolean =>
    seen.recordDate === date || !seen.sound || (!hasSound && date === undefined);
  const found = gap.landmarks.map(({ office, number, kind, recordDate }) =>
    (sightings.get(number) ?? []).filter(
      (seen) => seen.office === office && seen.kind === kind && mayBeDated(seen, recordDate),
    ),
  );
  return others.some((other) => {
    const seen = found.map((all) => all.find((sighting) => sighting.medium === other.sha256));
    return hasSameStretch(gap, medium, other, seen);
  });
}

/** The stretches of a medium where documents may be lost that no other medium has. */
export const openGaps = (medium: Medium, media: Medium[], sightings: Sightings): Gap[] =>
  medium.gaps.filter((gap) => gap.code !== MISREAD && !isCovered(gap, medium, media, sightings));

/** By medium, the offsets of the fragments that another reading shows to be no documents. */
export function misreadOffsets(media: Medium[], sightings: Sightings): Map<string, number[]> {
  return new Map(
    media.map((medium) => [
      medium.sha256,
      medium.gaps
        .filter((gap) => gap.code === MISREAD && isCovered(gap, medium, media, sightings))
        .map(({ from }) => from),
    ]),
  );
}
