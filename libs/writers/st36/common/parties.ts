import { child, childrenNamed, type Node, textOf } from '../../../model/text/tree.ts';
import { element, optionalText, textElement } from '../xml.ts';
import { codeIn, meaningOf } from './codes.ts';
import type { FieldReader, Write } from './reader.ts';

const isNamed = (party: Node): boolean => ['SNM', 'ONM', 'FNM'].some((tag) => child(party, tag));

/** EBD puts a whole name, of a person or a firm, in SNM, which is a surname only beside a given name. */
function nameOf(reader: FieldReader, party: Node, role = '', unit = ''): string {
  const has = (tag: string): boolean => child(party, tag) !== undefined;
  if (!has('FNM') && !has('ONM') && !role && !unit) {
    return reader.required('name', party, 'SNM') + reader.optional('registered-number', party, 'IID');
  }
  const isPerson = has('SNM') || !has('ONM');
  return (
    reader.optional('prefix', party, 'TTL') +
    (isPerson ? reader.required('last-name', party, 'SNM') : reader.required('orgname', party, 'ONM')) +
    reader.optional('first-name', party, 'FNM') +
    reader.optional('suffix', party, 'SFX') +
    reader.optional('iid', party, 'IID') +
    optionalText('role', role) +
    (isPerson ? reader.optional('orgname', party, 'ONM') : '') +
    optionalText('department', unit || reader.text(party, 'ODV')) +
    every(reader, 'synonym', party, 'SYN')
  );
}

export const every = (reader: FieldReader, name: string, parent: Node | undefined, tag: string): string =>
  childrenNamed(parent, tag)
    .map((node) => reader.optional(name, node))
    .join('');

export function addressbook(reader: FieldReader, party: Node, role = '', remark = ''): string {
  const adr = child(party, 'ADR');
  // The USPTO gives its own residents a state and no country.
  const isUsResident = reader.publication.office === 'US' && textOf(child(adr, 'STATE')) !== '' && !child(adr, 'CTRY');
  const street = childrenNamed(adr, 'STR').map((line) => reader.text(line));
  const address =
    reader.optional('address-1', adr, 'ONM') +
    reader.optional('address-2', adr, 'ODV') +
    reader.optional('mailcode', adr, 'OMC') +
    reader.optional('pobox', adr, 'PBOX') +
    optionalText('street', street.join('\n').trim()) +
    reader.optional('city', adr, 'CITY') +
    reader.optional('county', adr, 'CNTY') +
    reader.optional('state', adr, 'STATE') +
    reader.optional('postcode', adr, 'PCODE') +
    (isUsResident ? textElement('country', 'US') : reader.required('country', adr, 'CTRY'));
  const contacts =
    every(reader, 'phone', adr, 'TEL') + every(reader, 'fax', adr, 'FAX') + every(reader, 'ead', adr, 'EAD');
  const content = nameOf(reader, party, role) + element('address', address) + contacts;
  const remarks = remark ? [remark] : childrenNamed(party, 'DTXT').map((node) => reader.text(node));
  return element('addressbook', content + optionalText('dtext', remarks.filter(Boolean).join('; ')));
}

export const applicant: Write = (reader, party, name, sequence) => {
  if (party.parent && party.rule.name !== reader.applicantTag) return '';
  const type = party.rule.name === 'B721' ? 'applicant-inventor' : 'applicant';
  const states = every(reader, 'country', child(party, 'B716EP') ?? child(party, 'B736EP'), 'CTRY');
  const content =
    addressbook(reader, party) +
    element('nationality', reader.required('country', party, 'NCTRY', 'CTRY')) +
    element('residence', reader.required('country', party, 'RCTRY', 'CTRY')) +
    (states && element('designated-states', states));
  const designation = states ? 'as-indicated' : 'all';
  return element(name, content, ` sequence="${sequence}" app-type="${type}" designation="${designation}"`);
};

export const inventor: Write = (reader, party, name, sequence) => {
  const waiver = isNamed(party) ? '' : reader.text(party, 'B725EP');
  const content = waiver ? element('addressbook', textElement('text', waiver)) : addressbook(reader, party);
  return element(name, content, ` sequence="${sequence}"`);
};

export const agent: Write = (reader, party, name, sequence) =>
  element(name, addressbook(reader, party), ` sequence="${sequence}" rep-type="attorney"`);

export const assignee: Write = (reader, party, name) =>
  element(name, addressbook(reader, party, reader.text(reader.beside(party, 1, 'B732US'))));

export const examiner: Write = (reader, party, name) => {
  const unit = party.rule.name === 'B746' ? reader.text(party.parent ?? undefined, 'B748US') : '';
  return element(name, nameOf(reader, party, '', unit));
};

export const licence: Write = (reader, party, name) => {
  const states = every(reader, 'country', child(party, 'B796'), 'CTRY');
  return element(name, element('licensee', addressbook(reader, party)) + (states && element('effective-in', states)));
};

const [FILED, INADMISSIBLE, NOT_FILED] = [
  'date-opposition-filed',
  'date-inadmissable',
  'date-deemed-not-to-have-been-filed',
];
/** EBD 7.13.5: what the date is of, by KIND. No element dates an intervention or a withdrawal. */
const OPPOSITION_DATES = [FILED, FILED, INADMISSIBLE, NOT_FILED, '', '', '', INADMISSIBLE, NOT_FILED, ''];
/** From this KIND on, the party has withdrawn or is an intervener. */
const FIRST_SPECIAL_KIND = 4;

export const opponent: Write = (reader, party, name) => {
  if (!isNamed(party)) return '';
  const attorney = child(party, 'B784');
  const kind = child(party, 'KIND');
  const event = OPPOSITION_DATES[codeIn(kind)] ?? FILED;
  const date = event && reader.optional('date', party, 'DATE');
  return (
    element(name, addressbook(reader, party, '', codeIn(kind) >= FIRST_SPECIAL_KIND ? meaningOf(kind) : '')) +
    (attorney ? element('attorney-or-agent', addressbook(reader, attorney), ' rep-type="attorney"') : '') +
    (date && element(event, date))
  );
};
