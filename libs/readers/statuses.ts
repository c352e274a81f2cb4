// Combines the statuses and items that a document's components state.
import type { Carrier, Items, Stated, StatedFields, StatedItems } from '../model/document/stated.ts';
import { UNSTATED } from '../model/document/stated.ts';

const CARRIERS: readonly Carrier[] = ['prefix', 'index', 'tag999', 'delivery'];

/**
 * What the components state of the whole document. The first N or R gives its status, so it is deleted only if no
 * component says otherwise. Each date comes from the first component that has it.
 */
export function statedByAll(all: Stated[]): Stated {
  const first =
    all.find(({ status }) => status === 'N' || status === 'R') ??
    all.find(({ status }) => status) ??
    all[0] ??
    UNSTATED;
  if (all.length < 2) return first;
  const any = (name: 'publicationDate' | 'date' | 'amendmentDate'): string | null =>
    all.find((stated) => stated[name])?.[name] ?? null;
  return { ...first, publicationDate: any('publicationDate'), date: any('date'), amendmentDate: any('amendmentDate') };
}

/**
 * A component's own mark: R replacement, D deleted, M missing, or empty. A document status that differs from the
 * others' applies to that component alone.
 */
export function markOf({ status, componentStatus }: Stated, document: Stated): string {
  const mark = /^[RDM]$/.test(componentStatus) ? componentStatus : status === document.status ? '' : status;
  return /^[RM]$/.test(mark) || (mark === 'D' && document.status !== 'D') ? mark : '';
}

/** The items of a component's records as one, less those in `shared`. */
function merged(records: Items[], shared: Items): Record<string, string | string[]> {
  const items: Record<string, string | string[]> = {};
  for (const record of records) {
    for (const name in record) {
      if (name in shared || name in items) continue;
      const value = record[name] as string;
      items[name] = records.every((other) => other[name] === value) ? value : records.map((other) => other[name] ?? '');
    }
  }
  return items;
}

/** Every item that is stated. Items that all components share are listed once. */
export function itemsOf(all: Stated[]): StatedFields['stated'] {
  if (all.every((one) => one === UNSTATED)) return undefined;
  const stated: NonNullable<StatedFields['stated']> = {};
  const components = all.map((): StatedItems => ({}));
  for (const carrier of CARRIERS) {
    if (!all.some(({ items }) => items[carrier])) continue;
    const lists = all.map(({ items }) => items[carrier] ?? []);
    const records = lists.flat();
    const [first] = records;
    if (!first) continue;
    if (all.length === 1) {
      stated[carrier] = records.length === 1 ? first : merged(records, {});
      continue;
    }
    const shared: Items = {};
    if (lists.every((list) => list.length > 0)) {
      for (const name in first)
        if (records.every((other) => other[name] === first[name])) shared[name] = first[name] as string;
      stated[carrier] = shared;
    }
    for (const [at, list] of lists.entries())
      if (list.length > 0) (components[at] as StatedItems)[carrier] = merged(list, shared);
    stated.components = components;
  }
  return Object.keys(stated).length > 0 ? stated : undefined;
}
