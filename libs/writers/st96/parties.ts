// People and firms. SDOBI's tags and the common elements have other names for the same parts.

import { lineOf } from '../../model/publication/text.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { type Content, complete, type Element, element, optional, piecesOf } from './element.ts';
import { all, attributeOf, first } from './source.ts';
import { country, stated, value } from './values.ts';

const detailsOf = (party: XmlElement): XmlElement => first(party, 'addressbook') ?? party;

/** EBD puts a whole name, of a person or a firm, in `snm`, which is a surname only beside a given name. */
function name(details: XmlElement): Element | undefined {
  const part = (target: string, paths: string): Element | undefined => value(target, first(details, paths));
  const surname = part('com:LastName', first(details, 'fnm') ? 'snm' : 'last-name');
  const person = complete('com:PersonStructuredName', [
    [
      part('com:NamePrefix', 'prefix ttl'),
      part('com:FirstName', 'first-name fnm'),
      part('com:MiddleName', 'middle-name'),
    ],
    surname,
    [part('com:NameSuffix', 'suffix sfx')],
  ]);
  return optional('com:Name', [
    person ? element('com:PersonName', person) : part('com:EntityName', 'name snm first-name fnm'),
    optional('com:OrganizationName', part('com:OrganizationStandardName', 'orgname onm')),
  ]);
}

const ADDRESS_LINES =
  'onm|odv|omc|pbox|str|address-1|address-2|address-3|mailcode|pobox|room|address-floor|building|street|text';

function postalAddress(address: XmlElement | undefined): Element | undefined {
  const numbered = (target: string, nodes: XmlElement[]): Element[] =>
    nodes
      .filter(lineOf)
      .map((node, index) => stated(target, lineOf(node), node, { 'com:sequenceNumber': String(index + 1) }));
  const lines = numbered('com:AddressLineText', all(address, ADDRESS_LINES));
  const structured = complete('com:PostalStructuredAddress', [
    lines.length > 0 ? lines : undefined,
    [value('com:CityName', first(address, 'city'))],
    all(address, 'county|cnty|state').map((region) => value('com:GeographicRegionName', region)),
    country(first(address, 'country|ctry')),
    [value('com:PostalCode', first(address, 'postcode|pcode'))],
  ]);
  const asLines = (): Content =>
    numbered(
      'com:PostalAddressText',
      all(address, `${ADDRESS_LINES}|city|county|cnty|state|postcode|pcode|country|ctry`),
    );
  return optional('com:PostalAddressBag', optional('com:PostalAddress', structured ?? asLines()));
}

function fullContact(party: XmlElement): Element | undefined {
  const details = detailsOf(party);
  const bag = (target: string, item: string, paths: string): Element | undefined =>
    optional(
      target,
      all(details, paths).map((node) => value(item, node)),
    );
  const named = complete('com:Contact', [
    name(details),
    [
      postalAddress(first(details, 'address|adr')),
      bag('com:FaxNumberBag', 'com:FaxNumber', 'fax adr/fax'),
      bag('com:EmailAddressBag', 'com:EmailAddressText', 'email'),
      bag('com:PhoneNumberBag', 'com:PhoneNumber', 'phone adr/tel'),
      bag('com:OtherElectronicAddressBag', 'com:OtherElectronicAddressText', 'ead adr/ead'),
    ],
  ]);
  return named ?? optional('com:Contact', value('com:ContactText', first(details, 'text|B725EP')));
}

/** A party with no more than a town and a country, as front pages print them, has the short form of a contact. */
function contact(party: XmlElement): Element | undefined {
  const details = detailsOf(party);
  const address = first(details, 'address|adr');
  const hasMore = [...all(address, `${ADDRESS_LINES}|fax|tel|ead`), ...all(details, 'fax|email|phone|ead')].some(
    lineOf,
  );
  const short = complete('com:PublicationContact', [
    name(details),
    [
      value('com:CityName', first(address, 'city')),
      value('com:GeographicRegionName', first(address, 'state')),
      country(first(address, 'country|ctry')),
      value('com:PostalCode', first(address, 'postcode|pcode')),
    ],
  ]);
  return hasMore || !short ? fullContact(party) : short;
}

const identifier = (party: XmlElement, target = 'com:PartyIdentifier'): Content => [
  value(target, first(detailsOf(party), 'iid|registered-number')),
];

/** The parts of one party, in the schema's order. */
type Parts = (party: XmlElement) => Content[];

const plain: Parts = (party) => [identifier(party), contact(party)];

const applicant: Parts = (party) => [
  ...plain(party),
  [
    isInventorToo(party) ? stated('pat:ApplicantCategory', 'Applicant_Inventor') : undefined,
    country(first(party, 'nationality/country nctry/ctry'), 'com:NationalityCode'),
    country(first(party, 'residence/country rctry/ctry'), 'com:ResidenceCountryCode'),
  ],
];

const assignee: Parts = (party) => [...plain(party), [value('pat:EntityCategory', first(detailsOf(party), 'role'))]];

const PRACTITIONERS = new Map([
  ['attorney', 'Attorney'],
  ['common-representative', 'Common representative'],
]);

/** The schema requires a category. `Agent` is the general one, and ST.36's own name for all of them. */
const practitioner: Parts = (party) => [
  identifier(party, 'pat:RegisteredPractitionerRegistrationNumber'),
  stated('pat:RegisteredPractitionerCategory', PRACTITIONERS.get(attributeOf(party, 'rep-type')) ?? 'Agent'),
  contact(party),
];

const isInventorToo = (party: XmlElement): boolean => attributeOf(party, 'app-type') === 'applicant-inventor';

const sequence = (target: string, parties: XmlElement[], parts: Parts): Element[] =>
  piecesOf(parties.map((party, index) => complete(target, parts(party), { 'com:sequenceNumber': String(index + 1) })));

export function parties(bibliography: XmlElement): Element {
  const group = (target: string, members: XmlElement[], parts: Parts): Element | undefined =>
    optional(`${target}Bag`, sequence(target, members, parts));
  const applicants = all(
    bibliography,
    'B700/B710/B711 parties/applicants/applicant us-parties/us-applicants/us-applicant',
  );
  const inventors = all(bibliography, 'B700/B720/B721 parties|us-parties/inventors/inventor');
  const examiner = (target: string, path: string): Content =>
    all(bibliography, path).map((party) => optional(target, name(party)));
  const correspondence = first(bibliography, 'parties|us-parties/correspondence-address');
  const bag = optional('pat:PartyBag', [
    group('pat:Applicant', applicants, applicant),
    optional('pat:InventorBag', [
      // Until 2012 the USPTO lists most inventors only as applicants.
      sequence('pat:Inventor', inventors.length > 0 ? inventors : applicants.filter(isInventorToo), plain),
      sequence('pat:DeceasedInventor', all(bibliography, 'parties|us-parties/inventors/deceased-inventor'), plain),
    ]),
    group('pat:Owner', all(bibliography, 'B700/B730/B731'), plain),
    group('pat:Assignee', all(bibliography, 'assignees/assignee'), assignee),
    group(
      'pat:RegisteredPractitioner',
      all(bibliography, 'B700/B740/B741 parties|us-parties/agents/agent'),
      practitioner,
    ),
    optional('pat:ExaminerBag', [
      examiner('pat:PrimaryExaminer', 'examiners/primary-examiner'),
      examiner('pat:AssistantExaminer', 'examiners/assistant-examiner'),
    ]),
    correspondence &&
      optional('com:CorrespondenceAddress', [
        value('com:PartyIdentifier', first(correspondence, 'customer-number')),
        fullContact(correspondence),
      ]),
  ]);
  // The schema wants one party at least. An empty address is the only choice that does not count as a person.
  return bag ?? element('pat:PartyBag', element('com:CorrespondenceAddress', element('com:PartyIdentifier')));
}

export const opponent = (party: XmlElement): Element | undefined => optional('pat:Opponent', fullContact(party));

export const opponentsAgent = (party: XmlElement, position: number): Element | undefined =>
  complete('pat:RegisteredPractitioner', practitioner(party), { 'com:sequenceNumber': String(position + 1) });
