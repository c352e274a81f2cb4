// The other documents that a bibliography names: priorities, citations, relatives and international filings.

import { lineOf } from '../../model/publication/text.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { type Content, carried, complete, type Element, element, optional } from './element.ts';
import { all, first, groupsIn } from './source.ts';
import { citationAsText } from './text.ts';
import { date, idOf, office, officeCode, required, stated, value } from './values.ts';

/** A `document-id`, or a group of SDOBI's tags, which names no office where the document is `usualOffice`'s. */
interface Described {
  node: XmlElement | undefined;
  usualOffice: string;
}

function officeOf({ node, usualOffice }: Described): Element {
  const country = first(node, 'country|ctry');
  // A code that ST.3 lacks is not carried, and XX says that the office is unknown.
  return office(country) ?? officeCode(lineOf(country) ? '' : usualOffice);
}

export const applicationNumber = (number: XmlElement | undefined): Element =>
  element('com:ApplicationNumber', required('com:ApplicationNumberText', number));

/** SDOBI's `dnum` holds a number, or an application's and a publication's side by side. */
function numberIn(node: XmlElement | undefined, kind: 'anum' | 'pnum'): XmlElement | undefined {
  const bare = all(node, 'dnum').find((dnum) => !first(dnum, 'anum|pnum'));
  return first(node, `doc-number dnum/${kind}`) ?? bare;
}

function application(described: Described): Element | undefined {
  const number = numberIn(described.node, 'anum');
  if (!lineOf(number)) return undefined;
  const filed = date('pat:FilingDate', first(described.node, 'date'));
  return element('pat:ApplicationIdentification', [officeOf(described), applicationNumber(number), filed]);
}

function published(described: Described, name: string, numberName: string, dateName: string): Element | undefined {
  const { node } = described;
  return complete(name, [
    officeOf(described),
    value(numberName, numberIn(node, 'pnum')),
    [value('com:PatentDocumentKindCode', first(node, 'kind')), date(dateName, first(node, 'date'))],
  ]);
}

const publication = (described: Described): Element | undefined =>
  published(described, 'pat:PatentPublicationIdentification', 'pat:PublicationNumber', 'com:PublicationDate');

const grant = (described: Described): Element | undefined =>
  published(described, 'pat:PatentGrantIdentification', 'pat:PatentNumber', 'pat:GrantDate');

const identification = (content: Content): Element | undefined => optional('pat:PatentDocumentIdentification', content);

export const gazette = (node: XmlElement | undefined): Element | undefined =>
  complete('pat:GazetteReference', [
    value('pat:GazetteNumber', first(node, 'gazette-num|bnum')),
    date('com:PublicationDate', first(node, 'date')),
  ]);

export function priorities(bibliography: XmlElement): Element | undefined {
  const inSdobi = all(bibliography, 'B300').flatMap((b300) =>
    groupsIn(b300, 'B310').map(([number, ...rest]) => {
      const [filed, country] = ['B320', 'B330'].map((tag) => rest.find((node) => node.name === tag));
      return [first(country, 'ctry'), number, filed];
    }),
  );
  const inCommonElements = all(bibliography, 'priority-claims/priority-claim').map((claim) =>
    ['country', 'doc-number', 'date'].map((name) => first(claim, name)),
  );
  const claims = [...inSdobi, ...inCommonElements].map(([country, number, filed], index) => {
    const parts = [office(country), lineOf(number) ? applicationNumber(number) : [], date('pat:FilingDate', filed)];
    return complete('pat:PriorityClaim', parts, { 'com:sequenceNumber': String(index + 1) });
  });
  return optional('pat:PriorityClaimBag', claims);
}

function cited(node: XmlElement): Element {
  const id = first(node, 'document-id');
  const isPatent = node.name === 'patcit' || node.name === 'B561';
  const parts = complete('com:CitedPatentDocumentIdentification', [
    office(first(id, 'country')),
    value('com:DocumentNumber', first(id, 'doc-number')),
    [
      value('com:EntityName', first(id, 'name')),
      value('com:PatentDocumentKindCode', first(id, 'kind')),
      date('com:PatentDocumentDate', first(id, 'date')),
    ],
  ]);
  if (parts) return element('com:PatentCitation', parts, idOf(node));
  return citationAsText(node, isPatent ? 'com:PatentCitation' : 'com:NPLCitation');
}

const CITED_BY = new Map([
  ['cited by examiner', 'Examiner'],
  ['cited by applicant', 'Applicant'],
  ['cited by third party', 'Third party'],
]);

/** `details` are the elements beside the cited document. ST.36 has both who cited it and its relevance as `category`. */
function citation(document: XmlElement, details: XmlElement[], position: number): Element {
  const categories = details.filter((node) => /^(category|B563)$/.test(node.name));
  const citedBy = categories.find((node) => CITED_BY.has(lineOf(node)));
  const relevance = categories.filter((node) => /^[XYAELOPTD&]([\s,]*[XYAELOPTD&])*$/.test(lineOf(node)));
  const codes = relevance.map((node) =>
    lineOf(node)
      .match(/[A-Z&]/g)
      ?.map((code) => stated('pat:CitationCategoryCode', code === '&' ? 'Ampersand' : code, node)),
  );
  const remark = categories.find((node) => node !== citedBy && !relevance.includes(node));
  const content = [
    cited(document),
    optional('pat:DocumentRelevanceBag', optional('pat:DocumentRelevance', codes)),
    value('com:CommentText', remark),
    carried(citedBy),
  ];
  return element('pat:ReferenceCitation', content, {
    'com:sequenceNumber': String(position + 1),
    'pat:citingPartyCategory': CITED_BY.get(lineOf(citedBy)),
  });
}

export function citations(bibliography: XmlElement): Element | undefined {
  const inSdobi = all(bibliography, 'B500/B560').flatMap((b560) =>
    groupsIn(b560, 'B561', 'B562').map(([document, ...details]) => ({ document, details })),
  );
  const inCommonElements = all(bibliography, 'references-cited/citation us-references-cited/us-citation').flatMap(
    (node) => all(node, 'patcit|nplcit').map((document) => ({ document, details: all(node, 'category') })),
  );
  return optional(
    'pat:ReferenceCitationBag',
    [...inSdobi, ...inCommonElements].map(({ document, details }, index) => citation(document, details, index)),
  );
}

const RELATIONS = new Map([
  ['division', 'pat:Division'],
  ['continuation', 'pat:Continuation'],
  ['continuation-in-part', 'pat:PartialContinuation'],
  ['continuing-reissue', 'pat:ContinuingReissue'],
  ['reissue', 'pat:Reissue'],
  ['us-divisional-reissue', 'pat:DivisionalReissue'],
  ['reexamination', 'pat:Reexamination'],
  ['us-reexamination-reissue-merger', 'pat:ReexaminationReissueMerger'],
  ['substitution', 'pat:Substitution'],
  ['utility-model-basis', 'pat:UtilityModelBasis'],
]);

function relation(name: string, node: XmlElement, usualOffice: string): Element | undefined {
  const at = (holder: XmlElement | undefined, path: string): Described => ({ node: first(holder, path), usualOffice });
  const parent = first(node, 'parent-doc');
  const parentDocument = complete('pat:ParentDocument', [
    identification([application(at(parent, 'document-id')), grant(at(parent, 'parent-grant-document/document-id'))]),
    [
      value('pat:ParentDocumentStatusCode', first(parent, 'parent-status')),
      optional('pat:PCTDocumentParent', application(at(parent, 'parent-pct-document/document-id'))),
    ],
  ]);
  const children = all(node, 'child-doc').map((child) =>
    optional('pat:ChildDocument', identification(application(at(child, 'document-id')))),
  );
  return complete(name, [parentDocument, children.some(Boolean) ? children : undefined]);
}

/** SDOBI describes only the other side of a division. This side is `own`, the publication's application. */
function divisions(bibliography: XmlElement, usualOffice: string, own: Element): Content {
  const other = (node: XmlElement): Element | undefined => {
    const number = value('pat:PublicationNumber', first(node, 'dnum/pnum'));
    const described = { node, usualOffice };
    return identification([
      application(described),
      complete('pat:PatentPublicationIdentification', [officeOf(described), number]),
    ]);
  };
  const division = (parent: Element | undefined, child: Element | undefined): Element | undefined =>
    complete('pat:Division', [optional('pat:ParentDocument', parent), optional('pat:ChildDocument', child)]);
  return [
    all(bibliography, 'B600/B620|B620EP/parent/pdoc').map((node) => division(other(node), identification(own))),
    all(bibliography, 'B600/B620|B620EP/parent/cdoc').map((node) => division(identification(own), other(node))),
  ];
}

export function relatedDocuments(bibliography: XmlElement, usualOffice: string, own: Element): Element | undefined {
  const related = all(bibliography, 'related-documents|us-related-documents/*').map((node): Content => {
    const { name } = node;
    const described = { node: first(node, 'document-id'), usualOffice };
    const target = RELATIONS.get(name);
    if (target) return all(node, 'relation|us-relation').map((each) => relation(target, each, usualOffice));
    if (name === 'related-publication')
      return optional('pat:RelatedPublication', identification(publication(described)));
    // The EPO's DTD has no element for a provisional application, so Unreel's US documents use the general one.
    const isProvisional =
      name === 'us-provisional-application' || (name === 'previously-filed-application' && usualOffice === 'US');
    return isProvisional ? optional('pat:ProvisionalApplication', identification(application(described))) : [];
  });
  return optional('pat:RelatedDocumentBag', [related, divisions(bibliography, usualOffice, own)]);
}

/** ST.36 has one pair of elements for a PCT and a regional filing, where ST.96 has two. */
export function internationalData(bibliography: XmlElement): Content {
  const [filing, publishing] = ['filing', 'publishing'].map((stage) =>
    first(bibliography, `pct-or-regional-${stage}-data`),
  );
  const filed = { node: first(filing, 'document-id') ?? first(bibliography, 'B800/B860/B861'), usualOffice: 'WO' };
  const printed = {
    node: first(publishing, 'document-id') ?? first(bibliography, 'B800/B870/B871'),
    usualOffice: 'WO',
  };
  const scope = ({ node }: Described): string =>
    /^(AP|EA|EP|OA)$/.test(lineOf(first(node, 'country|ctry'))) ? 'Regional' : 'International';
  return [
    complete(`pat:${scope(filed)}FilingData`, [
      application(filed),
      [date('pat:NationalStageFilingDate', first(filing, 'us-371c124-date|us-371c12-date'))],
    ]),
    complete(`pat:${scope(printed)}PublishingData`, [
      identification(publication(printed)),
      [gazette(first(publishing, 'gazette-reference') ?? printed.node)],
    ]),
  ];
}
