import type { DocumentRecord } from '../../model/result/format.ts';
// Gives every file of a publication its path, and every reading its line of history.
import { madeOn } from '../../writers/st37/register/statement.ts';
import type { CollectedFile, CollectedRecord, HistoryRecord, Outcome, Reading } from '../format.ts';
import { isSound, mapFiles, nameOf } from '../merge/entries.ts';
import { idOf } from '../merge/names.ts';
import type { Publication } from './publications.ts';
import { contentOf } from './records.ts';
import type { Version } from './version.ts';

/** In both, a file's `at` says where its bytes are now. */
export interface Lines {
  current: CollectedRecord;
  history: HistoryRecord[];
}

/** `keep` stores a composed file, and says where. */
export async function layOut(publication: Publication, keep: (data: Uint8Array) => Promise<string>): Promise<Lines> {
  const { record, parts, versions, wanting, differences } = publication;
  const { id } = record;
  const placed = new Map<string, { path: string; at: string }>();
  const place = (file: CollectedFile, folder: string, name = nameOf(file)): CollectedFile => {
    const key = `${name} ${file.sha256}`;
    const where = placed.get(key) ?? { path: `${folder}/${name}`, at: file.at ?? file.path };
    placed.set(key, where);
    return { ...file, ...where };
  };

  const files: CollectedFile[] = [];
  for (const { name, file, data } of parts) {
    files.push(place(data ? { ...file, at: await keep(data) } : file, `documents/${id}`, name));
  }

  const inUse = new Set(parts.flatMap(({ from }) => from));
  const outcomeOf = (reading: Reading, { readings }: Version): Outcome => {
    if (inUse.has(reading)) return 'current';
    const used = readings.filter((other) => inUse.has(other));
    if (used.length === 0) return isSound(reading) || !readings.some(isSound) ? 'superseded' : 'outvoted';
    return isSound(reading) && used.some((other) => contentOf(other) === contentOf(reading)) ? 'duplicate' : 'outvoted';
  };
  const folders = new Map<string, number>();
  const history = versions.flatMap((version) =>
    version.readings.map((reading): HistoryRecord => {
      const name = `${madeOn(reading) || 'undated'}_${reading.medium.slice(0, 8)}`;
      const count = (folders.get(name) ?? 0) + 1;
      folders.set(name, count);
      const folder = `history/${id}/${name}${count > 1 ? `_${count}` : ''}`;
      return {
        ...reading,
        id,
        ...mapFiles(reading, (file, list) => place(file, folder + list)),
        outcome: outcomeOf(reading, version),
        wanting: wanting.includes(version) || undefined,
      };
    }),
  );

  // These two describe a reading, and not a publication.
  const { medium: _medium, damagedOn: _damagedOn, ...ofPublication }: DocumentRecord & Partial<Reading> = record;
  const current: CollectedRecord = {
    ...ofPublication,
    // What is left of its damage has its place by now, with the reading that it belongs to.
    ...mapFiles({ files: [], rejected: record.rejected, partial: record.partial }, (file) =>
      place(file, `history/${id}`),
    ),
    files,
    media: [...new Set([...inUse].map(({ medium }) => medium))].sort(),
  };
  if (differences.length > 0) {
    current.differences = differences.map((forms) =>
      forms.map(({ file, from }) => ({
        path: place(file, `history/${id}`).path,
        sha256: file.sha256,
        media: from.map(({ medium }) => medium),
      })),
    );
  }
  return { current, history };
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
