import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../../model/bytes/chunks.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { documentId, identityOf } from '../../model/document/identity.ts';
import { HISTORY_PATH, type HistoryRecord } from '../format.ts';
import { collectionAt } from './open.ts';

/** Every reading of a publication, earliest first. `name` is an id or a number as printed, with or without its kind. */
export async function historyOf(folder: string, name: string): Promise<HistoryRecord[]> {
  if (!(await collectionAt(folder))) throw new UnreelError('unreadable-input', `There is no collection in ${folder}.`);
  const typed = name.toUpperCase().replace(/[\s,./]/g, '');
  const [, office = '', digits = '', kind = ''] = /^([A-Z]{2})([A-Z]*\d+)([A-Z]\d?)?$/.exec(typed) ?? [];
  const wanted = identityOf(office, digits, kind);
  const isWanted = (line: HistoryRecord): boolean =>
    line.id === name ||
    line.id === documentId(wanted) ||
    (line.office === office && line.number === wanted.number && line.kind.startsWith(kind));
  const found: HistoryRecord[] = [];
  for await (const lines of linesOf(createReadStream(join(folder, HISTORY_PATH)))) {
    const likely = lines.filter((line) => line.includes(wanted.number || name));
    found.push(...likely.map((line) => JSON.parse(line) as HistoryRecord).filter(isWanted));
  }
  return found;
}
