import { first, select, type XmlElement } from '../xml/tree.ts';
import type { Party, Publication } from './schema.ts';
import { valueAt } from './text.ts';

/** The USPTO writes these where it has no country. */
const NO_COUNTRY = /^(?:unknown|omitted)$/i;

function partyOf(party: XmlElement, office: string): Party {
  const details = first(party, 'addressbook') ?? party;
  const given = [valueAt(details, 'fnm|first-name'), valueAt(details, 'middle-name')].filter(Boolean).join(' ');
  // `snm` and `name` hold a whole name, of a person or a firm, unless given names stand beside them.
  const surname = valueAt(details, 'snm|last-name|name');
  const address = first(details, 'adr|address');
  const state = valueAt(address, 'state');
  const countries = [valueAt(address, 'ctry|country'), valueAt(party, 'residence/country')];
  const country = countries.find((code) => code && !NO_COUNTRY.test(code));
  return {
    name: surname && given ? `${surname}, ${given}` : surname || valueAt(details, 'onm|orgname') || given,
    city: valueAt(address, 'city') || null,
    state: state || null,
    // The USPTO long gave its own residents a state and no country.
    country: country ?? (office === 'US' && state ? 'US' : null),
    firstName: given || null,
    lastName: (given ? surname : valueAt(details, 'last-name')) || null,
  };
}

export function partiesIn(
  bibliography: XmlElement | undefined,
  office: string,
): Pick<Publication, 'applicants' | 'inventors' | 'owners' | 'agents'> {
  const named = (parties: XmlElement[]): Party[] =>
    parties.map((party) => partyOf(party, office)).filter(({ name }) => name);
  const at = (...paths: string[]): Party[] => named(select(bibliography, ...paths));

  // Until 2012 the USPTO listed inventors as applicants, and under `inventors` only those who did not apply.
  const applying = select(bibliography, 'parties/applicants/applicant').filter(
    ({ attributes }) => attributes['app-type'] === 'applicant-inventor',
  );
  const listed = at('B700/B720/B721', 'parties|us-parties/inventors/inventor|deceased-inventor');
  const listedNames = new Set(listed.map(({ name }) => name));
  const inventors = [...named(applying).filter(({ name }) => !listedNames.has(name)), ...listed];

  const owners = at('B700/B730/B731', 'assignees/assignee');
  const applicants = at('B700/B710/B711', 'parties|us-parties/applicants|us-applicants/applicant|us-applicant');
  return {
    // A grant may name no applicant. A US patent was applied for by its inventors, and any other by its grantee.
    applicants: applicants.length > 0 ? applicants : office === 'US' ? inventors : owners,
    inventors,
    owners,
    agents: at('B700/B740/B741', 'parties|us-parties/agents/agent'),
  };
}
