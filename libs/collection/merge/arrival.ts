// Turns a result into media and readings.

import { hash } from 'node:crypto';
import { addCounts, warningsIn } from '../../model/diagnostics/log.ts';
import { groupBy } from '../../model/group.ts';
import type { DocumentRecord, InputSummary, Manifest, ResultFile } from '../../model/result/format.ts';
import { type CollectedFile, type HistoryRecord, isCollection, type Medium, type Reading } from '../format.ts';
import { isSound, mapFiles, nameOf, readingIn } from './entries.ts';
import { GapFinder } from './gaps.ts';
import { setsAmong } from './sets.ts';
import { weeklyOffice } from './weeks.ts';

/** A result, or another collection, that is to be added. */
export interface Arrival {
  manifest: Manifest;
  /** The lines of its index; for a collection, those of its history. */
  records(): AsyncIterable<DocumentRecord[]>;
  /** Where the keeper finds one of its files. */
  at(path: string): string;
  /** All its inputs are the files of one disc, which has this name. */
  disc?: string;
  /** It takes the place of earlier conversions of the same media. */
  replaces?: boolean;
}

/** What identifies a disc's folder, whatever its files are called. */
export const folderChecksum = (checksums: string[]): string => hash('sha256', checksums.toSorted().join('\n'));

/** A file that was not read as a tape, a disc image or an archive, but together with others of its folder. */
export const isLoose = ({ name, detected }: InputSummary): boolean =>
  name.includes('/') && !detected.container && !detected.wrapper;

export function asOne(name: string, files: InputSummary[]): InputSummary {
  const bytes = { total: 0, converted: 0, framing: 0, rejected: 0 };
  for (const file of files) addCounts(bytes, file.bytes);
  const { detected } = files.find((file) => file.detected.format) ?? (files[0] as InputSummary);
  return {
    name,
    size: files.reduce((sum, { size }) => sum + size, 0),
    sha256: folderChecksum(files.map(({ sha256 }) => sha256)),
    detected: { ...detected, wrapper: 'folder' },
    labels: null,
    bytes,
  };
}

function mediumOf(summary: InputSummary, names: Set<string>, { manifest, at }: Arrival): Medium {
  const isOwn = ({ input }: { input: string }): boolean => names.has(input);
  const kept = (folder: 'rejected' | 'extras'): Medium['rejected'] =>
    manifest[folder].filter(isOwn).map((file) => ({
      ...file,
      path: `${folder}/${summary.sha256.slice(0, 16)}/${nameOf(file)}`,
      at: at(file.path),
    }));
  const diagnostics = manifest.diagnostics.filter(isOwn);
  const diagnosticCounts: Medium['diagnosticCounts'] = {};
  for (const { code } of diagnostics) addCounts(diagnosticCounts, { [code]: 1 });
  return {
    ...summary,
    label: summary.labels?.volume ?? summary.members?.find(({ labels }) => labels?.volume)?.labels?.volume ?? null,
    options: manifest.options,
    counts: { documents: 0, images: 0, damaged: 0, warnings: 0 },
    diagnosticCounts,
    diagnostics,
    rejected: kept('rejected'),
    extras: kept('extras'),
    gaps: [],
    weeks: {},
    wanting: { documents: 0, gaps: 0 },
    action: 'none',
  };
}

/** The media of an arrival, and then its readings, which fill in what the media's entries lack. */
export class Intake {
  readonly media: Medium[] = [];
  readonly arrival: Arrival;
  readonly #byInput = new Map<string, Medium>();

  constructor(arrival: Arrival) {
    this.arrival = arrival;
    const { manifest, disc, at } = arrival;
    if (isCollection(manifest)) {
      const moved = (files: Medium['rejected']): Medium['rejected'] =>
        files.map((file) => ({ ...file, at: at(file.path) }));
      this.media = manifest.inputs.map((each) => ({
        ...each,
        rejected: moved(each.rejected),
        extras: moved(each.extras),
      }));
      return;
    }
    const holderOf = (input: InputSummary): string | InputSummary =>
      disc ?? (isLoose(input) ? (input.name.split('/')[0] as string) : input);
    for (const [holder, inputs] of groupBy(manifest.inputs, holderOf)) {
      const names = new Set(inputs.map(({ name }) => name));
      const medium = mediumOf(typeof holder === 'string' ? asOne(holder, inputs) : holder, names, arrival);
      this.media.push(medium);
      for (const name of names) if (!this.#byInput.has(name)) this.#byInput.set(name, medium);
    }
    for (const set of setsAmong(this.media).filter(({ length }) => length > 1)) {
      for (const volume of set) volume.set = set.map(({ sha256 }) => sha256).sort();
    }
  }

  /** Those on the media that are `taken`. */
  async *readings(taken: Set<Medium>): AsyncGenerator<Reading[]> {
    const { manifest, records, at } = this.arrival;
    if (isCollection(manifest)) {
      const checksums = new Set([...taken].map(({ sha256 }) => sha256));
      const moved = (file: CollectedFile): CollectedFile => ({ ...file, at: at(file.path) });
      for await (const batch of records() as AsyncIterable<HistoryRecord[]>) {
        yield batch
          .filter(({ medium }) => checksums.has(medium))
          .map((line) => ({ ...readingIn(line), ...mapFiles(line, moved) }));
      }
      return;
    }

    const finders = new Map([...taken].map((medium) => [medium, new GapFinder(medium, manifest)]));
    for await (const batch of records()) {
      yield batch.flatMap((record) => {
        const medium = this.#byInput.get(record.source.input) ?? (this.media[0] as Medium);
        if (!taken.has(medium)) return [];
        finders.get(medium)?.add(record);
        count(record, medium);
        return [this.#reading(record, medium)];
      });
    }
    for (const [medium, finder] of finders) {
      medium.gaps = finder.finish();
      // A medium that gave nothing, or lost bytes that no listed diagnostic tells of, is not to be trusted either.
      const isSilent = medium.gaps.length === 0 && medium.counts.damaged === 0;
      const gaveNothing = medium.counts.documents === 0 && medium.bytes.converted === 0;
      if (isSilent && (gaveNothing || (medium.rejected.length > 0 && medium.diagnostics.length === 0))) {
        medium.gaps = [{ code: 'unrecognised-data', from: 0, to: null, landmarks: [] }];
      }
      if (this.media.length === 1) medium.diagnosticCounts = manifest.diagnosticCounts;
      medium.counts.warnings = warningsIn(medium.diagnosticCounts);
      for (const days of Object.values(medium.weeks)) days.sort();
    }
  }

  #reading(record: DocumentRecord, medium: Medium): Reading {
    const located = (file: ResultFile): CollectedFile => ({
      ...file,
      medium: medium.sha256,
      input: medium.name,
      at: this.arrival.at(file.path),
    });
    const faults = record.diagnostics.filter(({ severity }) => severity === 'error');
    const faulty = new Set(faults.map(({ input = '' }) => (this.#byInput.get(input) ?? medium).sha256));
    const reading: Reading = { ...record, ...mapFiles(record, located), medium: medium.sha256 };
    if ([...faulty].some((sha256) => sha256 !== medium.sha256)) reading.damagedOn = [...faulty].sort();
    return reading;
  }
}

function count(record: DocumentRecord, { counts, diagnosticCounts, weeks }: Medium): void {
  counts.documents++;
  counts.images += record.files.filter(({ path }) => path.endsWith('.tif')).length;
  if (!isSound(record)) counts.damaged++;
  for (const { code } of record.diagnostics) addCounts(diagnosticCounts, { [code]: 1 });
  const office = isSound(record) && weeklyOffice(record);
  if (!office || !record.recordDate) return;
  weeks[office] ??= [];
  if (!weeks[office].includes(record.recordDate)) weeks[office].push(record.recordDate);
}
