// The other applications and publications that a bibliography names.
import { isoDate } from '../document/date.ts';
import type { Filing } from '../document/facts.ts';
import { first, select, type XmlElement } from '../xml/tree.ts';
import { keyOf, type Numbered, standardNumber } from './number.ts';
import type { Publication, Reference, Related } from './schema.ts';
import { lineOf, valueAt } from './text.ts';

export const NO_REFERENCE: Reference = { office: null, number: null, kind: null, date: null, key: null };

/** `date` is as ST.36 has it, where a day that is not known is 00. */
export function referenceOf(numbered: Numbered): Reference {
  return {
    office: numbered.office || null,
    number: standardNumber(numbered) ?? (numbered.number || null),
    kind: numbered.kind || null,
    date: isoDate(numbered.date ?? ''),
    key: keyOf(numbered),
  };
}

/** The publication that a `document-id` names. Without a country it is of `office`. */
export function documentIn(id: XmlElement | undefined, office = ''): Reference {
  if (!id) return NO_REFERENCE;
  return referenceOf({
    office: valueAt(id, 'country').toUpperCase() || office,
    number: valueAt(id, 'doc-number'),
    kind: valueAt(id, 'kind').toUpperCase(),
    date: valueAt(id, 'date'),
  });
}

function filingOf(office: string, number: string, digits: string): Filing | null {
  const date = isoDate(digits);
  return number || date ? { office: office.toUpperCase(), number, date } : null;
}

const filingIn = (id: XmlElement | undefined, office: string): Filing | null =>
  filingOf(valueAt(id, 'country') || office, valueAt(id, 'doc-number'), valueAt(id, 'date'));

export const applicationIn = (bibliography: XmlElement | undefined, office: string): Filing | null =>
  filingIn(first(bibliography, 'application-reference/document-id'), office) ??
  filingOf(office, valueAt(bibliography, 'B200/B210'), valueAt(bibliography, 'B200/B220/date'));

export function prioritiesIn(bibliography: XmlElement | undefined): Filing[] {
  const priorities: Filing[] = select(bibliography, 'priority-claims/priority-claim').map((claim) => ({
    office: valueAt(claim, 'country').toUpperCase(),
    number: valueAt(claim, 'doc-number'),
    date: isoDate(valueAt(claim, 'date')),
  }));
  // SDOBI has no element around a priority: each is a run of tags that starts with its number.
  for (const tag of select(bibliography, 'B300/*')) {
    const last = priorities.at(-1);
    if (tag.name === 'B310') priorities.push({ office: '', number: lineOf(tag), date: null });
    else if (last && tag.name === 'B320') last.date ??= isoDate(lineOf(tag));
    else if (last && tag.name === 'B330') last.office ||= lineOf(tag).toUpperCase();
  }
  return priorities.filter(({ office, number, date }) => office || number || date);
}

/** SDOBI's tags, by the names of the common elements. */
const RELATIONS: Record<string, string> = {
  B610: 'addition',
  B620: 'division',
  B620EP: 'division',
  B631: 'continuation',
  B632: 'continuation-in-part',
  B633: 'continuing-reissue',
  B640: 'reissue',
  B645: 'reexamination',
  B650: 'related-publication',
  B660: 'substitution',
  B670: 'utility-model-basis',
};

function relatedInSdobi(tag: XmlElement, office: string): Related[] {
  const type = RELATIONS[tag.name];
  if (!type) return [];
  const published = (document: XmlElement | undefined, number: string, date = ''): Reference =>
    number
      ? referenceOf({ office: valueAt(document, 'ctry') || office, number, kind: valueAt(document, 'kind'), date })
      : NO_REFERENCE;
  const whole = (document: XmlElement | undefined): Reference =>
    published(document, valueAt(document, 'dnum/pnum', 'dnum'), valueAt(document, 'date'));
  if (!first(tag, 'parent')) return [{ type, role: null, application: null, ...whole(tag) }];
  return select(tag, 'parent/pdoc|cdoc').map((side) => {
    const publicationNumber = valueAt(side, 'dnum/pnum');
    const number = publicationNumber ? valueAt(side, 'dnum/anum') : valueAt(side, 'dnum');
    const role = side.name === 'pdoc' ? 'parent' : 'child';
    const grant = role === 'parent' ? first(tag, 'parent/ppub') : undefined;
    const application = filingOf(valueAt(side, 'ctry') || office, number, valueAt(side, 'date'));
    return { type, role, application, ...(grant ? whole(grant) : published(side, publicationNumber)) };
  });
}

const digitsOf = (filing: Filing | null): string | undefined => filing?.number.replace(/\D/g, '');

function relatedInCommonElements(element: XmlElement, office: string, own: Filing | null): Related[] {
  const type = element.name.replace(/^us-/, '');
  const relations = select(element, 'relation|us-relation');
  if (relations.length === 0) {
    const id = first(element, 'document-id');
    return type.endsWith('application')
      ? [{ type, role: 'parent', application: filingIn(id, office), ...NO_REFERENCE }]
      : [{ type, role: null, application: null, ...documentIn(id, office) }];
  }
  return relations.map((relation) => {
    const parent = filingIn(first(relation, 'parent-doc/document-id'), office);
    const child = filingIn(first(relation, 'child-doc/document-id'), office);
    const isOwnChild = parent && digitsOf(parent) === digitsOf(own) && digitsOf(child) !== digitsOf(own);
    if (isOwnChild) return { type, role: 'child', application: child, ...NO_REFERENCE };
    const grant = documentIn(first(relation, 'parent-doc/parent-grant-document/document-id'), office);
    return { type, role: 'parent', application: parent, ...grant };
  });
}

export function relatedIn(bibliography: XmlElement | undefined, office: string, own: Filing | null): Related[] {
  const inSdobi = select(bibliography, 'B600/*', 'B600/B630/*').flatMap((tag) => relatedInSdobi(tag, office));
  const inCommonElements = select(bibliography, 'related-documents|us-related-documents/*').flatMap((element) =>
    relatedInCommonElements(element, office, own),
  );
  return [...inSdobi, ...inCommonElements].filter(({ application, number }) => application || number);
}

export function pctIn(bibliography: XmlElement | undefined): Publication['pct'] {
  const filed = first(bibliography, 'B800/B860/B861', 'pct-or-regional-filing-data/document-id');
  const published = first(bibliography, 'B800/B870/B871', 'pct-or-regional-publishing-data/document-id');
  const { number, date, key } = referenceOf({
    office: valueAt(published, 'country') || 'WO',
    number: valueAt(published, 'dnum/pnum', 'dnum|doc-number'),
    date: valueAt(published, 'date'),
  });
  const pct = {
    applicationNumber: valueAt(filed, 'dnum/anum', 'dnum|doc-number') || null,
    filingDate: isoDate(valueAt(filed, 'date')),
    publicationNumber: number,
    publicationDate: date,
    key,
  };
  return Object.values(pct).some(Boolean) ? pct : null;
}
