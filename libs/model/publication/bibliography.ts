// The front page of an ST.36 document, in any dialect: the EPO's SDOBI, the common elements, or the USPTO's form of
// them. Their element names do not clash, so each item is simply looked for at all of its paths.
import { isoDate } from '../document/date.ts';
import { type Identity, identityOf } from '../document/identity.ts';
import { first, select, type XmlElement } from '../xml/tree.ts';
import { citationsIn } from './citations.ts';
import { classesIn, distinct } from './classes.ts';
import { partiesIn } from './parties.ts';
import { applicationIn, pctIn, prioritiesIn, relatedIn } from './references.ts';
import type { Publication } from './schema.ts';
import { lineOf, valueAt } from './text.ts';

export type Bibliography = Pick<Publication, 'language' | 'titles' | 'application' | 'priorities'> &
  Pick<Publication, 'related' | 'pct' | 'designatedStates' | 'citations'> &
  ReturnType<typeof partiesIn> &
  ReturnType<typeof classesIn>;

export const bibliographyElement = (root: XmlElement | undefined): XmlElement | undefined =>
  first(root, 'SDOBI|bibliographic-data|us-bibliographic-data-grant|us-bibliographic-data-application');

/** Two lower-case letters, or empty. */
export const languageOf = (element: XmlElement | undefined): string => element?.attributes.lang?.toLowerCase() ?? '';

/** The root's attributes outrank the bibliography, in which a deletion leaves the kind of the earlier publication. */
function stated(root: XmlElement | undefined, attribute: string, tag: string, element: string): string {
  const paths = [`B100/${tag}`, `publication-reference/document-id/${element}`];
  return root?.attributes[attribute] || valueAt(bibliographyElement(root) ?? root, ...paths);
}

export const identityIn = (root: XmlElement | undefined): Identity =>
  identityOf(
    stated(root, 'country', 'B190', 'country'),
    stated(root, 'doc-number', 'B110', 'doc-number'),
    stated(root, 'kind', 'B130', 'kind'),
  );

export const publicationDateIn = (root: XmlElement | undefined): string | null =>
  isoDate(stated(root, 'date-publ', 'B140', 'date'));

function titlesIn(bibliography: XmlElement | undefined, language: string): Publication['titles'] {
  const titles = select(bibliography, 'invention-title').map((title) => ({
    lang: languageOf(title) || language,
    text: lineOf(title),
  }));
  // B541 gives the language of the title after it.
  let lang = language;
  for (const tag of select(bibliography, 'B500/B540/B541|B542')) {
    if (tag.name === 'B542') titles.push({ lang, text: lineOf(tag) });
    lang = tag.name === 'B541' ? lineOf(tag).toLowerCase() : language;
  }
  return titles.filter(({ text }) => text);
}

const DESIGNATED_STATES = ['B800/B810|B840/ctry', 'designation-of-states/designation-pct/regional|national/country'];

export function bibliographyOf(root: XmlElement | undefined, office: string): Bibliography {
  const bibliography = bibliographyElement(root);
  const language = languageOf(root) || languageOf(bibliography);
  // The EPO's register also lists WIPO's publications, each with its European application.
  const register = office === 'WO' && first(bibliography, 'B000/eptags/B006EP') ? 'EP' : office;
  const application = applicationIn(bibliography, register);
  return {
    language: language || null,
    titles: titlesIn(bibliography, language),
    ...partiesIn(bibliography, office),
    ...classesIn(bibliography, office),
    application,
    priorities: prioritiesIn(bibliography),
    related: relatedIn(bibliography, register, application),
    pct: pctIn(bibliography),
    designatedStates: distinct(select(bibliography, ...DESIGNATED_STATES).map((state) => lineOf(state).toUpperCase())),
    citations: citationsIn(root, bibliography),
  };
}
