// A publication's front page, with its items under their INID codes (WIPO ST.9).
import type { VNode } from 'preact';
import { bibliographyElement } from '../../../libs/model/publication/bibliography.ts';
import { nationalClass } from '../../../libs/model/publication/classes.ts';
import { publicationOf } from '../../../libs/model/publication/read.ts';
import type { Party, Related } from '../../../libs/model/publication/schema.ts';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { select, textContent, type XmlElement } from '../../../libs/model/xml/tree.ts';
import { printed, printedParty } from './printed.ts';

type Value = string | null | undefined;

interface Item {
  inid?: string;
  label: string;
  lines: Value[];
}

const joined = (...values: Value[]): string => values.filter(Boolean).join(' ');

function printedRelation({ type, role, application, office, number, kind, date }: Related): string {
  const filed = application && joined(application.office, application.number, application.date);
  const published = number && joined(office, number, kind, date);
  return `${type}${role === 'child' ? ' (of this application)' : ''}: ${[filed, published].filter(Boolean).join(', ')}`;
}

/** The classes that the examiner searched. A national class is laid out by position, so it keeps its padding. */
function fieldOfSearch(bibliography: XmlElement | undefined, office: string): string[] {
  const fields = select(bibliography, 'field-of-search|us-field-of-classification-search/*', 'B500/B580/*');
  return fields.flatMap((field) => {
    const national =
      field.name === 'B582'
        ? [field]
        : field.name === 'classification-national'
          ? select(field, 'main-classification|further-classification')
          : [];
    return national.length > 0 ? national.map((symbol) => nationalClass(office, textContent(symbol))) : printed(field);
  });
}

function itemsOf(record: DocumentRecord, root: XmlElement | undefined): Item[] {
  const publication = publicationOf(record, root);
  const { application, pct, office } = publication;
  const bibliography = bibliographyElement(root);
  /** A `Publication` has no street addresses, so they are taken from the XML where it lists the same parties. */
  const parties = (known: Party[], ...paths: string[]): string[] => {
    const stated = select(bibliography, ...paths)
      .map(printedParty)
      .filter(Boolean);
    const short = ({ name, city, state, country }: Party): string =>
      [name, city, state, country].filter(Boolean).join(', ');
    return stated.length >= known.length ? stated : known.map(short);
  };
  const applicants = ['B700/B710/B711', 'parties|us-parties/applicants|us-applicants/*'];
  const examiner = (path: string): string[] =>
    select(bibliography, `examiners/${path}`).map((person) =>
      select(person, 'first-name', 'last-name', 'name').map(printed).join(' '),
    );
  return [
    { inid: '40', label: 'Published', lines: [publication.publicationDate] },
    { inid: '51', label: 'IPC', lines: [publication.ipc.join(', ')] },
    { inid: '21', label: 'Application', lines: [application?.number] },
    { inid: '22', label: 'Filed', lines: [application?.date] },
    {
      inid: '30',
      label: 'Priority',
      lines: publication.priorities.map((one) => joined(one.number, one.date, one.office)),
    },
    { inid: '86', label: 'International application', lines: [joined(pct?.applicationNumber, pct?.filingDate)] },
    { inid: '87', label: 'International publication', lines: [joined(pct?.publicationNumber, pct?.publicationDate)] },
    { inid: '60', label: 'Related documents', lines: publication.related.map(printedRelation) },
    { inid: '51', label: 'Locarno class', lines: [publication.locarno.join('; ')] },
    { inid: '52', label: 'CPC', lines: [publication.cpc.join(', ')] },
    { inid: '52', label: 'National class', lines: [publication.nationalClasses.join('; ')] },
    { inid: '58', label: 'Field of search', lines: [fieldOfSearch(bibliography, office).join('; ')] },
    // A grant that names no applicant is shown without one, although the exports then take its inventors or owners.
    { inid: '71', label: 'Applicant', lines: parties(bibliography ? [] : publication.applicants, ...applicants) },
    { inid: '73', label: 'Proprietor', lines: parties(publication.owners, 'B700/B730/B731', 'assignees/assignee') },
    {
      inid: '72',
      label: 'Inventor',
      lines: parties(publication.inventors, 'B700/B720/B721', 'parties|us-parties/inventors/*'),
    },
    {
      inid: '74',
      label: 'Representative',
      lines: parties(publication.agents, 'B700/B740/B741', 'parties|us-parties/agents/agent'),
    },
    { label: 'Primary examiner', lines: examiner('primary-examiner') },
    { label: 'Assistant examiner', lines: examiner('assistant-examiner') },
    { inid: '84', label: 'Designated states', lines: [publication.designatedStates.join(' ')] },
    { inid: '56', label: 'References cited', lines: publication.citations.map(({ text }) => text) },
  ].filter(({ lines }) => lines.some(Boolean));
}

export function FrontPage({
  record,
  root,
  ocrRoot,
}: {
  record: DocumentRecord;
  root: XmlElement;
  ocrRoot?: XmlElement;
}): VNode {
  const { office, number, kind, titles = [], setAside = [] } = record;
  const bibliography = bibliographyElement(root);
  const [main, ...translations] = titles.toSorted((a, b) => Number(b.lang === 'en') - Number(a.lang === 'en'));
  const others = [
    ...select(bibliography, 'text').map(printed),
    ...select(ocrRoot, 'bibliographic-data/text').map((text) => `OCR: ${printed(text)}`),
    ...setAside.map(({ path, text }) => `${path}: ${text}`),
  ];
  return (
    <header class="front">
      <p class="identity">
        <span>{select(bibliography, 'B100/B120/B121', 'plain-language-designation').map(printed)[0]}</span>
        <strong>
          {office} {number} {kind}
        </strong>
      </p>
      {main && <h2 lang={main.lang}>{main.text}</h2>}
      {translations.map(({ lang, text }) => (
        <p key={lang} class="muted" lang={lang}>
          {text}
        </p>
      ))}
      <dl>
        {itemsOf(record, root).map(({ inid, label, lines }) => (
          <div key={label} class="item">
            <dt>
              {inid && <span class="inid">({inid})</span>} {label}
            </dt>
            {lines.map((line, index) => (
              <dd key={index}>{line}</dd>
            ))}
          </div>
        ))}
      </dl>
      {others.length > 0 && (
        <details>
          <summary>Other data in the source</summary>
          {others.map((line, index) => (
            <div key={index} class="small">
              {line}
            </div>
          ))}
        </details>
      )}
    </header>
  );
}
