// What the index and the authority files say of a document that came as ST.36.
import { isoDate } from '../../model/document/date.ts';
import type { Facts } from '../../model/document/facts.ts';
import type { Identity } from '../../model/document/identity.ts';
import { addUpdates, deletesPriority, type Update } from '../../model/document/updates.ts';
import {
  bibliographyElement,
  bibliographyOf,
  languageOf,
  publicationDateIn,
} from '../../model/publication/bibliography.ts';
import { nationalClassesAsWritten } from '../../model/publication/classes.ts';
import { textSections } from '../../model/publication/read.ts';
import type { Party } from '../../model/publication/schema.ts';
import { lineOf, valueAt } from '../../model/publication/text.ts';
import { descendants, first, type XmlElement } from '../../model/xml/tree.ts';

const namesOf = (parties: Party[]): string[] => parties.map(({ name }) => name);

/** The EPO's statuses: new, replacement, deletion, correction. The USPTO's attribute names a stage of production. */
const RECORD_STATUS = /^[NRDC]$/;

function updateOf(root: XmlElement | undefined, identity: Identity): Update {
  const sdobi = first(root, 'SDOBI');
  const status = root?.attributes.status?.toUpperCase() ?? '';
  const named = (wanted: string): XmlElement[] => (sdobi ? descendants(sdobi, ({ name }) => name === wanted) : []);
  return {
    ...identity,
    status: RECORD_STATUS.test(status) ? status : '',
    changes: named('ep-chg').map(({ attributes }) => ({
      tag: attributes.btag ?? '',
      status: attributes.status?.toUpperCase() ?? '',
    })),
    valueIn: (tag, part) => (part ? valueAt(named(tag)[0], part) : lineOf(named(tag)[0])),
  };
}

export function factsOf(root: XmlElement | undefined, identity: Identity): Facts {
  const read = bibliographyOf(root, identity.office);
  const bibliography = bibliographyElement(root);
  const sections = textSections(root);
  const languagesOf = (name: string): string[] => [
    ...new Set(
      sections.filter((section) => section.name === name).map((section) => languageOf(section) || languageOf(root)),
    ),
  ];
  const publicationDate = publicationDateIn(root);
  // The USPTO produces a document some weeks before it is published, and it takes effect only then.
  const dates = [isoDate(root?.attributes['date-produced'] ?? ''), publicationDate].filter((date) => date !== null);
  const stated = {
    recordDate: dates.sort().at(-1),
    searchable: {
      abstract: languagesOf('abstract'),
      description: languagesOf('description'),
      claims: languagesOf('claims'),
    },
    application: read.application ?? undefined,
    priorities: read.priorities,
    titles: read.titles,
    ipc: read.ipc,
    applicants: namesOf(read.applicants),
    inventors: namesOf(read.inventors),
    representatives: namesOf(read.agents),
    language: read.language ?? undefined,
    designatedStates: read.designatedStates.join(' '),
    nationalClasses: nationalClassesAsWritten(bibliography),
  } satisfies Partial<Facts>;
  const isStated = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));
  const facts: Facts = {
    publicationDate,
    ...Object.fromEntries(Object.entries(stated).filter(([, value]) => isStated(value))),
  };
  const update = updateOf(root, identity);
  addUpdates(facts, update);
  if (!facts.priorities && deletesPriority(update)) facts.deletesPriorities = true;
  return facts;
}
