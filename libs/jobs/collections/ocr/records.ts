// A collection's OCR run in the store. The API writes only the request, and the run's own task only the status.
import { NOTHING_READ, type OcrTotals } from '../../../collection/ocr/totals.ts';
import { lastStep } from '../../layout.ts';
import { COLLECTION } from '../../membership/layout.ts';
import type { OcrPart } from '../../queue.ts';
import { readRecord } from '../../records.ts';
import { collect, type Store } from '../../store/store.ts';

export const OCR = {
  request: (collection: string): string => `${COLLECTION.ocr(collection)}request.json`,
  status: (collection: string): string => `${COLLECTION.ocr(collection)}status.json`,
  /** What the parts of the current round have found. A part's outcome is written after its words. */
  round: (collection: string): string => `${COLLECTION.ocr(collection)}round/`,
  words: (collection: string, part: string): string => `${OCR.round(collection)}words/${part}`,
  outcomes: (collection: string): string => `${OCR.round(collection)}outcomes/`,
};

export interface OcrRequest {
  /** A new request takes the place of the one before it. */
  run: string;
  owner: string;
  name: string;
  languages: string;
  startedAt: string;
  cancelledAt?: string;
}

export interface OcrError {
  code: string;
  message: string;
}

export type PartOutcome = OcrTotals | { error: OcrError };

export interface OcrStatus {
  run: string;
  /** Null until they have been counted. */
  totalPages: number | null;
  /** Of the rounds that have been merged. */
  totals: OcrTotals;
  /** The key of the last number of those rounds. */
  after: string;
  /** The parts of the round that is under way. */
  parts: OcrPart[];
  error?: OcrError;
  endedAt?: string;
}

export interface StoredRun {
  request: OcrRequest;
  status: OcrStatus;
}

/** Null if OCR was never asked for, or the collection has been deleted. */
export async function readRun(store: Store, collection: string): Promise<StoredRun | null> {
  const request = await readRecord<OcrRequest>(store, OCR.request(collection));
  if (!request) return null;
  const stored = await readRecord<OcrStatus>(store, OCR.status(collection));
  const fresh = { run: request.run, totalPages: null, totals: NOTHING_READ, after: '', parts: [] };
  return { request, status: stored?.run === request.run ? stored : fresh };
}

export async function finishedParts(store: Store, collection: string, { parts }: OcrStatus): Promise<OcrPart[]> {
  if (parts.length === 0) return [];
  const finished = new Set((await collect(store.list(OCR.outcomes(collection)))).map(lastStep));
  return parts.filter(({ id }) => finished.has(id));
}
