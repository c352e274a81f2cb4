// The bibliographic data by INID code (WIPO ST.9): the record's facts, and the words of the items that it lacks.
import type { VNode } from 'preact';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { lowered, raised } from '../../../libs/model/text/scripts.ts';

/** `join` puts all that is found on one line. */
const ITEMS: [inid: string, label: string, selector: string, join?: string][] = [
  ['86', 'International application', 'B861, pct-or-regional-filing-data'],
  ['87', 'International publication', 'B871, pct-or-regional-publishing-data'],
  ['60', 'Related documents', 'B600 > *, related-documents > *'],
  ['51', 'Locarno class', 'classification-locarno > :not(edition)', '; '],
  ['52', 'National class', 'B521, B522, bibliographic-data > classification-national > :not(country)', '; '],
  ['71', 'Applicant', 'B711, applicant'],
  ['73', 'Proprietor', 'B731, assignee'],
  ['72', 'Inventor', 'B721, inventor'],
  ['74', 'Representative', 'B741, agent'],
  ['84', 'Designated states', 'B840 ctry, designation-of-states :not(region) > country', ' '],
  ['56', 'References cited', 'B561, B562, references-cited > citation, references-cited > text'],
];
const PARTIES = 'B711, B721, B731, B741, applicant, assignee, inventor, agent';
/** An office's own references and codes, which would read as part of the name or number beside them. */
const UNPRINTED = `iid, irf, registered-number, nationality, residence, bnum, gazette-reference, parent-status, child-doc,
  citation > category, citation > classification-national`;

function highlighted(node: Node): string {
  if (!(node instanceof Element)) return node.textContent ?? '';
  const text = [...node.childNodes].map(highlighted).join('');
  return node.matches('sup, sup2') ? raised(text) : node.matches('sub, sub2') ? lowered(text) : text;
}

function wordsIn(node: Node): string[] {
  if (node instanceof Text) return [node.data.trim().replace(/\s+/g, ' ')].filter(Boolean);
  if (!(node instanceof Element) || node.matches(UNPRINTED)) return [];
  // Highlights stand within words, and a script must not run into its number.
  if (node.querySelector(':scope > sub, :scope > sup, :scope > i, :scope > b')) return [highlighted(node)];
  const words = [...node.childNodes].flatMap(wordsIn);
  return node.tagName === 'date'
    ? words.map((day) => day.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replace(/(-00)+$/, ''))
    : words;
}

export const lineOf = (element: Element): string => wordsIn(element).join(element.matches(PARTIES) ? ', ' : ' ');

export function FrontPage({ record, biblio }: { record: DocumentRecord; biblio: Element | null }): VNode {
  const { office, number, kind, publicationDate, application, priorities = [], ipc = [], titles = [] } = record;
  const linesAt = (selector: string): string[] => [...(biblio?.querySelectorAll(selector) ?? [])].map(lineOf);
  const items = [
    { inid: '40', label: 'Published', lines: [publicationDate] },
    { inid: '51', label: 'IPC', lines: [ipc.join(', ')] },
    { inid: '21', label: 'Application', lines: [application?.number] },
    { inid: '22', label: 'Filed', lines: [application?.date] },
    { inid: '30', label: 'Priority', lines: priorities.map((one) => [one.number, one.date, one.office].join(' ')) },
    ...ITEMS.map(([inid, label, selector, join]) => {
      const lines = linesAt(selector);
      return { inid, label, lines: join ? [lines.join(join)] : lines };
    }),
  ].filter(({ lines }) => lines.some(Boolean));
  const [main, ...translations] = titles.toSorted((a, b) => Number(b.lang === 'en') - Number(a.lang === 'en'));
  const others = [
    ...linesAt('bibliographic-data > text'),
    ...(record.setAside ?? []).map(({ path, text }) => `${path}: ${text}`),
  ];
  return (
    <header class="front">
      <p class="identity">
        <span>{linesAt('B121, plain-language-designation')[0]}</span>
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
        {items.map(({ inid, label, lines }) => (
          <div key={label} class="item">
            <dt>
              <span class="inid">({inid})</span> {label}
            </dt>
            {lines.map((line) => (
              <dd key={line}>{line}</dd>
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
