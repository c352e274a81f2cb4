// Brings together all that is said of one file: by the folder, that it is there, and by each list, what it should be.
import { groupBy } from '../../model/group.ts';
import type { Expected } from './listings.ts';

export type ClaimSource = 'folder' | 'bag' | 'result';

export interface Claims {
  path: string;
  sources: ClaimSource[];
  expected: Expected[];
}

interface Claim {
  source: ClaimSource;
  file: Expected;
}

/** Lines sort by path. A copy to or from a Mac may change how a name's accents are encoded, so that is left aside. */
export const claimLine = (source: ClaimSource, file: Expected): string =>
  `${JSON.stringify(file.path.normalize())}\t${source}\t${JSON.stringify(file)}`;

/** `claims` have paths that differ at most in their Unicode normalisation (RFC 8493, section 6.1.1). */
function byFile(claims: Claim[]): Claims[] {
  const present = claims.flatMap(({ source, file }) => (source === 'folder' ? file.path : []));
  const pathOf = ({ file }: Claim): string => (present.length === 1 ? (present[0] as string) : file.path);
  return [...groupBy(claims, pathOf)].map(([path, own]) => ({
    path,
    sources: own.map(({ source }) => source),
    expected: own.flatMap(({ source, file }) => (source === 'folder' ? [] : file)),
  }));
}

export async function* byPath(sorted: AsyncIterable<string[]>): AsyncGenerator<Claims[]> {
  let key = '';
  let open: Claim[] = [];
  for await (const lines of sorted) {
    const batch: Claims[] = [];
    for (const line of lines) {
      const [path = '', source, file = ''] = line.split('\t');
      if (path !== key) {
        batch.push(...byFile(open));
        [key, open] = [path, []];
      }
      open.push({ source: source as ClaimSource, file: JSON.parse(file) });
    }
    yield batch;
  }
  yield byFile(open);
}
