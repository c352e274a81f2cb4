// Whether, by their labels, one tape can be a later volume of the data set that another tape ends with.
import type { DataSet } from './place.ts';
import type { Labels } from './result/format.ts';

/** The labels at the start of a tape. Only its first data set is looked at. */
export type TapeLabels = Pick<Labels, 'volume' | 'dataSets'>;

export interface Continuation {
  /** 1 if it is the very next volume. */
  distance: number;
  /** The labels name the same set and the same day. Otherwise they only fail to rule it out. */
  isCertain: boolean;
}

const DAY_MS = 86_400_000;

export const volumeNumber = (dataSet: DataSet | null | undefined): number => dataSet?.volumeSequence || 1;

/** A labelled data set may go on unless an end-of-file label closes it. */
export const mayContinue = (dataSet: DataSet | null | undefined): dataSet is DataSet & { name: string } =>
  Boolean(dataSet?.name) && dataSet?.trailer !== 'EOF';

const differ = <Value>(a: Value | null, b: Value | null): boolean => a !== null && b !== null && a !== b;

/** Which item of their labels shows that two data sets of one name are of different sets, if any does. */
export function labelConflict(earlier: DataSet, later: DataSet, laterVolume: string | null): string | null {
  // Every volume should carry the serial of the first, but some systems write each volume's own.
  if (differ(earlier.serial, later.serial) && differ(later.serial, laterVolume)) return 'set serial';
  // Writing a set may go on past midnight.
  const days =
    earlier.created && later.created ? (Date.parse(later.created) - Date.parse(earlier.created)) / DAY_MS : 0;
  if (days !== 0 && days !== 1) return 'creation date';
  // Some systems number the data sets afresh on each volume.
  if (differ(earlier.sequence, later.sequence) && later.sequence !== 1) return 'data set sequence number';
  const layout = ['recordFormat', 'recordLength', 'blockSize'] as const;
  return layout.some((item) => differ(earlier[item], later[item])) ? 'record format' : null;
}

/** How the tape `later` continues the data set `earlier`, or null if it cannot. Conversions and collections both use it. */
export function continuation(earlier: DataSet | null | undefined, later: TapeLabels): Continuation | null {
  const [next] = later.dataSets;
  if (!mayContinue(earlier) || next?.name !== earlier.name) return null;
  const distance = volumeNumber(next) - volumeNumber(earlier);
  if (distance < 1 || labelConflict(earlier, next, later.volume)) return null;
  const isCertain = next.serial !== null && next.serial === earlier.serial && next.created === earlier.created;
  return { distance, isCertain };
}
