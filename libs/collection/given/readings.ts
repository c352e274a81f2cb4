// Reads the index of a result: once to complete what is known of its media, and again to merge it.
import { addCounts, warningsIn } from '../../model/diagnostics/log.ts';
import { isTiffPath } from '../../model/result/file.ts';
import type { DocumentRecord, ResultFile } from '../../model/result/format.ts';
import { isSound, mapFiles, readingIn } from '../entries.ts';
import { type CollectedFile, type HistoryRecord, isCollection, type Medium, type Reading } from '../format.ts';
import { readIfThere, type StorageReader } from '../storage.ts';
import type { Contents } from './contents.ts';
import { completeEntries } from './first-release.ts';
import { GapFinder } from './gaps.ts';
import { holdsOnlyImages, noteAwaited, noteUnclaimedImages } from './images.ts';
import { readsAsNote } from './other-files.ts';
import { connected, volumeSets } from './sets.ts';
import { weeklyOffice } from './weeks.ts';

function count(entry: DocumentRecord, medium: Medium): void {
  const { counts, diagnosticCounts, weeks } = medium;
  counts.documents++;
  counts.images += entry.files.filter(({ path }) => isTiffPath(path)).length;
  if (!isSound(entry)) counts.damaged++;
  for (const { code } of entry.diagnostics) addCounts(diagnosticCounts, { [code]: 1 });
  noteAwaited(medium, entry);
  const office = isSound(entry) && weeklyOffice(entry);
  if (!office || !entry.recordDate) return;
  weeks[office] ??= [];
  if (!weeks[office].includes(entry.recordDate)) weeks[office].push(entry.recordDate);
}

/** The media whose bytes went into each other's documents. */
function noteSets(media: Medium[]): void {
  const images = media.filter(holdsOnlyImages);
  const texts = media.filter(({ counts, labels }) => counts.images > 0 && !labels);
  const sets = connected([...volumeSets(media), ...(images.length > 0 ? [[...images, ...texts]] : [])]);
  for (const set of sets) {
    const checksums = [...new Set(set.map(({ sha256 }) => sha256))].sort();
    if (checksums.length > 1) for (const medium of set) medium.set = checksums;
  }
}

const mediumOf = (contents: Contents, { source }: DocumentRecord): Medium =>
  contents.mediumAt(source) ?? (contents.media[0] as Medium);

/** Fills in the counts, gaps, weeks and sets of the media, and tells notes from other files. */
export async function survey(contents: Contents, storage: StorageReader): Promise<void> {
  const { media, arrival } = contents;
  const { manifest } = arrival;
  if (isCollection(manifest)) return;
  const finders = new Map(media.map((medium) => [medium, new GapFinder(medium, manifest)]));
  for (const { diagnostics, diagnosticCounts } of media) {
    for (const { code } of diagnostics) addCounts(diagnosticCounts, { [code]: 1 });
  }
  for await (const entries of arrival.entries()) {
    for (const entry of entries) {
      const medium = mediumOf(contents, entry);
      finders.get(medium)?.add(entry);
      count(entry, medium);
    }
  }
  for (const [medium, finder] of finders) {
    medium.gaps = finder.finish();
    noteUnclaimedImages(medium);
    // The manifest counts more diagnostics than it lists, but not by medium.
    if (media.length === 1 && contents.otherFiles.length === 0) medium.diagnosticCounts = manifest.diagnosticCounts;
    medium.counts.warnings = warningsIn(medium.diagnosticCounts);
    for (const days of Object.values(medium.weeks)) days.sort();
  }
  noteSets(media);
  for (const file of contents.possibleNotes) {
    const data = file.extras[0]?.at && (await readIfThere(storage, file.extras[0].at));
    file.mayHoldDocuments = !data || !readsAsNote(data);
  }
}

/** The readings of those media for which `isTaken` is true. Each of their files has an `at`. */
export async function* readingsOf(
  contents: Contents,
  storage: StorageReader,
  isTaken: (medium: Medium) => boolean,
): AsyncGenerator<Reading[]> {
  const { manifest, entries, at } = contents.arrival;
  const taken = contents.media.filter(isTaken);
  if (taken.length === 0) return;
  if (isCollection(manifest)) {
    const checksums = new Set(taken.map(({ sha256 }) => sha256));
    const located = (file: CollectedFile): CollectedFile => ({ ...file, at: at(file.path) });
    for await (const batch of entries() as AsyncIterable<HistoryRecord[]>) {
      yield batch
        .filter(({ medium }) => checksums.has(medium))
        .map((entry) => ({ ...readingIn(entry), ...mapFiles(entry, located) }));
    }
    return;
  }
  for await (const batch of entries()) {
    await completeEntries(batch, contents.arrival, storage);
    yield batch.flatMap((entry) => {
      const medium = mediumOf(contents, entry);
      return isTaken(medium) ? [readingOf(entry, medium, contents)] : [];
    });
  }
}

function readingOf(entry: DocumentRecord, medium: Medium, contents: Contents): Reading {
  const { sha256, name } = medium;
  const located = (file: ResultFile): CollectedFile => ({
    ...file,
    medium: sha256,
    input: name,
    at: contents.arrival.at(file.path),
  });
  const reading: Reading = { ...entry, ...mapFiles(entry, located), medium: sha256 };
  const damagedOn = new Set(
    entry.diagnostics
      .filter(({ severity }) => severity === 'error')
      .map(
        ({ input, member }) => (input || member) && contents.mediumAt({ input: input ?? entry.source.input, member }),
      )
      .map((other) => (other || medium).sha256),
  );
  if ([...damagedOn].some((other) => other !== sha256)) reading.damagedOn = [...damagedOn].sort();
  return reading;
}
