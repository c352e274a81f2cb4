// The rules for updates, as one pure function. Collections and authority files both follow it, and docs/updates.md
// says the same for users.
import { by } from '../sort/by.ts';
import { amendImages, isWholeFacsimile, publishFacsimile, replaceFacsimile } from './images.ts';
import {
  covers,
  facsimileImages,
  isDocument,
  keepingOnly,
  type Publication,
  pageCount,
  sourcesOf,
  unpublished,
  wholeTextOf,
  withConflict,
} from './publication.ts';
import { byPublication } from './route.ts';
import { changeText, isLesserText, isPartOfText, publishText, replaceText } from './texts.ts';
import { type Action, pagesOf, type Update } from './update.ts';

/** ST.37's codes for a document that exists and cannot be had. Only a copy of the document clears them. */
const UNAVAILABLE = ['C', 'M', 'P', 'X', 'R', 'U'];

const isDeleted = ({ exception }: Publication): boolean => exception === 'D';
const isEmpty = (held: Publication): boolean => sourcesOf(held).length === 0;
const holdsDocument = (held: Publication): boolean => !isDeleted(held) && sourcesOf(held).some(isDocument);

const RULES: Record<Action, (held: Publication, update: Update) => Publication> = {
  /** Status N, or none (ST.33 item 13, ST.35 item 15, EBD 6.2.9), and a correction under its own kind (EBD 6.3). */
  publish(held, update) {
    if (update.exception === 'M' && holdsDocument(held)) return held;
    const before = readyFor(held, update);
    const after = update.form === 'text' ? publishText(before, update) : publishFacsimile(before, update);
    const isLesser = update.form === 'text' ? isLesserText(before, update) : after.facsimile !== update;
    // The date in a text outranks the one in the header of a page image.
    const keepsFacts = isLesser || (update.form === 'facsimile' && before.bibliography?.date != null);
    const stated = withFacts(after, update, keepsFacts);
    const other = sourcesOf(before).find(({ action, date }) => action === 'publish' && date && date === before.date);
    const datesDiffer = other && update.date && update.date !== other.date && !update.isReprint;
    if (!datesDiffer || other.isDamaged || update.isDamaged) return stated;
    return keepsFacts ? withConflict(stated, 'dates', other, update) : withConflict(stated, 'dates', update, other);
  },

  /** Status R for the document. What it brings is the whole of the text or of the pages, or else only some images. */
  replace(held, update) {
    if (update.form === 'facsimile' && !isWholeFacsimile(held, update)) return RULES.amend(held, update);
    // A corrected reprint may be of the title page alone.
    if (update.isReprint && update.form === 'facsimile' && pageCount(update) < pagesOf(facsimileImages(held)).length) {
      return RULES.supplement(held, update);
    }
    const before = readyFor(held, update);
    return withFacts(update.form === 'text' ? replaceText(before, update) : replaceFacsimile(before, update), update);
  },

  /** A bulletin reports new bibliographic data (EBD 6.2.5). It goes on doing so for a deleted publication (6.2.10). */
  change(held, update) {
    const changed = isDeleted(held) ? { ...held, bibliography: update } : changeText(readyFor(held, update), update);
    // A change does not make a publication available (ST.37 paragraph 23).
    const stated = withFacts(changed, update);
    return { ...stated, exception: held.exception ?? stated.exception };
  },

  /** Status R, D or M for single components (ST.35 item 16, ST.33 item 42). The others stay. */
  amend(held, update) {
    if (isDeleted(held)) return held;
    if (isEmpty(held)) return withFacts(replaceFacsimile(held, update), update, true);
    // A damaged amendment may have been meant for more than is left of it.
    return update.isDamaged ? held : { ...amendImages(held, update), date: held.date ?? update.date };
  },

  /** A revision (ST.33 item 17, ST.35 item 20) or a corrected reprint (ST.33 item 9.2) is added to the document. */
  supplement(held, update) {
    if (isDeleted(held)) return held;
    const supplemented = { ...held, supplements: [...held.supplements, update] };
    if (!isEmpty(held)) return supplemented;
    // Until the document comes, the supplement stands in for it.
    const standIn = update.form === 'text' ? replaceText(supplemented, update) : replaceFacsimile(supplemented, update);
    return withFacts(standIn, update);
  },

  /** Status D, or a deleted number or date (EBD 6.2.10–15). Only the bibliography stays. */
  delete(held, update) {
    const { kind, date, application, priorities } = held;
    const bibliography = held.bibliography?.isIndivisible ? undefined : held.bibliography;
    let deleted: Publication = { ...unpublished(kind), date, application, priorities, bibliography };
    if (update.form === 'text') deleted.bibliography = update;
    else if (update.form === 'facsimile') deleted.emptiedBy = update;
    // With nothing to delete, the record is kept as it came.
    if (isEmpty(held) && update.form === 'text') deleted = replaceText(deleted, update);
    if (isEmpty(held) && update.form === 'facsimile') deleted = replaceFacsimile(deleted, update);
    const sameDay = sourcesOf(held).find(
      ({ prefix, produced, medium }) => prefix && produced === update.produced && medium !== update.medium,
    );
    if (sameDay && update.prefix && !isDeleted(held)) deleted = withConflict(deleted, 'order', update, sameDay);
    return { ...withFacts(deleted, update, update.form !== 'text'), exception: 'D' };
  },

  /** B880 in an A2's record adds or redates the A3 (EBD 7.14.6). */
  announce(held, update) {
    const exception = isDeleted(held) ? undefined : held.exception;
    return { ...withFacts(held, update, true), date: update.date ?? held.date, exception };
  },

  /** An authority file's entry restates the publication. What its form has no place for stays as it was. */
  list(held, update) {
    const sections = (update.sections ?? (isEmpty(held) ? undefined : held.sections))?.map((section) => ({
      ...section,
      from: update,
    }));
    const listed = { ...unpublished(held.kind), bibliography: update, sections };
    const { date, application, priorities } = withFacts(held, update);
    return { ...listed, date, application, priorities, exception: update.exception };
  },
};

/** Gives the publication as it is after the update. Neither argument is changed. */
export function apply(held: Publication, update: Update): Publication {
  // A page of text has no place in the converted text. It is kept beside it, until a caller has joined the pages anew.
  const text = wholeTextOf(held);
  if (text && isPartOfText(text, update)) {
    return withConflict({ ...held, supplements: [...held.supplements, update] }, 'text-page', text, update);
  }
  // A damaged record leaves a sound copy standing, unless it holds more.
  const isCovered = update.isDamaged && sourcesOf(readyFor(held, update)).some((source) => covers(source, update));
  if (isCovered && update.action !== 'supplement') return held;
  return RULES[update.action](held, update);
}

/** Clears away what an update with content takes the place of: a deletion, a stand-in, and damaged copies. */
function readyFor(held: Publication, update: Update): Publication {
  if (isDeleted(held) && (update.action === 'publish' || update.action === 'replace')) {
    return { ...unpublished(held.kind), date: held.date, application: held.application };
  }
  const isStandIn = ({ action, exception }: Update): boolean =>
    isDocument(update) && (action === 'supplement' || (exception === 'M' && action !== 'list'));
  return keepingOnly(held, (source) => !isStandIn(source) && !(source.isDamaged && covers(update, source)));
}

/** Takes the update's date, application, priorities and code. What it lacks stays, as does all with `keepsFacts`. */
function withFacts(held: Publication, update: Update, keepsFacts = false): Publication {
  const [first, second] = keepsFacts ? [held, update] : [update, held];
  return {
    ...held,
    date: update.isReprint ? (held.date ?? update.date) : (first.date ?? second.date),
    application: first.application ?? second.application,
    priorities: first.priorities ?? second.priorities,
    exception: exceptionAfter(held, update),
  };
}

function exceptionAfter(held: Publication, update: Update): string | undefined {
  if (isDocument(update)) return update.exception;
  if (UNAVAILABLE.includes(held.exception ?? '')) return held.exception;
  // Code E says that no document was published.
  return update.exception === 'E' && holdsDocument(held) ? undefined : update.exception;
}

export interface Applied {
  publication: Publication;
  /** All that are about it, in the order in which they took effect. */
  updates: Update[];
}

/** The publications of one office and number, in order of kind and date. The order of `updates` does not matter. */
export function applyAll(updates: Update[]): Applied[] {
  return byPublication(updates)
    .map((own) => ({ publication: own.reduce(apply, unpublished(own[0]?.kind ?? '')), updates: own }))
    .sort(
      by(
        ({ publication }) => publication.kind,
        ({ publication }) => publication.date ?? '',
      ),
    );
}
