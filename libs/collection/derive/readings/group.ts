// Tells which readings of one number are readings of the same delivered record.
import { groupBy } from '../../../model/group.ts';
import { isCorrectionKind } from '../../../model/updates/kinds.ts';
import { productionDateOf, textPagesOf } from '../../../model/updates/of-record.ts';
import { FRONT_PAGES } from '../../../model/updates/publication.ts';
import { imageKey, isWholePage } from '../../../model/updates/update.ts';
import { isSound } from '../../entries.ts';
import type { Reading } from '../../format.ts';
import { filesOf, imagesOf, keyOfFile, recordDateOf } from '../delivered.ts';

const SECTIONS = ['abstract', 'description', 'claims'] as const;

/** The signs that a damaged reading is of a certain record, the weakest first. */
const LIKENESS = { none: 0, position: 1, issue: 2, issueAndPosition: 3, image: 4, imageAndIssue: 5 };

const sectionsIn = ({ searchable }: Reading): string[] => SECTIONS.filter((section) => searchable?.[section].length);
const statusOf = ({ recordStatus }: Reading): string => recordStatus ?? 'N';

/** What tells records apart, and even a damaged reading is likely to have kept. */
const issueOf = (reading: Reading): string =>
  [
    reading.kind,
    recordDateOf(reading),
    productionDateOf(reading),
    statusOf(reading),
    reading.form,
    reading.revision,
    reading.isVerbatim,
    reading.isFromRegister,
  ].join();

/** A week's bibliography and the full text of the same day are two records, and so are two replaced pages. */
function shapeOf(reading: Reading): string {
  const images = imagesOf(reading).map(({ name }) => name);
  const isAmendment = reading.recordStatus === 'R' || reading.revision;
  return [
    issueOf(reading),
    // Two corrections differ in their dates. Otherwise another date on the same day is a misreading.
    isCorrectionKind(reading.kind) || reading.revision ? reading.publicationDate : reading.publicationDate !== null,
    reading.exception,
    sectionsIn(reading),
    images.length > 0,
    reading.form === 'facsimile' && images.length > FRONT_PAGES,
    JSON.stringify(reading.marked),
    reading.correction,
    isAmendment && [images, textPagesOf(reading)],
  ].join();
}

export const contentOf = (reading: Reading): string =>
  filesOf(reading)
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

function imageKeysIn(reading: Reading): (number | undefined)[] {
  return [...imagesOf(reading).map(keyOfFile), ...(reading.damage?.images ?? []).map(imageKey)];
}

/** How strongly a damaged reading looks like another reading of `other`'s record. */
function likeness(damaged: Reading, other: Reading): number {
  const isSameSort = damaged.kind === other.kind && statusOf(damaged) === statusOf(other);
  if (!isSameSort || damaged.revision !== other.revision) return LIKENESS.none;
  const checksums = new Set(other.files.map(({ sha256 }) => sha256));
  const isSameIssue = issueOf(damaged) === issueOf(other);
  const isSamePosition = damaged.medium !== other.medium && damaged.source.offset === other.source.offset;
  // An image names the day on which it was drawn up, so a replacement shares none with what it replaces.
  if (imagesOf(damaged).some(({ file }) => checksums.has(file.sha256))) {
    return isSameIssue ? LIKENESS.imageAndIssue : LIKENESS.image;
  }

  const keys = new Set(imageKeysIn(other));
  const hasNoMore =
    !isSound(other) ||
    (sectionsIn(damaged).every((section) => sectionsIn(other).includes(section)) &&
      imageKeysIn(damaged).every((key) => keys.has(key)));
  // Noise may pass for a section that the record never had, but it makes the record no longer.
  const isNoLonger = isSamePosition && damaged.source.bytes <= other.source.bytes;
  if (isSameIssue && (hasNoMore || isNoLonger)) return isSamePosition ? LIKENESS.issueAndPosition : LIKENESS.issue;

  // A document that has lost the start of its text has lost its dates too, and is known only by its position.
  if (other.form !== 'text' || damaged.titles) return LIKENESS.none;
  const startsWithNoise = !damaged.recordDate && damaged.source.offset > 0;
  const [first] = imageKeysIn(damaged);
  const hasImageOfText = first !== undefined && !isWholePage(first) && keys.has(first);
  const isRestOfIt = !damaged.application && hasNoMore && (isSamePosition || hasImageOfText);
  return (startsWithNoise && isSamePosition) || isRestOfIt ? LIKENESS.position : LIKENESS.none;
}

/** `readings` are in an order that does not depend on how they came, and each record's are in that order too. */
export function byRecord(readings: Reading[]): Reading[][] {
  if (readings.length === 1) return [readings];
  const records = [...groupBy(readings.filter(isSound), shapeOf).values()].flatMap(soundRecords);
  const damaged = readings.filter((reading) => !isSound(reading));
  // Those that still say what they are come first, so that the others find them.
  for (const reading of damaged.sort((a, b) => Number(!a.titles) - Number(!b.titles))) {
    const scores = records.map((record) => {
      const sound = record.filter(isSound);
      return Math.max(...(sound.length > 0 ? sound : record).map((other) => likeness(reading, other)));
    });
    const best = Math.max(LIKENESS.none, ...scores);
    if (best === LIKENESS.none) records.push([reading]);
    else records[scores.indexOf(best)]?.push(reading);
  }
  return records;
}
