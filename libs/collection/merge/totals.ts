// What a collection's manifest says, gathered while its indexes are written.
import { addCounts, type CodeCounts, warningsIn } from '../../model/diagnostics/log.ts';
import { LIMITS } from '../../model/limits.ts';
import { FORMAT_VERSION, type ResultFile } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import { by } from '../../model/sort/by.ts';
import {
  COLLECTION_VERSION,
  type CollectedRecord,
  type CollectionManifest,
  type Difference,
  type HistoryRecord,
  type Medium,
} from '../format.ts';
import { isSound } from './entries.ts';
import { isMadeGood, type Sighting } from './gaps.ts';
import { missingWeeks } from './weeks.ts';

export class Totals {
  readonly #counts = { documents: 0, images: 0, damaged: 0 };
  readonly #diagnosticCounts: CodeCounts = {};
  readonly #differences: Difference[] = [];
  /** By medium. */
  readonly #wanting = new Map<string, number>();

  addPublication(record: CollectedRecord): void {
    this.#counts.documents++;
    if (!isSound(record)) this.#counts.damaged++;
    for (const { path } of record.files) if (path.endsWith('.tif')) this.#counts.images++;
    for (const { code } of record.diagnostics) addCounts(this.#diagnosticCounts, { [code]: 1 });
    for (const variants of record.differences ?? []) {
      if (this.#differences.length < LIMITS.listed) this.#differences.push({ id: record.id, variants });
    }
  }

  addReading({ wanting, medium, damagedOn = [medium] }: HistoryRecord): void {
    for (const sha256 of wanting ? damagedOn : []) this.#wanting.set(sha256, (this.#wanting.get(sha256) ?? 0) + 1);
  }

  manifest(
    media: Medium[],
    options: Options,
    indexes: ResultFile[],
    sightings: Map<string, Sighting[]>,
  ): CollectionManifest {
    const inputs = media.toSorted(
      by(
        (medium) => medium.name,
        (medium) => medium.sha256,
      ),
    );
    const diagnostics: CollectionManifest['diagnostics'] = [];
    for (const medium of inputs) {
      const open = medium.gaps.filter((gap) => !gap.harmless && !isMadeGood(gap, medium, media, sightings));
      medium.wanting = { documents: this.#wanting.get(medium.sha256) ?? 0, gaps: open.length };
      medium.action = medium.wanting.documents + open.length > 0 ? 'read again' : 'none';
      if (medium.action !== 'none') diagnostics.push(...medium.diagnostics);
    }
    const diagnosticCounts = { ...this.#diagnosticCounts };
    for (const { code } of diagnostics) addCounts(diagnosticCounts, { [code]: 1 });
    return {
      formatVersion: FORMAT_VERSION,
      options: { ...options, pdf: inputs.some((medium) => medium.options.pdf), encoding: null },
      inputs,
      counts: { ...this.#counts, warnings: warningsIn(diagnosticCounts) },
      diagnostics,
      diagnosticCounts,
      rejected: inputs.flatMap(({ rejected }) => rejected),
      extras: inputs.flatMap(({ extras }) => extras),
      authority: indexes.map(({ path }) => path).filter((path) => /^authority\/\w\w_AF_/.test(path)),
      collection: {
        version: COLLECTION_VERSION,
        indexes,
        missingWeeks: missingWeeks(inputs),
        differences: this.#differences,
      },
    };
  }
}
