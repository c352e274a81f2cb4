// The order in which the updates of one publication take effect.
import { by } from '../sort/by.ts';
import type { Update } from './update.ts';

/**
 * Deliveries take effect in the order in which they were produced, and then by their place on the medium.
 *
 * A bulletin's report takes effect on its own day, but after every delivery that shows the publication as it was up to
 * that day. So a scan of the old paper, or a back file that was written years later, does not undo a change of
 * applicant or a deletion.
 *
 * A row of a register comes before them all, so that whatever the office delivers outranks it.
 */
export function inOrder(updates: Update[]): Update[] {
  if (updates.length < 2) return updates;
  const republished = new Set(updates.filter(followsDeletionIn(updates)));
  // Media of one day say nothing about their order, so a publication is taken to come before its amendments.
  const comesLate = (update: Update): boolean => update.action !== 'publish' || republished.has(update);
  const produced = updates.toSorted(
    by(
      ({ stage }) => stage,
      ({ action }) => Number(action !== 'list'),
      ({ isFromRegister }) => Number(!isFromRegister),
      ({ produced }) => produced,
      (update) => Number(comesLate(update)),
      ({ medium }) => medium,
      ({ position }) => position,
    ),
  );

  const days = new Map<Update, string>();
  let latest = '';
  for (const [at, update] of produced.entries()) {
    if (update.stage !== produced[at - 1]?.stage) latest = '';
    // A delivery never goes before one that was produced earlier. A deletion shows no state of the publication.
    if (!update.isReport && update.action !== 'delete' && update.issued > latest) latest = update.issued;
    days.set(update, update.isReport ? update.issued : latest);
  }
  const afterReports = new Set<Update>();
  for (const update of updates) if (update.isReport) afterReports.add(update);
  for (const update of updates.filter(followsDeletionIn([...afterReports]))) afterReports.add(update);
  return produced.sort(
    by(
      ({ stage }) => stage,
      (update) => days.get(update) as string,
      (update) => Number(afterReports.has(update)),
    ),
  );
}

/** Whether an update comes after one of these deletions, on the same medium and day (ST.33 paragraph 15). */
function followsDeletionIn(updates: Update[]): (update: Update) => boolean {
  const deletions = updates.filter(({ action }) => action === 'delete');
  return ({ medium, produced, position }) =>
    deletions.some((other) => other.medium === medium && other.produced === produced && other.position < position);
}
