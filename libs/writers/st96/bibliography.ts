// `BibliographicData`, in the schema's order. Each path is given for SDOBI and for the common elements, the USPTO's
// included. A tag whose meaning hangs on a code in another, such as B238 or B245, is left to be listed as it is.

import { lineOf } from '../../model/publication/text.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { classes, searchField } from './classes.ts';
import { type Content, carried, complete, type Element, element, optional } from './element.ts';
import { opponent, opponentsAgent, parties } from './parties.ts';
import {
  applicationNumber,
  citations,
  gazette,
  internationalData,
  priorities,
  relatedDocuments,
} from './references.ts';
import { all, attributeOf, elementsIn, first } from './source.ts';
import { runningText } from './text.ts';
import {
  date,
  language,
  languageCode,
  languageOf,
  matching,
  office,
  officeCode,
  quantity,
  stated,
  value,
} from './values.ts';

export const ST96_VERSION = { 'com:st96Version': 'V6_0' };

/**
 * The index entry says which publication this is, because B140 of a change dates the bulletin and not the publication.
 * An element of the source counts as carried only where it says the same.
 */
function identity(bibliography: XmlElement, entry: DocumentRecord): Element {
  const same = (paths: string, wanted: string): XmlElement | undefined =>
    all(bibliography, paths).find((node) => lineOf(node) === wanted.replaceAll('-', ''));
  const id = 'publication-reference/document-id';
  const { number, kind, publicationDate } = entry;
  const asWritten = first(bibliography, `B100/B110 ${id}/doc-number`);
  return element('pat:PatentPublicationIdentification', [
    office(same(`B100/B190 ${id}/country`, entry.office)) ?? officeCode(entry.office),
    value('pat:PublicationNumber', asWritten) ?? stated('pat:PublicationNumber', number),
    kind ? stated('com:PatentDocumentKindCode', kind, same(`B100/B130 ${id}/kind`, kind)) : [],
    publicationDate
      ? stated('com:PublicationDate', publicationDate, same(`B100/B140/date ${id}/date`, publicationDate))
      : [],
  ]);
}

const SUBJECTS = new Map([
  ['utility', 'Utility'],
  ['design', 'Design'],
  ['plant', 'Plant'],
]);

function ownApplication(bibliography: XmlElement, entry: DocumentRecord): Element {
  const id = 'application-reference/document-id';
  const subject = SUBJECTS.get(attributeOf(first(bibliography, 'application-reference'), 'appl-type'));
  return element('pat:ApplicationIdentification', [
    office(first(bibliography, `${id}/country`)) ?? officeCode(entry.application?.office ?? entry.office),
    applicationNumber(first(bibliography, `B200/B210 ${id}/doc-number`)),
    subject ? stated('pat:InventionSubjectMatterCategory', subject) : [],
    date('pat:FilingDate', first(bibliography, `B200/B220 ${id}/date`)),
  ]);
}

/** The USPTO states a design's term in years and an extension in days. */
const termOfGrant = (bibliography: XmlElement): Element | undefined =>
  optional(
    'pat:GrantTerm',
    all(bibliography, 'term-of-grant|us-term-of-grant').map((term) => [
      quantity('pat:GrantLengthQuantity', first(term, 'length-of-grant'), { 'com:unitCode': 'Year' }),
      quantity('pat:TermExtensionQuantity', first(term, 'us-term-extension'), { 'com:unitCode': 'Day' }),
      all(term, 'disclaimer').map((disclaimer) =>
        optional('pat:TerminalDisclaimer', [
          date('pat:DisclaimerDate', first(disclaimer, 'date')),
          value('pat:DisclaimerText', first(disclaimer, 'text')),
        ]),
      ),
    ]),
  );

/** In SDOBI each title, B542, follows its language, B541. */
function titles(bibliography: XmlElement): Element {
  const name = 'pat:InventionTitle';
  const inSdobi = all(bibliography, 'B500/B540')
    .flatMap(elementsIn)
    .map((node, index, siblings) => {
      if (node.name !== 'B542') return undefined;
      const before = siblings[index - 1];
      const code = before && before.name === 'B541' ? languageCode(lineOf(before)) : undefined;
      return element(name, [runningText(node, name), code ? carried(before) : []], { 'com:languageCode': code });
    });
  const inCommonElements = all(bibliography, 'invention-title').map((node) =>
    element(name, runningText(node, name), languageOf(node)),
  );
  return optional(`${name}Bag`, [inSdobi, inCommonElements]) ?? element(`${name}Bag`, element(name));
}

function designations(bibliography: XmlElement, ownOffice: string): Element | undefined {
  const states = (holder: XmlElement | undefined): Element[] | undefined => {
    const codes = all(holder, 'ctry|country').flatMap((state) => office(state, 'com:DesignatedCountryCode') ?? []);
    return codes.length > 0 ? codes : undefined;
  };
  const name = 'pat:RegionalOfficeCode';
  const regional = all(bibliography, 'B800/B840 designation-of-states/designation-pct/regional').map((region) => {
    const isOwn = region.name === 'B840' && ownOffice === 'EP';
    const code = isOwn ? stated(name, ownOffice) : matching(/^(BX|EM|EP)$/, name, first(region, 'region/country'));
    return complete('pat:RegionalDesignation', [code, states(region)]);
  });
  const national = first(bibliography, 'B800/B810 designation-of-states/designation-pct/national');
  return optional('pat:StateDesignation', [regional, complete('pat:NationalDesignation', [states(national)])]);
}

const STAGES: [name: string, tag: string, commonElement: string][] = [
  ['pat:UnexaminedNoGrantNotPrintedPatentDocument', 'B410', 'unexamined-not-printed-without-grant'],
  ['pat:ExaminedNoGrantNotPrintedPatentDocument', 'B420', 'examined-not-printed-without-grant'],
  ['pat:UnexaminedNoGrantPrintedPatentDocument', 'B430', 'unexamined-printed-without-grant'],
  ['pat:ExaminedNoGrantPrintedPatentDocument', 'B440', 'examined-printed-without-grant'],
  ['pat:OnlyAvailableClaims', 'B460', 'claims-only-available'],
  ['pat:PrintedAsAmendedDocument', 'B477', 'printed-as-amended'],
];

/** The stages at which this number was published. SDOBI gives only their dates. */
function availability(bibliography: XmlElement, entry: DocumentRecord): Element | undefined {
  const stages = STAGES.map(([name, tag, commonElement]) =>
    all(bibliography, `B400/${tag} dates-of-public-availability/${commonElement}/document-id`).map((stage) => {
      const document = complete('pat:PatentPublicationIdentification', [
        office(first(stage, 'country')) ?? officeCode(entry.office),
        value('pat:PublicationNumber', first(stage, 'doc-number')) ?? stated('pat:PublicationNumber', entry.number),
        date('com:PublicationDate', first(stage, 'date')),
      ]);
      return optional(name, optional('pat:PatentDocumentIdentification', document));
    }),
  );
  const bulletin = gazette(first(bibliography, 'B400/B405 dates-of-public-availability/gazette-reference'));
  return optional('pat:PublicAvailabilityDataBag', [bulletin, stages]);
}

function opposition(bibliography: XmlElement): Element | undefined {
  const dates = (name: string, paths: string): Content => all(bibliography, paths).map((node) => date(name, node));
  return optional('pat:OppositionData', [
    all(bibliography, 'B700/B780/B781').map((party, index) => [
      opponent(party),
      all(party, 'B784').map((agent) => opponentsAgent(agent, index)),
    ]),
    // The common elements are a flat list, in which an opponent's agent and dates follow the opponent.
    all(bibliography, 'opposition-data/*').map((node, index) => {
      const { name } = node;
      if (name === 'opponent') return opponent(node);
      if (name === 'attorney-or-agent') return opponentsAgent(node, index);
      const event = OPPOSITION_DATES.get(name);
      return event ? date(event, node) : undefined;
    }),
    dates('pat:OppositionRejectionDate', 'B700/B780/B787'),
    dates('pat:OppositionTerminationDate', 'B700/B780/B788'),
  ]);
}

const OPPOSITION_DATES = new Map([
  ['date-opposition-filed', 'pat:OppositionFilingDate'],
  ['date-deemed-not-to-have-been-filed', 'pat:DeemedNotToHaveBeenFiledDate'],
  ['date-inadmissable', 'pat:OppositionInadmissibleDate'],
  ['date-rejected', 'pat:OppositionRejectionDate'],
  ['date-terminated', 'pat:OppositionTerminationDate'],
]);

export function bibliographicData(bibliography: XmlElement, entry: DocumentRecord): Element {
  const at = (paths: string): XmlElement | undefined => first(bibliography, paths);
  const effective = (name: string, tag: string, commonElement: string): Content =>
    all(bibliography, `B200/B240/${tag} dates-rights-effective/${commonElement}`).map((node) => date(name, node));
  const application = ownApplication(bibliography, entry);
  // An EP record of a Euro-PCT application is published under a WO number, but its relatives and states are the EPO's.
  const register = entry.application?.office ?? entry.office;
  const content = [
    identity(bibliography, entry),
    application,
    priorities(bibliography),
    entry.office === 'US' ? termOfGrant(bibliography) : [],
    classes(bibliography, entry.office),
    titles(bibliography),
    optional('pat:PlantName', value('pat:BotanicalName', at('us-botanic/latin-name'))),
    citations(bibliography),
    quantity('pat:ClaimTotalQuantity', at('B500/B570/B577 number-of-claims')),
    searchField(bibliography, entry.office),
    optional('pat:FigureBag', [
      quantity('pat:DrawingSheetTotalQuantity', at('B500/B590/B595 figures/number-of-drawing-sheets')),
      quantity('pat:FigureTotalQuantity', at('B500/B590/B596 figures/number-of-figures')),
    ]),
    relatedDocuments(bibliography, register, application),
    date('pat:GrantPublicationDate', at('B400/B450')),
    optional(
      'pat:ExemplaryClaimBag',
      all(bibliography, 'us-exemplary-claim').map((node) => value('pat:ClaimNumber', node)),
    ),
    parties(bibliography),
    internationalData(bibliography),
    value('pat:PlainLanguageDesignationText', at('B100/B120/B121 plain-language-designation')),
    language('com:FilingLanguageCode', at('B200/B250 language-of-filing')),
    language('com:PublicationLanguageCode', at('B200/B260 language-of-publication')),
    designations(bibliography, register),
    date('pat:CompleteSpecificationFilingDate', at('B200/B230/B232 date-complete-specification-filed')),
    availability(bibliography, entry),
    optional('pat:RightsEffectiveDateBag', [
      effective('com:ExaminationRequestDate', 'B241', 'request-for-examination'),
      effective('pat:FirstDespatchedExaminationReportDate', 'B242', 'first-examination-report-despatched'),
      effective('pat:PatentMaintainedAsAmendedDate', 'B243', 'patent-maintained-as-amended'),
      effective('pat:ProceedingsResumptionDate', 'B246', 'proceedings-resumed'),
    ]),
    date('pat:ExhibitionFilingDate', at('B200/B230/B231 date-exhibition-filed')),
    date('pat:RightsReestablishedDate', at('date-rights-reestablished')),
    date('pat:ApplicationWithdrawnDate', at('B200/B230/B236 date-application-withdrawn-by-applicant')),
    date('pat:ApplicationDeemedWithdrawnDate', at('B200/B230/B237 date-application-deemed-withdrawn')),
    date('pat:PatentRevocationDate', at('B200/B230/B239 date-of-revocation')),
    opposition(bibliography),
  ];
  return element('pat:BibliographicData', content, ST96_VERSION);
}
