// Helpers for the entries of a collection's two indexes.
import type { DocumentRecord } from '../model/result/format.ts';
import type { CollectedFile, CollectedRecord, GivenFile, HistoryRecord, Reading } from './format.ts';

/** All that the indexes hold of one office and number. */
export interface NumberEntries {
  current: CollectedRecord[];
  history: HistoryRecord[];
}

export const nameOf = ({ path }: { path: string }): string => path.slice(path.lastIndexOf('/') + 1);
export const isSound = ({ status }: DocumentRecord): boolean => status === 'converted';

export const allFilesOf = ({ files, rejected = [], partial = [] }: DocumentRecord): CollectedFile[] => [
  ...files,
  ...rejected,
  ...partial,
];

/** Makes a record's lists of files anew. `folder` is empty for its own files, and else names the list. */
export function mapFiles(
  { files, rejected, partial }: Pick<DocumentRecord, 'files' | 'rejected' | 'partial'>,
  map: (file: CollectedFile, folder: string) => CollectedFile,
): Pick<DocumentRecord, 'files' | 'rejected' | 'partial'> {
  return {
    files: files.map((file) => map(file, '')),
    rejected: rejected?.map((file) => map(file, '/rejected')),
    partial: partial?.map((file) => ({ ...file, ...map(file, '/partial') })),
  };
}

/** A history entry without what was derived, so that its fields are always in one order. */
export function readingIn({ outcome, wanting, accepted, lost, isLossAccepted, ...reading }: HistoryRecord): Reading {
  return reading;
}

export const keptFilesOf = ({ rejected, extras }: GivenFile): CollectedFile[] => [...rejected, ...extras];
