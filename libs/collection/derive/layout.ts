// Gives every file of a publication its path, and every reading its history entry.
import type { DocumentRecord } from '../../model/result/format.ts';
import { isSound, mapFiles, nameOf } from '../entries.ts';
import type { CollectedFile, CollectedRecord, Difference, HistoryRecord, Outcome, Reading } from '../format.ts';
import { idOf } from '../names.ts';
import { type Delivered, type NamedFile, recordDateOf } from './delivered.ts';
import type { DerivedPublication } from './publication.ts';
import { contentOf } from './readings/group.ts';

/** In both, a file's `at` says where its bytes are now. */
interface Entries {
  current: CollectedRecord;
  history: HistoryRecord[];
}

/** Equal files of one name are stored once, at the first path that they are given. */
class Paths {
  readonly #known = new Map<string, { path: string; at: string }>();

  place(file: CollectedFile, folder: string, name = nameOf(file)): CollectedFile {
    const key = `${name} ${file.sha256}`;
    const location = this.#known.get(key) ?? { path: `${folder}/${name}`, at: file.at ?? file.path };
    this.#known.set(key, location);
    return { ...file, ...location };
  }
}

/** `keep` stores a new file, and says where. */
export async function layOut(
  publication: DerivedPublication,
  keep: (data: Uint8Array) => Promise<string>,
): Promise<Entries> {
  const { record, withoutFiles, differences, conflicts, corrected } = publication;
  const { id } = record;
  const paths = new Paths();
  const files: CollectedFile[] = [];
  for (const { name, file, data } of publication.files) {
    files.push(paths.place(data ? { ...file, at: await keep(data) } : file, `documents/${id}`, name));
  }
  const inUse = new Set([...publication.files, ...withoutFiles.map(({ xml }) => xml)].flatMap(({ from }) => from));
  const history = historyOf(publication, inUse, paths);

  // By now every file below has its path, with the publication or with the reading that it belongs to.
  const placed = (file: CollectedFile): CollectedFile => paths.place(file, `history/${id}`);
  const variantsOf = (variants: NamedFile[]): Difference['variants'] =>
    variants.map(({ name, file, from }) => ({
      path: (from.length > 0 ? placed(file) : paths.place(file, `history/${id}`, name)).path,
      sha256: file.sha256,
      media: from.map(({ medium }) => medium),
    }));
  // These two describe a reading, and not a publication.
  const { medium: _medium, damagedOn: _damagedOn, ...ofPublication }: DocumentRecord & Partial<Reading> = record;
  const current: CollectedRecord = {
    ...ofPublication,
    ...mapFiles({ files: [], rejected: record.rejected, partial: record.partial }, placed),
    files,
    media: [...new Set([...inUse].map(({ medium }) => medium))].sort(),
  };
  if (differences.length > 0) current.differences = differences.map(variantsOf);
  if (conflicts.length > 0)
    current.conflicts = conflicts.map((each) => ({ ...each, variants: variantsOf(each.variants) }));
  if (corrected.length > 0) current.corrected = corrected;
  return { current, history };
}

function historyOf(
  { record: { id }, delivered, unresolved }: DerivedPublication,
  inUse: Set<Reading>,
  paths: Paths,
): HistoryRecord[] {
  const folders = new Map<string, number>();
  return delivered.flatMap((record) =>
    record.readings.map((reading): HistoryRecord => {
      const name = `${recordDateOf(reading) || 'undated'}_${reading.medium.slice(0, 8)}`;
      const count = (folders.get(name) ?? 0) + 1;
      folders.set(name, count);
      const folder = `history/${id}/${name}${count > 1 ? `_${count}` : ''}`;
      return {
        ...reading,
        id,
        ...mapFiles(reading, (file, list) => paths.place(file, folder + list)),
        outcome: outcomeOf(reading, record, inUse),
        wanting: unresolved.includes(record) || undefined,
      };
    }),
  );
}

function outcomeOf(reading: Reading, { readings }: Delivered, inUse: Set<Reading>): Outcome {
  if (inUse.has(reading)) return 'current';
  const used = readings.filter((other) => inUse.has(other));
  if (used.length === 0) return isSound(reading) || !readings.some(isSound) ? 'superseded' : 'outvoted';
  return isSound(reading) && used.some((other) => contentOf(other) === contentOf(reading)) ? 'duplicate' : 'outvoted';
}

/** A misreading belongs to no publication. */
export function setAside(reading: Reading): HistoryRecord {
  const id = idOf(reading);
  const folder = `history/${id}/misread_${reading.medium.slice(0, 8)}_${reading.source.offset}`;
  const files = mapFiles(reading, (file, list) => ({
    ...file,
    path: `${folder}${list}/${nameOf(file)}`,
    at: file.at ?? file.path,
  }));
  return { ...reading, id, ...files, outcome: 'misread' };
}
