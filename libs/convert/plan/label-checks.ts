// What the labels of a tape show to be missing from it, or before or after it.
import type { Tape } from '../../media/tape/tape.ts';
import { placeIn } from '../../model/bytes/span.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { DataSet, Place } from '../../model/place.ts';
import { continuation, volumeNumber } from '../../model/volume-set.ts';
import type { Ambiguity, Volume, VolumeLinks } from './volume-links.ts';

/** A volume that has been read, with the volumes that it was joined to. */
export interface ReadVolume {
  volume: Volume;
  tape: Tape;
  previous?: Volume;
  next?: Volume;
  /** Why there is no `next`, if more than one join was possible. */
  ambiguity?: Ambiguity;
}

const MAX_NAMED = 10;

function nameOf({ file, volume }: Volume): string {
  return `${file.origin.member ?? file.origin.input}${volume ? ` (${volume})` : ''}`;
}

function describe({ earlier, later }: Ambiguity, dataSet: DataSet): string {
  const anyOf = (volumes: Volume[]): string => {
    const names = volumes.map(nameOf).sort();
    const more = names.length > MAX_NAMED ? [`${names.length - MAX_NAMED} more`] : [];
    return [...names.slice(0, MAX_NAMED), ...more].join(' or ');
  };
  return `Data set ${dataSet.name} on ${anyOf(earlier)} could go on in ${anyOf(later)}, so they were not joined.`;
}

function checkStart({ volume, tape, previous }: ReadVolume, first: DataSet, start: Place, ledger: Ledger): void {
  if (!previous && volume.undecidedStart) {
    ledger.report('volume-ambiguous', start, describe(volume.undecidedStart, first));
    return;
  }
  if (previous && !continuation(previous.last, volume)?.isCertain) {
    const detail = `${nameOf(volume)} was taken to continue ${nameOf(previous)}, as no other tape that was given could.`;
    ledger.report('volumes-assumed', start, detail);
  }
  const [from, to] = [previous ? volumeNumber(previous.last) + 1 : 1, volumeNumber(first) - 1];
  if (from > to) return;
  const label = tape.labels.volume;
  const serial = from === 1 && first.serial && first.serial !== label ? ` (${first.serial})` : '';
  const which = from === to ? `Volume ${from}${serial}` : `Each of volumes ${from}${serial} to ${to}`;
  const detail = `${which} of data set ${first.name} is missing; it comes before ${label ?? 'this one'}.`;
  ledger.report('volume-missing', start, detail);
}

const nextIsMissing = (dataSet: DataSet, tape: Tape): string =>
  `Volume ${volumeNumber(dataSet) + 1} of data set ${dataSet.name} is missing; it comes after ${tape.labels.volume ?? 'this one'}.`;

function checkEnd(read: ReadVolume, last: DataSet, end: Place, links: VolumeLinks, ledger: Ledger): void {
  if (read.ambiguity) ledger.report('volume-ambiguous', end, describe(read.ambiguity, last));
  else if (!read.next && last.trailer === 'EOV') {
    const other = links.lookAlikeAfter(last);
    const why = other ? ` ${nameOf(other.volume)} is of another set, as its label has another ${other.conflict}.` : '';
    ledger.report('volume-missing', end, nextIsMissing(last, read.tape) + why);
  }
}

function checkTrailer(dataSet: DataSet, tape: Tape, end: Place, ledger: Ledger): void {
  const { name, trailer, blocks, repeatedBlocks, statedBlocks } = dataSet;
  if (name && !trailer) ledger.report('trailer-missing', end, `Data set ${name} has no trailer label.`);
  // A plain file without block descriptors has no blocks to count.
  if (!statedBlocks || (tape.container === 'file' && blocks === 0)) return;
  const read = blocks - repeatedBlocks;
  if (read === statedBlocks || blocks === statedBlocks) return;
  const detail = `The trailer of data set ${name} counts ${statedBlocks} blocks; ${read} were read.`;
  ledger.report(read < statedBlocks ? 'blocks-missing' : 'blocks-extra', end, detail);
}

export function checkLabels(read: ReadVolume, links: VolumeLinks, ledger: Ledger): void {
  const { tape } = read;
  const { origin } = read.volume.file;
  const { dataSets } = tape.labels;
  if (!dataSets[0] || !tape.dataSet) return;
  const end = placeIn(origin, ledger.accountOf(origin).bytes.total);
  checkStart(read, dataSets[0], placeIn(origin, 0), ledger);
  checkEnd(read, tape.dataSet, end, links, ledger);
  for (const [index, dataSet] of dataSets.entries()) {
    // Several volumes may have been copied into one file, one after the other.
    const following = dataSets[index + 1];
    if (following && dataSet.trailer === 'EOV' && !followsDirectly(dataSet, following, tape)) {
      ledger.report('volume-missing', end, nextIsMissing(dataSet, tape));
    }
    checkTrailer(dataSet, tape, end, ledger);
  }
}

/** Whether the data of `next`, on `tape`, goes on exactly where that of `dataSet` stops. Only then may a document span both. */
export function followsDirectly(dataSet: DataSet | undefined, next: DataSet | undefined, tape: Tape): boolean {
  if (dataSet?.trailer !== 'EOV' || !next) return false;
  return continuation(dataSet, { volume: tape.labels.volume, dataSets: [next] })?.distance === 1;
}
