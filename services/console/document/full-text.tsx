import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseXml } from '../../../libs/codecs/xml/parse.ts';
import { bibliographyElement } from '../../../libs/model/publication/bibliography.ts';
import { withRevisionsAsElements } from '../../../libs/model/xml/revisions.ts';
import { hasText, select, textContent, type XmlElement } from '../../../libs/model/xml/tree.ts';
import { documentLink } from '../links.ts';
import { Notice } from '../shell/states.tsx';
import { Background } from './background.ts';
import { FrontPage } from './front-page.tsx';
import { markup } from './markup.tsx';
import { usePassage } from './passage.ts';
import { PrintButton } from './print-button.tsx';
import type { DocumentProps } from './props.ts';
import { DamageNotices, SheetInText } from './sheet-view.tsx';
import { sheetsOf } from './sheets.ts';

const PARTS = new Map([
  ['abstract', 'Abstract'],
  ['description', 'Description'],
  ['claims', 'Claims'],
  ['amended-claims', 'Amended claims'],
  ['amended-claims-statement', 'Statement on the amendment'],
  ['drawings', 'Drawings'],
  ['search-report-data', 'Search report'],
  ['ep-reference-list', 'References'],
]);
const COLUMN_PIXELS = 760;

/** Unreel's ST.36 has no element for the words before a US patent's claims, and keeps them in the bibliography. */
const CLAIMS_HEADING = /^SDOCL\/H: (.*)$/s;

function claimStatement(root: XmlElement): string | undefined {
  const kept = select(bibliographyElement(root), 'text').map((text) => CLAIMS_HEADING.exec(textContent(text))?.[1]);
  const statement = select(root, 'us-claim-statement').map(textContent)[0] ?? kept.find(Boolean);
  return statement?.toLowerCase() === 'claims' ? undefined : statement;
}

interface Props extends DocumentProps {
  query: URLSearchParams;
  xml: string;
  /** Empty where it has no recognised text. */
  ocrXml: string;
}

export function FullText({ resultPath, record, query, xml, ocrXml }: Props): VNode {
  const ocrRoot = useMemo(() => (ocrXml ? parseXml(ocrXml) : undefined), [ocrXml]);
  const root = useMemo(() => parseXml(xml), [xml]);
  const background = useMemo(() => new Background(), [root]);
  usePassage(query, root);
  if (!root) return <Notice tone="bad">This document’s XML cannot be read. See it under XML, or download it.</Notice>;

  const sheets = new Map(sheetsOf(record).map((sheet) => [sheet.images[0]?.ownName, sheet]));
  const picture = ({ attributes }: XmlElement, instead?: ComponentChildren): ComponentChildren => {
    const name = attributes.file ?? '';
    const sheet = sheets.get(name);
    if (!sheet) return instead ?? <span class="absent">Image not available{name && `: ${name}`}</span>;
    return (
      <>
        <a
          class={attributes.inline === 'yes' ? 'picture inline' : 'picture'}
          href={documentLink(resultPath, record.id, { view: 'pages', file: name })}
          aria-label={`Open ${name}`}
        >
          <SheetInText
            resultPath={resultPath}
            record={record}
            sheet={sheet}
            widest={COLUMN_PIXELS}
            background={background}
          />
        </a>
        <DamageNotices sheet={sheet} />
      </>
    );
  };

  const names = [...PARTS.keys()];
  const own = select(root, names.join('|'));
  // For each kind of section, the office's text outranks what OCR found.
  const recognised = select(ocrRoot, names.join('|')).filter(
    ({ name }) => !own.some((part) => part.name === name && hasText(part)),
  );
  const parts =
    recognised.length > 0
      ? [...own, ...recognised].toSorted((a, b) => names.indexOf(a.name) - names.indexOf(b.name))
      : own;
  const isOcr = (part: XmlElement): boolean =>
    ocrRoot ? recognised.includes(part) : Boolean(record.ocr) && hasText(part);
  const firstClaims = parts.find(({ name }) => name === 'claims');
  const labelOf = (part: XmlElement): string => {
    const lang = parts.some((other) => other !== part && other.name === part.name) && part.attributes.lang;
    return `${part.attributes['claim-type'] ?? PARTS.get(part.name)}${lang ? ` (${lang})` : ''}${isOcr(part) ? ', OCR' : ''}`;
  };
  const jump = (index: number): void => {
    const part = document.getElementById(`part-${index}`);
    part?.focus({ preventScroll: true });
    part?.scrollIntoView();
  };
  return (
    <div class="reading">
      <nav aria-label="Parts of the document">
        {['Front page', ...parts.map(labelOf)].map((label, index) => (
          <button key={index} type="button" class="quiet" onClick={() => jump(index)}>
            {label}
          </button>
        ))}
        <PrintButton loadPictures={() => background.finished()} />
      </nav>
      <article class="card paper">
        <section id="part-0" tabIndex={-1}>
          <FrontPage record={record} root={root} ocrRoot={ocrRoot} />
        </section>
        {parts.map((part, index) => (
          <section
            key={index}
            id={`part-${index + 1}`}
            tabIndex={-1}
            lang={part.attributes.lang}
            data-section={part.name}
          >
            <h3 lang="en">{labelOf(part)}</h3>
            {part === firstClaims && <p>{claimStatement(root)}</p>}
            {markup(withRevisionsAsElements(part), picture)}
          </section>
        ))}
      </article>
    </div>
  );
}
