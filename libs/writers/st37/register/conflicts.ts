import type { Entry } from '../entry.ts';
import { pack } from './packed.ts';
import type { Statement } from './statement.ts';

/** Where one authority file lists a publication twice, and merging the two replaces something of the earlier. */
export function* conflictsIn(ofNumber: Statement[]): Generator<[earlier: Entry, later: Entry]> {
  const seen = new Map<string, Entry>();
  for (const statement of ofNumber) {
    if (!('entry' in statement)) continue;
    const { entry, stage } = statement;
    const key = `${stage} ${entry.kind} ${entry.date}`;
    const twin = seen.get(key);
    if (twin && replaces(entry, twin)) yield [twin, entry];
    seen.set(key, entry);
  }
}

/** Merging keeps what only the earlier entry has, except for its exception code. */
function replaces(later: Entry, earlier: Entry): boolean {
  const overwritten: Entry = {
    ...earlier,
    exception: earlier.exception && later.exception,
    application: earlier.application && (later.application ?? earlier.application),
    priorities: earlier.priorities && (later.priorities ?? earlier.priorities),
    searchable: earlier.searchable && (later.searchable ?? earlier.searchable),
  };
  return pack(overwritten) !== pack(earlier);
}
