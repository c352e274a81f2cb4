// Which publication of a number each update is about.
import { groupBy } from '../group.ts';
import { by } from '../sort/by.ts';
import { isCorrectionKind } from './kinds.ts';
import { mentionIn } from './of-record.ts';
import { inOrder } from './order.ts';
import type { Update } from './update.ts';

/** The updates of each publication, in the order in which they take effect, and each with the kind that it ends as. */
export function byPublication(updates: Update[]): Update[][] {
  if (updates.length === 1 && !updates[0]?.kindChange) return [updates];
  const routed = followKindChanges(toCorrectedFiles(toStatedKinds(updates)));
  return [...groupBy(routed, ({ kind }) => kind).values()].flatMap((ofKind) => byDate(inOrder(ofKind)));
}

/** An update without a kind is about the publication that others know by its date (ST.37 paragraph 12). */
function toStatedKinds(updates: Update[]): Update[] {
  const exact = updates.filter(({ isKindExact, form }) => isKindExact && form !== 'mention');
  const stated = updates.filter(({ kind }) => kind);
  return updates.flatMap((update) => {
    if (update.isKindExact) return update;
    const others = (update.kind ? exact : stated).filter((other) => !isSameList(update, other));
    // Code N says that the number was never used.
    if (update.exception === 'N' && others.length > 0) return [];
    const kind = onlyKind(others.filter(({ date }) => date && date === update.date)) ?? undatedMatch(update, others);
    return kind ? { ...update, kind } : update;
  });
}

const isSameList = (a: Update, b: Update): boolean => a.action === 'list' && b.action === 'list' && a.stage === b.stage;

function onlyKind(updates: Update[]): string | undefined {
  const kinds = new Set(updates.map(({ kind }) => kind));
  return kinds.size === 1 ? updates[0]?.kind : undefined;
}

function undatedMatch(update: Update, others: Update[]): string | undefined {
  const dated = new Set(others.filter(({ date }) => date).map(({ kind }) => kind));
  const candidates = others.filter(({ kind }) => !update.date || !dated.has(kind));
  // A list's entry gives way to any document, but a document is never given a kind by guessing.
  return update.action === 'list' ? candidates.map(({ kind }) => kind).sort()[0] : onlyKind(candidates);
}

const cancellationOf = (correction: Update, updates: Update[]): Update | undefined =>
  updates.find(
    ({ isCancellation, kind, date }) => isCancellation && kind === correction.kind && date === correction.date,
  );

/** EBD 7.7.7, code YF: no reprint is made. Where the corrected publication is not there, the record stands by itself. */
function toCorrectedFiles(updates: Update[]): Update[] {
  return updates.map((update) => {
    const kind = update.replacesFileOf;
    const isThere = kind && updates.some((other) => other.kind === kind || other.kindChange?.to === kind);
    if (!isThere || cancellationOf(update, updates)) return update;
    return { ...update, kind, date: null, action: 'change', isReport: true };
  });
}

/** EBD 7.1 and 7.7.5: a publication takes its past to its new kind, and leaves the old kind deleted. */
function followKindChanges(updates: Update[]): Update[] {
  const changes = updates.flatMap((update) => {
    if (!update.kindChange) return [];
    const { from, to } = update.kindChange;
    const cancellation = cancellationOf(update, updates);
    return [{ from, to, cause: update }, ...(cancellation ? [{ from: to, to: from, cause: cancellation }] : [])];
  });
  changes.sort(
    by(
      ({ cause }) => cause.stage,
      ({ cause }) => cause.issued,
      ({ cause }) => cause.medium,
      ({ cause }) => cause.position,
    ),
  );

  let routed = updates;
  for (const { from, to, cause } of changes) {
    const isEarlier = ({ stage, issued }: Update): boolean =>
      stage < cause.stage || (stage === cause.stage && issued <= cause.issued);
    const past = routed.filter((update) => update.kind === from && isEarlier(update));
    const moving = new Set(past.filter((update) => !deletesKind(update, past)));
    const moves = (update: Update): boolean => moving.has(update);
    const date = inOrder([...moving]).findLast((update) => update.date)?.date ?? null;
    const isOwn = cause.kind === from || cause.kind === to;
    const left =
      moving.size > 0 || isOwn ? [mentionIn(cause, 'delete', from, date ?? (isOwn ? cause.date : null))] : [];
    routed = routed
      .filter((update) => !(update.kind === to && isEarlier(update) && isListedAsDeleted(update)))
      .map((update) => (moves(update) ? { ...update, kind: to } : update))
      .concat(left);
  }
  return routed;
}

const isListedAsDeleted = ({ action, exception, form }: Update): boolean =>
  (action === 'list' && exception === 'D') || (action === 'delete' && form === 'mention');

/** A tape that deletes the old kind for good, and a list that says so, are not about the publication's new kind. */
function deletesKind(update: Update, ofKind: Update[]): boolean {
  if (update.action !== 'delete' || update.isReport) return isListedAsDeleted(update);
  return inOrder(ofKind).findLast(({ isReport }) => !isReport) === update;
}

/** One kind is one publication, unless it is a correction's, or one authority file lists it with several dates. */
function byDate(ofKind: Update[]): Update[][] {
  const lists = groupBy(
    ofKind.filter(({ action }) => action === 'list'),
    ({ stage }) => stage,
  );
  const hasSeveralDates = [...lists.values()].some((list) => list.some(({ date }) => date !== list[0]?.date));
  if (!hasSeveralDates && !isCorrectionKind(ofKind[0]?.kind ?? '')) return [ofKind];

  // An update without a date is about the publication that was named last, or else the one that is named first.
  let current = ofKind.find(({ date }) => date)?.date;
  const dateOf = ({ action, date }: Update): string | null | undefined => {
    if (!date && action === 'list' && hasSeveralDates) return null;
    current = date ?? current;
    return current;
  };
  return [...groupBy(ofKind, dateOf).values()];
}
