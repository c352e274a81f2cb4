// Tells which readings of one number are readings of the same record.
import { groupBy } from '../../model/group.ts';
import { madeOn } from '../../writers/st37/register/statement.ts';
import type { Reading } from '../format.ts';
import { isSound } from '../merge/entries.ts';
import { imagesOf, partsOf, spotOf, spotOfPart } from './version.ts';

const SECTIONS = ['abstract', 'description', 'claims'] as const;

const imagesIn = (reading: Reading): ReturnType<typeof partsOf> => imagesOf({ parts: partsOf(reading) });
const sectionsIn = ({ searchable }: Reading): string[] => SECTIONS.filter((section) => searchable?.[section].length);

/** What even a damaged reading is likely to have kept. */
const issueOf = (reading: Reading): string =>
  [reading.kind, madeOn(reading), reading.recordStatus ?? 'N', reading.form, reading.revision].join();

/** A week's bibliography and the full text of the same day are two records, and so are two replaced pages. */
function shapeOf(reading: Reading): string {
  const replaced = reading.recordStatus === 'R' || reading.revision ? imagesIn(reading).map(({ name }) => name) : [];
  const hasImages = imagesIn(reading).length > 0;
  return [
    issueOf(reading),
    // Two corrections differ in their dates. Otherwise another date on the same day is a misreading.
    /[89]$/.test(reading.kind) || reading.revision ? reading.publicationDate : reading.publicationDate !== null,
    reading.exception,
    sectionsIn(reading),
    hasImages,
    JSON.stringify(reading.marked),
    reading.correction,
    replaced,
  ].join();
}

export const contentOf = (reading: Reading): string =>
  partsOf(reading)
    .map(({ file }) => file.sha256)
    .join();

/** Sound readings of one shape are of one record, unless a single medium holds both. */
function soundRecords(readings: Reading[]): Reading[][] {
  const turns = new Map<string, number>();
  for (const ofMedium of groupBy(readings, ({ medium }) => medium).values()) {
    for (const [turn, content] of [...new Set(ofMedium.map(contentOf))].entries()) {
      turns.set(content, Math.max(turn, turns.get(content) ?? 0));
    }
  }
  const records = groupBy(readings, (reading) => turns.get(contentOf(reading)) as number);
  return [...records].sort(([a], [b]) => a - b).map(([, record]) => record);
}

function spotsIn(reading: Reading): (number | undefined)[] {
  return [...imagesIn(reading).map(spotOfPart), ...(reading.damage?.images ?? []).map(spotOf)];
}

/** How strongly a damaged reading looks like another reading of `other`'s record; 0 if it is not one. */
function likeness(damaged: Reading, other: Reading): number {
  if (damaged.kind !== other.kind || (damaged.recordStatus ?? 'N') !== (other.recordStatus ?? 'N')) return 0;
  if (damaged.revision !== other.revision) return 0;
  const theirs = new Set(other.files.map(({ sha256 }) => sha256));
  const sameIssue = issueOf(damaged) === issueOf(other);
  const samePlace = damaged.medium !== other.medium && damaged.source.offset === other.source.offset;
  // An image names the day on which it was drawn up, so a replacement shares none with what it replaces.
  if (imagesIn(damaged).some(({ file }) => theirs.has(file.sha256))) return sameIssue ? 5 : 4;

  const spots = new Set(spotsIn(other));
  const hasLess =
    !isSound(other) ||
    (sectionsIn(damaged).every((section) => sectionsIn(other).includes(section)) &&
      spotsIn(damaged).every((spot) => spots.has(spot)));
  // Noise may pass for a section that the record never had, but it makes the record no longer.
  const isNoLonger = samePlace && damaged.source.bytes <= other.source.bytes;
  if (sameIssue && (hasLess || isNoLonger)) return samePlace ? 3 : 2;

  // With the start of its text, a document loses the date of its record, and is known only by its place.
  const lostItsStart = other.form === 'text' && !damaged.titles && !damaged.application;
  // Noise in its place passes for a description.
  const isNoise = other.form === 'text' && !damaged.titles && !damaged.recordDate && damaged.source.offset > 0;
  if (isNoise && samePlace) return 1;
  const [first] = spotsIn(damaged);
  const isEmbedded = first !== undefined && first % 10_000 > 0 && spots.has(first);
  return lostItsStart && hasLess && (samePlace || isEmbedded) ? 1 : 0;
}

/** `readings` are in an order that does not depend on how they came, and each record's are in that order too. */
export function recordsAmong(readings: Reading[]): Reading[][] {
  if (readings.length === 1) return [readings];
  const records = [...groupBy(readings.filter(isSound), shapeOf).values()].flatMap(soundRecords);
  const damaged = readings.filter((reading) => !isSound(reading));
  // Those that still say what they are come first, so that the others find them.
  for (const reading of damaged.sort((a, b) => Number(!a.titles) - Number(!b.titles))) {
    const scores = records.map((record) => {
      const sound = record.filter(isSound);
      return Math.max(...(sound.length > 0 ? sound : record).map((other) => likeness(reading, other)));
    });
    const best = Math.max(0, ...scores);
    if (best === 0) records.push([reading]);
    else records[scores.indexOf(best)]?.push(reading);
  }
  return records;
}
