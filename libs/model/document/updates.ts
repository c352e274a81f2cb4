// What one of the EPO's updates does to publications, read from its marks of change and correction. Section numbers
// are those of the EBD specification.
import { isoDate } from './date.ts';
import type { Facts } from './facts.ts';
import type { Identity } from './identity.ts';

/** An update's bibliography, whether it is SGML or ST.36. */
export interface Update extends Identity {
  /** N new, R replacement, D deletion, C correction, or empty. */
  status: string;
  /** The B tags that are marked as changed, each with N, R or D. */
  changes: { tag: string; status: string }[];
  deletesSections?: Facts['deletesSections'];
  /** The text of a B tag, or of one part of it. */
  valueIn(tag: string, part?: 'date' | 'bnum'): string;
}

/** The tag that dates each of the EPO's kinds (7.10, 7.14.6). */
const DATED_BY = new Map([
  ['A1', 'B430'],
  ['A2', 'B430'],
  ['A3', 'B880'],
  ['B1', 'B450'],
  ['B2', 'B477'],
  ...['A8', 'A9', 'B8', 'B9'].map((kind): [string, string] => [kind, 'B480']),
]);

export function datingTag({ office, kind }: Identity): string {
  if (office === 'WO') return 'B871';
  return DATED_BY.get(kind) ?? (kind === 'A' ? 'B430' : kind === 'B' ? 'B450' : '');
}

const tagsMarked = ({ changes }: Update, ...statuses: string[]): string[] =>
  changes.filter(({ status }) => statuses.includes(status)).map(({ tag }) => tag);

/** Whether it deletes a priority. One that then lists none has deleted the last. */
export const deletesPriority = (update: Update): boolean => tagsMarked(update, 'D').some((tag) => tag.startsWith('B3'));

export function addUpdates(facts: Facts, update: Update): void {
  const { office, kind, status } = update;
  const code = (tag: string): string => update.valueIn(tag).toUpperCase();
  if (status) facts.recordStatus = status;

  // 6.2.10–15: a publication is deleted by deleting its number, or the tag that dates its kind.
  const deleted = tagsMarked(update, 'D');
  const isEuroPct = code('B003EP') === '*';
  const isDeleted = status === 'D' || deleted.includes('B110') || deleted.includes(datingTag(update));
  if (isDeleted) facts.exception = 'D';
  else if (isEuroPct && kind[0] === 'A') facts.exception = 'E';
  if (update.deletesSections?.length) facts.deletesSections = update.deletesSections;
  if (status !== 'C' && update.changes.length === 0) return;

  // 7.14.6: a PCT application has no A3 of the EPO's. Its B880 dates the international search report.
  const changed = tagsMarked(update, 'N', 'R');
  if (office === 'EP' && kind === 'A2' && !isEuroPct && update.valueIn('B880', 'bnum') !== '000000') {
    const date = changed.includes('B880') && isoDate(update.valueIn('B880', 'date'));
    if (date) facts.searchReportDate = date;
    else if (deleted.includes('B880')) facts.deletesKind = 'A3';
  }

  // 7.7.7: a correction may be cancelled, or give the corrected publication another kind.
  if (status === 'C' && code('B151') === 'DL') {
    const date = isoDate(update.valueIn('B152', 'date'));
    if (date) facts.cancels = date;
    else facts.exception = 'D';
    return;
  }
  if (status === 'C' && code('B151') === 'YF' && code('B132EP')) facts.replacesFileOf = code('B132EP');
  // 7.1: the update itself keeps the old kind where B130 is replaced. A change from a B to an A renames nothing: the
  // grant is taken back.
  const isRenamed = changed.includes('B130') && !isDeleted;
  const [from, to] = status === 'C' ? [code('B132EP'), code('B133EP')] : [kind, isRenamed ? code('B130') : ''];
  if (to && from !== to && from[0] === to[0]) facts.kindChange = { from, to };
}
