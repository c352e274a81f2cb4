// Derives one number again. A stored file is compared with its checksum before it is used, so that a fault never
// passes into a new file.
import { hash } from 'node:crypto';
import { isHocrFile } from '../../model/document/ocr.ts';
import type { Correction } from '../derive/correction.ts';
import { type Derived, derive } from '../derive/derive.ts';
import { allFilesOf } from '../entries.ts';
import type { CollectedFile, Reading } from '../format.ts';
import { readIfThere, type Storage, type StorageReader } from '../storage.ts';
import { isAsListed } from './indexes.ts';

/** A stored file is changed or missing. */
export class LostFile extends Error {
  readonly file: CollectedFile;

  constructor(file: CollectedFile) {
    super(`${file.path} is changed or missing.`);
    this.file = file;
  }
}

export async function readChecked(storage: StorageReader, file: CollectedFile): Promise<Buffer> {
  const data = await readIfThere(storage, file.at ?? file.path);
  if (!data || hash('sha256', data) !== file.sha256) throw new LostFile(file);
  return data;
}

export interface NumberInput {
  /** Readings that are in the collection, and readings that have just come. */
  stored: Reading[];
  fresh: Reading[];
  corrections: Correction[];
  isMisread(reading: Reading): boolean;
  /** A fault is known or suspected, so all stored files are read. */
  isSuspect: boolean;
}

/** A file that has just come takes the place of a stored one with the same checksum, which repairs that if need be. */
function preferFreshFiles(stored: Reading[], fresh: Reading[]): void {
  if (stored.length === 0) return;
  const locations = new Map(fresh.flatMap(allFilesOf).map(({ sha256, at }) => [sha256, at]));
  for (const file of stored.flatMap(allFilesOf)) if (locations.has(file.sha256)) file.at = locations.get(file.sha256);
}

async function lostAmong(files: CollectedFile[], storage: Storage, isSuspect: boolean): Promise<Set<string>> {
  const lost = new Set<string>();
  for (const file of new Map(files.filter(({ at }) => !at).map((each) => [each.path, each])).values()) {
    if (!(isSuspect ? await isAsListed(storage, file) : storage.seemsSound(file))) lost.add(file.sha256);
  }
  return lost;
}

/** If a file that the rules must read is lost, they do without its reading until it is restored. */
export async function deriveNumber(input: NumberInput, storage: Storage): Promise<Derived> {
  const { stored, fresh } = input;
  preferFreshFiles(stored, fresh);
  const all = [...stored, ...fresh];
  const lost = await lostAmong(stored.flatMap(allFilesOf), storage, input.isSuspect);
  const unreadable = new Set<string>();
  const isUnreadable = (reading: Reading): boolean => reading.files.some(({ sha256 }) => unreadable.has(sha256));
  const isSetAside = (reading: Reading): boolean => input.isMisread(reading) || isUnreadable(reading);
  // Without its recognised words a reading is still of use, and OCR can find them again.
  const read = (file: CollectedFile): Promise<Buffer> =>
    readChecked(storage, file).catch((error) => {
      if (!(error instanceof LostFile) || !isHocrFile(file.path)) throw error;
      lost.add(file.sha256);
      return Buffer.alloc(0);
    });

  for (;;) {
    const corrections = input.corrections.filter(({ file }) => !unreadable.has(file.sha256));
    const given = { readings: all.filter((each) => !isSetAside(each)), misread: all.filter(isSetAside), corrections };
    try {
      const derived = await derive(given, { read, keep: storage.keep });
      for (const entry of lost.size > 0 ? derived.history : []) {
        const own = allFilesOf(entry).flatMap(({ sha256 }) => (lost.has(sha256) ? sha256 : []));
        if (own.length > 0) entry.lost = own;
        if (isUnreadable(entry)) entry.outcome = 'unreadable';
      }
      for (const { file, target } of input.corrections.filter((each) => !corrections.includes(each))) {
        const entry = derived.current.find(({ kind }) => kind === target.kind) ?? derived.current[0];
        const message = `A correction could not be applied, because ${file.path} is changed or missing.`;
        if (entry)
          entry.conflicts = [...(entry.conflicts ?? []), { code: 'correction-conflict', message, variants: [] }];
      }
      return derived;
    } catch (error) {
      if (!(error instanceof LostFile) || unreadable.has(error.file.sha256)) throw error;
      for (const checksums of [lost, unreadable]) checksums.add(error.file.sha256);
    }
  }
}
