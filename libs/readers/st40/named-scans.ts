// Scans that have no index and no tags, and are named after their publication: `IE50001B1.tif`, `IE50001B1_0001.tif`
// or `IE50001B1/page0001.tif`. The name must have an office, a number and a kind, which a camera's `PA120001.tif` has not.
import { readMarks } from '../../codecs/tiff/read.ts';
import type { InputFile } from '../../media/input-file.ts';
import { firstBytes } from '../../model/bytes/window.ts';
import { documentId, type Identity } from '../../model/document/identity.ts';
import { groupBy } from '../../model/group.ts';
import { LIMITS } from '../../model/limits.ts';
import { standardNumber } from '../../model/publication/number.ts';
import { isOffice } from '../../model/publication/offices.ts';
import { discPath } from './disc-index.ts';

export interface ScanName {
  identity: Identity;
  /** What the files of one copy of the publication share: their path without the count. */
  series: string;
  count: number;
  /** The count is a scanner's, which need not start at 1. */
  isRunning: boolean;
}

export interface NamedScan extends ScanName {
  file: InputFile;
  /** How many pages its TIFF holds. */
  pages: number;
}

const PUBLICATION = String.raw`([A-Z]{2})[-_ ]?((?:D|RE|PP|[HMST])?\d{3,13})[-_ ]?([A-Z]\d?)`;
const COUNT = String.raw`(?:(?:PAGE|SEITE|P|S)|(?<scanner>SCAN|IMG|IMAGE))?[-_ ]?(?<count>\d{1,8})`;
const FILE_NAME = new RegExp(`^${PUBLICATION}(?:[-_ .]${COUNT})?$`);
const FOLDER_NAME = new RegExp(String.raw`^${PUBLICATION}(?:\.(?:ZIP|TAR|TGZ|GZ|BZ2|XZ))*$`);
const PAGE_NAME = new RegExp(`^${COUNT}$`);
/** ST.33 has four digits for a page. A higher count is a date or a frame's id. */
const LAST_PAGE = 9999;

export function scanName(path: string): ScanName | undefined {
  const steps = discPath(path)
    .replace(/\.TIFF?(\.(GZ|BZ2|XZ|Z))?$/, '')
    .split('/');
  const name = steps.pop() ?? '';
  const own = FILE_NAME.exec(name);
  const page = own ?? PAGE_NAME.exec(name);
  const [, office = '', digits = '', kind = ''] = own ?? FOLDER_NAME.exec(steps.at(-1) ?? '') ?? [];
  const number = page && isOffice(office) && standardNumber({ office, number: digits, kind });
  const { count, scanner } = page?.groups ?? {};
  if (!number || Number(count) > LAST_PAGE) return undefined;
  const identity = { office, number, kind };
  const series = [...steps, documentId(identity), count ? 'pages' : name].join('/');
  return { identity, series, count: Number(count ?? 1), isRunning: scanner !== undefined };
}

export const pagesIn = async (file: InputFile): Promise<number> =>
  readMarks(await firstBytes(file.peek(), LIMITS.documentBytes)).length;

/** Each publication's files in order, with the page that each starts at, and how many are missing before it. */
export function inPageOrder(
  scans: NamedScan[],
): { identity: Identity; file: InputFile; page: number; gap: number }[][] {
  return [...groupBy(scans, ({ series }) => series).values()].map((files) => {
    const [first] = files.sort((a, b) => a.count - b.count) as [NamedScan];
    let [nextPage, nextCount] = [1, first.isRunning ? first.count : 1];
    return files.map(({ identity, file, count, pages }) => {
      // After a file of several pages, the count may go on from the last file or from the last page.
      const gap = Math.max(0, count - Math.max(nextCount, nextPage));
      const page = nextPage + gap;
      [nextPage, nextCount] = [page + Math.max(1, pages), count + 1];
      return { identity, file, page, gap };
    });
  });
}
