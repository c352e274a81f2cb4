// The bibliographic data by INID code (WIPO ST.9): the record's facts, and the words of the items that it lacks.
import type { VNode } from 'preact';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { childrenNamed, fromXml, made, type Node } from '../../../libs/model/text/tree.ts';
import { type Item, itemsIn, printed, printedParty } from '../../../libs/writers/st36/items.ts';

export function treeOf(element: Element): Node {
  const content = [...element.childNodes].flatMap((node) =>
    node instanceof Element ? treeOf(node) : node instanceof Text ? made('#TEXT', node.data) : [],
  );
  return fromXml(
    element.tagName,
    [...element.attributes].map(({ name, value }) => [name, value]),
    content,
  );
}

/** How a document is related is in the element's name: `continuation-in-part`, or the INID code in `B620`. */
function printedRelation(relation: Node): string {
  const { name } = relation.rule;
  return `${/^B\d/.test(name) ? `(${name.slice(1, 3)})` : `${name.toLowerCase()}:`} ${printed(relation)}`;
}

export function FrontPage({ record, biblio }: { record: DocumentRecord; biblio: Element | null }): VNode {
  const { office, number, kind, publicationDate, application, priorities = [], ipc = [], titles = [] } = record;
  const tree = biblio ? treeOf(biblio) : undefined;
  const linesOf = (item: Item, print = printed): string[] => itemsIn(tree, item).map(print);
  const items = [
    { inid: '40', label: 'Published', lines: [publicationDate] },
    { inid: '51', label: 'IPC', lines: [ipc.join(', ')] },
    { inid: '21', label: 'Application', lines: [application?.number] },
    { inid: '22', label: 'Filed', lines: [application?.date] },
    { inid: '30', label: 'Priority', lines: priorities.map((one) => [one.number, one.date, one.office].join(' ')) },
    { inid: '86', label: 'International application', lines: linesOf('pctFiling') },
    { inid: '87', label: 'International publication', lines: linesOf('pctPublication') },
    { inid: '60', label: 'Related documents', lines: linesOf('related', printedRelation) },
    { inid: '51', label: 'Locarno class', lines: [linesOf('locarnoClasses').join('; ')] },
    { inid: '52', label: 'National class', lines: [linesOf('nationalClasses').join('; ')] },
    { inid: '71', label: 'Applicant', lines: linesOf('applicants', printedParty) },
    { inid: '73', label: 'Proprietor', lines: linesOf('owners', printedParty) },
    { inid: '72', label: 'Inventor', lines: linesOf('inventors', printedParty) },
    { inid: '74', label: 'Representative', lines: linesOf('agents', printedParty) },
    { inid: '84', label: 'Designated states', lines: [linesOf('states').join(' ')] },
    { inid: '56', label: 'References cited', lines: linesOf('citations') },
  ].filter(({ lines }) => lines.some(Boolean));
  const [main, ...translations] = titles.toSorted((a, b) => Number(b.lang === 'en') - Number(a.lang === 'en'));
  const others = [
    ...childrenNamed(tree, 'TEXT').map(printed),
    ...(record.setAside ?? []).map(({ path, text }) => `${path}: ${text}`),
  ];
  return (
    <header class="front">
      <p class="identity">
        <span>{linesOf('designation')[0]}</span>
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
