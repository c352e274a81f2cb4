import type { Identity } from '../../model/document/identity.ts';
import { groupBy } from '../../model/group.ts';
import { isExactKind } from '../../model/updates/kinds.ts';
import type { Entry, ExceptionCode } from '../../writers/st37/entry.ts';
import { type Lack, lackOf } from './lack.ts';

/** What one side says of a publication. */
interface Mention {
  date: string | null;
  exception: ExceptionCode | null;
}

/**
 * `missing`: listed, but not in the collection. `excused`: the same, but the office's exception code says that it
 * cannot be had. `damaged`: listed as sound, but the collection's copy is not. `differentlyDated`: in both, with two
 * dates. `extra`: in the collection, but not listed. `incomplete`: the collection has only part of it.
 */
export type FindingType = 'missing' | 'excused' | 'damaged' | 'incomplete' | 'differentlyDated' | 'extra';

export interface Finding extends Identity {
  type: FindingType;
  /** Null on the side that does not have it. */
  authority: Mention | null;
  collection: Mention | null;
  /** Given where it is `incomplete`. */
  lacks?: Lack;
}

/** An office's entry and the collection's for one publication. At least one is there. */
export type Pair = [listed: Entry, held: Entry | undefined] | [listed: undefined, held: Entry];

type Key = (entry: Entry) => string | undefined;

const byKindAndDate: Key = ({ kind, date }) => `${kind} ${date}`;
const byKind: Key = ({ kind }) => kind;
const byDate: Key = ({ date }) => `${date}`;
const byNothing: Key = () => '';
const kindless =
  (key: Key): Key =>
  (entry) =>
    isExactKind(entry, entry.date) ? undefined : key(entry);

/** Ways to pair entries of one number, surest first. An unknown kind (paragraph 12) stands for any. */
const PAIRINGS: [listed: Key, held: Key][] = [
  [byKindAndDate, byKindAndDate],
  [byKind, byKind],
  [kindless(byDate), byDate],
  [byDate, kindless(byDate)],
  [kindless(byNothing), byNothing],
  [byNothing, kindless(byNothing)],
];

/** Pairs up what the office lists and what the collection holds under one number. */
export function pairUp(listed: Entry[], held: Entry[]): Pair[] {
  if (listed.length === held.length && listed.every(({ kind }, at) => kind === held[at]?.kind)) {
    if (listed.length === 1 || listed.every(({ date }, at) => date === held[at]?.date)) {
      return listed.map((entry, at) => [entry, held[at]]);
    }
  }
  const partners = new Map<Entry, Entry>();
  const unpaired = new Set(held);
  for (const [listedKey, heldKey] of PAIRINGS) {
    if (unpaired.size === 0 || partners.size === listed.length) break;
    const waiting = groupBy([...unpaired].reverse(), heldKey);
    waiting.delete(undefined);
    for (const entry of listed) {
      const partner = partners.has(entry) ? undefined : waiting.get(listedKey(entry))?.pop();
      if (!partner) continue;
      partners.set(entry, partner);
      unpaired.delete(partner);
    }
  }
  return [
    ...listed.map((entry): Pair => [entry, partners.get(entry)]),
    ...[...unpaired].map((entry): Pair => [undefined, entry]),
  ];
}

/** Null where the two agree. */
export function findingOf([listed, held]: Pair): Finding | null {
  const type = typeOf(listed, held);
  if (!type) return null;
  const { office, number, kind } = listed ?? held;
  return {
    type,
    office,
    number,
    kind: kind || (held?.kind ?? ''),
    authority: mention(listed),
    collection: mention(held),
    ...(type === 'incomplete' && listed && held && { lacks: lackOf(listed, held) }),
  };
}

function typeOf(listed?: Entry, held?: Entry): FindingType | null {
  // These codes in a collection's own list say that it has no publication under that number and kind.
  const absent = !held || /[DMN]/.test(held.exception ?? '');
  if (!listed) return absent ? null : 'extra';
  if (absent) return listed.exception ? 'excused' : 'missing';
  // The office says that nothing was published under this number.
  if (listed.exception === 'N' || (listed.exception === 'W' && held.exception !== 'W')) return 'extra';
  if (held.exception === 'C' && !listed.exception) return 'damaged';
  if (/[PW]/.test(held.exception ?? '') && !listed.exception) return 'missing';
  if (lackOf(listed, held)) return 'incomplete';
  return listed.date && held.date && listed.date !== held.date ? 'differentlyDated' : null;
}

function mention(entry?: Entry): Mention | null {
  return entry ? { date: entry.date, exception: entry.exception ?? null } : null;
}
