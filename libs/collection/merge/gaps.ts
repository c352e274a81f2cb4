// Where a medium may have lost whole documents, and whether another reading has them.
import { LIMITS } from '../../model/limits.ts';
import type { DocumentRecord, Manifest } from '../../model/result/format.ts';
import type { Gap, Landmark, Medium, Reading } from '../format.ts';
import { isSound } from './entries.ts';
import { distance } from './sets.ts';

/** After these, nothing more was read. */
const TO_THE_END = ['trailer-missing', 'archive-damaged', 'iso-truncated'];
const LOSES_RECORDS = ['records-missing', 'pages-missing'];

const MISREAD = 'misread';

/** A document that was seen on a medium. */
export interface Sighting extends Landmark {
  medium: string;
  sound: boolean;
}

/** A text that is cut short within its number, or a spoilt prefix, makes up a publication that never was. */
function isDoubtful({ diagnostics, titles, application, files, source }: DocumentRecord): boolean {
  const isEmpty = !titles && !application && !files.some(({ image }) => image);
  return source.member === undefined && (isEmpty || diagnostics.some(({ code }) => code === 'prefix-damaged'));
}

export const landmarkOf = ({ office, number, kind, recordDate, source }: DocumentRecord): Landmark => ({
  office,
  number,
  kind,
  recordDate,
  offset: source.offset,
});

/** Is shown a medium's documents in order. */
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
    const faults = diagnostics.filter(({ severity, code }) => severity === 'error' || code === 'trailer-missing');
    this.#gaps = faults.map(({ code, offset, input, member, severity }) => {
      // Only so many diagnostics of a code are listed, and the others could be anywhere.
      const isListedInFull =
        result.diagnostics.filter((each) => each.code === code).length < LIMITS.manifestDiagnostics;
      const isPlaced = code !== 'blocks-missing' && member === undefined && input === medium.name && isListedInFull;
      const bytes = rejected.find((file) => file.offset === offset)?.bytes ?? 1;
      const to = isPlaced && !TO_THE_END.includes(code) ? offset + bytes : null;
      return { code, from: isPlaced ? offset : 0, to, landmarks: [], harmless: severity !== 'error' || undefined };
    });
  }

  add(record: DocumentRecord): void {
    const loses = (each?: DocumentRecord): boolean =>
      each?.diagnostics.some(({ code }) => LOSES_RECORDS.includes(code)) ?? false;
    if (loses(record) && !loses(this.#last)) this.#losses++;
    this.#last = record;
    if (!this.#first || (!isSound(this.#first) && isSound(record))) this.#first = record;
    if (!isSound(record)) {
      if (!isDoubtful(record) || this.#gaps.length >= LIMITS.manifestDiagnostics) return;
      const { offset: from, bytes } = record.source;
      this.#gaps.push({ code: MISREAD, from, to: from + bytes, landmarks: [], before: this.#lastSound });
      return;
    }
    this.#lastSound = record;
    for (const gap of this.#gaps) {
      if (record.source.offset <= gap.from) gap.before = record;
      else gap.after ??= record;
    }
  }

  finish(): Gap[] {
    const dataSets = this.#medium.labels?.dataSets ?? [];
    const lostBlocks = dataSets.reduce(
      (sum, { statedBlocks, blocks, repeatedBlocks }) =>
        sum + Math.max(0, (statedBlocks ?? 0) - blocks + repeatedBlocks),
      0,
    );
    const endsBadly = this.#last !== undefined && !isSound(this.#last);
    return this.#gaps.flatMap(({ before, after, ...gap }) => {
      // Where each lost block shows in a document, the reading that mends that document has the whole block.
      if (gap.code === 'blocks-missing' && lostBlocks > 0 && lostBlocks <= this.#losses) return [];
      const around = new Set([before, after, this.#first, gap.to === null ? this.#lastSound : undefined]);
      const landmarks = [...around].flatMap((record) => (record ? landmarkOf(record) : []));
      return [{ ...gap, landmarks, harmless: gap.code === MISREAD || (endsBadly ? undefined : gap.harmless) }];
    });
  }
}

const overlap = (gap: Gap, shift: number, other: Gap): boolean =>
  (gap.to === null || other.from < gap.to + shift) && (other.to === null || gap.from + shift < other.to);

/** A medium that gave no document is known only by its label or its name. */
const standsInFor = (other: Medium, medium: Medium): boolean =>
  other.counts.documents > 0 && (other.name === medium.name || (other.label !== null && other.label === medium.label));

/** `sightings` are all those of the landmarks' numbers, by number. */
export function isMadeGood(gap: Gap, medium: Medium, media: Medium[], sightings: Map<string, Sighting[]>): boolean {
  const others = media.filter((other) => other !== medium);
  if (gap.code === 'volume-missing') {
    const comesBefore = gap.from === 0;
    return others.some((other) => (comesBefore ? distance(other, medium) : distance(medium, other)) === 1);
  }
  const [nearest] = gap.landmarks;
  if (!nearest) return others.some((other) => standsInFor(other, medium));

  // A damaged reading may have lost its date. A landmark is one only on a medium that has no sound one.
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
    const isBetween = nearest.offset <= gap.from && (gap.landmarks[1]?.offset ?? 0) > gap.from && gap.to !== null;
    // The documents on both sides are enough, so the other may have lost its start.
    if (seen.slice(0, isBetween ? 2 : undefined).includes(undefined)) return false;
    // Another tape that starts alike need not end alike.
    const isAnotherTape = medium.label !== null && other.label !== null && medium.label !== other.label;
    const shift = (seen[0]?.offset ?? 0) - nearest.offset;
    if (gap.code === MISREAD) {
      // To set a document aside takes more: a faultless reading of the same tape, which has as much in that place.
      const spread = (places: (Landmark | undefined)[]): number => (places[1]?.offset ?? 0) - (places[0]?.offset ?? 0);
      const hasAsMuch = spread(seen) >= spread(gap.landmarks) && other.bytes.total - shift >= (gap.to ?? 0);
      if (isAnotherTape || other.counts.damaged > 0 || !hasAsMuch) return false;
    } else if (gap.to === null && isAnotherTape) return false;
    // A copy without labels that broke off shows it only in its last document.
    if (!isBetween && other.counts.damaged > 0 && other.bytes.total - shift < (gap.to ?? medium.bytes.total))
      return false;
    return other.gaps.every(
      (theirs) => ['volume-missing', MISREAD].includes(theirs.code) || !overlap(gap, shift, theirs),
    );
  });
}

/** Tells the readings that are set aside. */
export function misreadings(media: Medium[], sightings: Map<string, Sighting[]>): (reading: Reading) => boolean {
  const places = new Set(
    media.flatMap((medium) =>
      medium.gaps
        .filter((gap) => gap.code === MISREAD && isMadeGood(gap, medium, media, sightings))
        .map(({ from }) => `${medium.sha256} ${from}`),
    ),
  );
  return (reading) => !isSound(reading) && places.has(`${reading.medium} ${reading.source.offset}`);
}
