// A publication as one flat value, from its record and its ST.36 in either form of bibliography.
import { isoDate } from '../../model/document/date.ts';
import type { Filing } from '../../model/document/facts.ts';
import type { DocumentRecord, ResultFile } from '../../model/result/format.ts';
import { attribute, child, childrenNamed, hasText, type Node } from '../../model/text/tree.ts';
import {
  applicantsIn,
  itemsIn,
  nameOf,
  nationalClassesIn,
  oneLine,
  placeOf,
  printed,
} from '../../writers/st36/items.ts';
import { textOf } from './elements.ts';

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
  /** Translations and further sets of claims: a row for each abstract or claim. */
  otherTexts: { section: string; lang: string; text: string }[];
  files: Pick<ResultFile, 'path' | 'bytes' | 'sha256'>[];
  medium: string;
}

const SECTIONS = ['ABSTRACT', 'DESCRIPTION', 'CLAIMS'];

export function publicationOf(record: DocumentRecord, root?: Node): Publication {
  const { id, office, number, kind, status, form } = record;
  const bibliography = child(root, 'SDOBI') ?? child(root, 'BIBLIOGRAPHIC-DATA');
  const lang = attribute(root, 'LANG');
  // A disc's index names parties of which a document of page images says nothing.
  const parties = (found: Node[], listed: string[] = []): Party[] =>
    bibliography
      ? found.map((party) => ({ name: nameOf(party), ...placeOf(party) })).filter(({ name }) => name)
      : listed.map((name) => ({ name, city: null, country: null }));
  // A section may be nothing but page images.
  const sections = root?.children.filter((part) => SECTIONS.includes(part.rule.name) && hasText(part)) ?? [];
  const [abstract, description, claims] = SECTIONS.map((wanted) => {
    const all = sections.filter(({ rule }) => rule.name === wanted);
    return all.find((section) => attribute(section, 'LANG') === lang) ?? all[0];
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
    applicants: parties(applicantsIn(bibliography, office), record.applicants),
    inventors: parties(itemsIn(bibliography, 'inventors'), record.inventors),
    owners: parties(itemsIn(bibliography, 'owners')),
    agents: parties(itemsIn(bibliography, 'agents'), record.representatives),
    ipc: record.ipc ?? [],
    nationalClasses: record.nationalClasses ?? nationalClassesIn(bibliography),
    application: record.application ? filing(record.application) : null,
    priorities: (record.priorities ?? []).map(filing),
    citations: itemsIn(bibliography, 'citations').map(citationOf),
    abstract: abstract ? textOf(abstract) : null,
    description: description ? textOf(description) : null,
    claims: claims ? textsIn(claims) : [],
    otherTexts: others.flatMap((section) =>
      textsIn(section).map((text) => ({
        section: section.rule.name.toLowerCase(),
        lang: attribute(section, 'LANG'),
        text,
      })),
    ),
    files: record.files.map(({ path, bytes, sha256 }) => ({ path, bytes, sha256 })),
    medium: record.source.input,
  };
}

const filing = ({ office, number, date }: Filing): Filing => ({ office, number, date });

function textsIn(section: Node): string[] {
  return section.rule.name === 'CLAIMS' ? childrenNamed(section, 'CLAIM').map(textOf) : [textOf(section)];
}

function citationOf(cited: Node): Citation {
  const part = (name: string): string | null => oneLine(child(child(cited, 'DOCUMENT-ID'), name)) || null;
  return {
    type: cited.rule.name === 'B561' || cited.rule.name === 'PATCIT' ? 'patent' : 'other',
    text: printed(cited),
    office: part('COUNTRY'),
    number: part('DOC-NUMBER'),
    kind: part('KIND'),
    date: isoDate(part('DATE') ?? ''),
  };
}
