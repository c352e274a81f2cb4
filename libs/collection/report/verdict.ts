import type { Report, Verdict } from './contents.ts';

export const grouped = (count: number): string => count.toLocaleString('en');

/** Nothing for none. `rest` is what follows the count: for one, and for more. */
function some(count: number | undefined, one: string, more: string): string[] {
  return count ? [`${grouped(count)} ${count === 1 ? one : more}.`] : [];
}

export function verdictOn(report: Omit<Report, 'verdict'>): Verdict {
  const { media, damaged, undelivered, differing, missingWeeks, against, verification, counts } = report;
  const toRead = media.filter(({ action }) => action !== 'none').length;
  const found = against?.counts;
  const stored = verification?.counts;
  const open = [
    ...(counts.documents === 0 ? ['There are no documents.'] : []),
    ...(verification?.unfinished ? ['A run of collect has not finished.'] : []),
    ...some(toRead, 'medium is to be read again', 'media are to be read again'),
    ...some(damaged.total, 'document is still damaged', 'documents are still damaged'),
    ...some(
      found?.missing,
      'publication that the office lists is missing',
      'publications that the office lists are missing',
    ),
    ...some(found?.incomplete, 'publication is held only in part', 'publications are held only in part'),
    ...(against?.shortfalls ?? []),
    ...some(stored?.changed, 'stored file has been changed', 'stored files have been changed'),
    ...some(stored?.missing, 'stored file is gone', 'stored files are gone'),
  ];
  const weeks = missingWeeks.reduce((sum, { count }) => sum + count, 0);
  const reservations = [
    ...some(weeks, 'week of a weekly series is on no medium', 'weeks of a weekly series are on no medium'),
    ...some(
      undelivered.total,
      'document was marked as missing by its sender',
      'documents were marked as missing by their sender',
    ),
    ...some(
      counts.lackingImages,
      'document refers to images that never came',
      'documents refer to images that never came',
    ),
    ...some(
      differing.total,
      'publication differs between sound readings',
      'publications differ between sound readings',
    ),
    ...some(found?.extra, 'publication is not on the office’s list', 'publications are not on the office’s list'),
    ...some(
      found?.differentlyDated,
      'publication is dated otherwise by the office',
      'publications are dated otherwise by the office',
    ),
    ...some(
      found?.summaries,
      'listed publication is held as bibliographic data only',
      'listed publications are held as bibliographic data only',
    ),
    ...(found?.listed === 0 ? ['The office’s file lists nothing for this period.'] : []),
    ...some(stored?.unlisted, 'stored file is on no list', 'stored files are on no list'),
  ];
  return { ready: open.length === 0, open, reservations };
}
