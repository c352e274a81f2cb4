// A publication as one flat value, from its record and its ST.36 in either form of bibliography.
import { isoDate } from '../../model/document/date.ts';
import type { Filing } from '../../model/document/facts.ts';
import type { DocumentRecord, ResultFile } from '../../model/result/format.ts';
import { childrenOf, type Element, lineOf, textOf, within } from './elements.ts';

interface Party {
  name: string;
  city: string | null;
  country: string | null;
}

/** Where the source gives only a line of text, the parts are null. */
interface Citation {
  type: 'patent' | 'other';
  text: string;
  office: string | null;
  number: string | null;
  kind: string | null;
  date: string | null;
}

/** Every field is always there: null or an empty list where the source has nothing. Dates are whole or null. */
export interface Publication {
  id: string;
  office: string;
  number: string;
  kind: string;
  publicationDate: string | null;
  language: string | null;
  status: DocumentRecord['status'];
  form: DocumentRecord['form'];
  exception: string | null;
  titles: { lang: string; text: string }[];
  applicants: Party[];
  inventors: Party[];
  owners: Party[];
  agents: Party[];
  ipc: string[];
  nationalClasses: string[];
  application: Filing | null;
  priorities: Filing[];
  citations: Citation[];
  abstract: string | null;
  description: string | null;
  claims: string[];
  /** Translations, further sets of claims, and amended ones: a row for each abstract or claim. */
  otherTexts: { section: string; lang: string; text: string }[];
  files: Pick<ResultFile, 'path' | 'bytes' | 'sha256'>[];
  medium: string;
}

export function publicationOf(record: DocumentRecord, root?: Element): Publication {
  const { id, office, number, kind, status, form } = record;
  const [bibliography] = childrenOf(root, 'SDOBI', 'bibliographic-data');
  const lang = root?.attributes.lang ?? '';
  const parties = (tag: string, name: string): Party[] => within(bibliography, tag, name).flatMap(partyOf);
  // A disc's index names parties of which a document of page images says nothing.
  const orListed = (found: Party[], names: string[] = []): Party[] =>
    bibliography ? found : names.map((name) => ({ name, city: null, country: null }));
  const sections = childrenOf(root, 'abstract', 'description', 'claims', 'amended-claims').filter(hasWords);
  const [abstract, description, claims] = ['abstract', 'description', 'claims'].map((wanted) => {
    const all = sections.filter(({ name }) => name === wanted);
    return all.find(({ attributes }) => attributes.lang === lang) ?? all[0];
  });
  const others = sections.filter((section) => ![abstract, description, claims].includes(section));
  return {
    id,
    office,
    number,
    kind,
    publicationDate: record.publicationDate ?? null,
    language: lang || null,
    status,
    form,
    exception: record.exception ?? null,
    titles: (record.titles ?? []).map(({ lang, text }) => ({ lang, text })),
    applicants: orListed(parties('B711', 'applicant'), record.applicants),
    inventors: orListed(parties('B721', 'inventor'), record.inventors),
    owners: parties('B731', 'assignee'),
    agents: parties('B741', 'agent'),
    ipc: record.ipc ?? within(bibliography, 'classification-ipcr').map(lineOf),
    nationalClasses: childrenOf(bibliography, 'B500', 'classification-national')
      .flatMap((group) => within(group, ...NATIONAL_CLASSES))
      .map((symbol) => symbol.children.join('').trimEnd()),
    application: record.application ? filing(record.application) : null,
    priorities: (record.priorities ?? []).map(filing),
    citations: within(bibliography, 'B561', 'B562', 'patcit', 'nplcit').map(citationOf),
    abstract: abstract ? textOf(abstract) : null,
    description: description ? textOf(description) : null,
    claims: claims ? textsIn(claims) : [],
    otherTexts: others.flatMap((section) =>
      textsIn(section).map((text) => ({ section: section.name, lang: section.attributes.lang ?? '', text })),
    ),
    files: record.files.map(({ path, bytes, sha256 }) => ({ path, bytes, sha256 })),
    medium: record.source.input,
  };
}

/** Their spaces are kept, since a class and a subclass are told apart by position. */
const NATIONAL_CLASSES = ['B521', 'B522', 'B523', 'B524', 'B525', 'main-classification', 'further-classification'];

const filing = ({ office, number, date }: Filing): Filing => ({ office, number, date });

/** A section may be nothing but page images. */
function hasWords({ children }: Element): boolean {
  return children.some((child) => (typeof child === 'string' ? child.trim() !== '' : hasWords(child)));
}

function textsIn(section: Element): string[] {
  return section.name.endsWith('claims') ? childrenOf(section, 'claim').map(textOf) : [textOf(section)];
}

const valueIn = (parent: Element | undefined, ...names: string[]): string | null =>
  within(parent, ...names)
    .map(lineOf)
    .find(Boolean) ?? null;

function partyOf(party: Element): Party[] {
  const [surname, given] = [valueIn(party, 'snm', 'last-name'), valueIn(party, 'fnm', 'first-name')];
  const forenames = [given, valueIn(party, 'middle-name')].filter(Boolean).join(' ');
  const name = surname
    ? [surname, forenames].filter(Boolean).join(', ')
    : valueIn(party, 'onm', 'orgname', 'name', 'text');
  const [address] = within(party, 'adr', 'address');
  const place = { city: valueIn(address, 'city'), country: valueIn(address, 'ctry', 'country') };
  return name || forenames ? [{ name: name || forenames, ...place }] : [];
}

function citationOf(cited: Element): Citation {
  const [id] = childrenOf(cited, 'document-id');
  return {
    type: cited.name === 'B561' || cited.name === 'patcit' ? 'patent' : 'other',
    text: childrenOf(id ?? cited)
      .map(lineOf)
      .filter(Boolean)
      .join(' '),
    office: valueIn(id, 'country'),
    number: valueIn(id, 'doc-number'),
    kind: valueIn(id, 'kind'),
    date: isoDate(valueIn(id, 'date') ?? ''),
  };
}
