import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { useWindowEvent } from '../hooks.ts';
import { documentLink } from '../links.ts';
import { Notice } from '../shell/states.tsx';
import { Background } from './background.ts';
import { FrontPage } from './front-page.tsx';
import { markup } from './markup.tsx';
import { Preview } from './preview.tsx';
import type { DocumentProps } from './props.ts';
import { PIXELS_PER_POINT, sheetsOf } from './sheets.ts';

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

export function FullText({ holder, record, xml }: DocumentProps & { xml: string }): VNode {
  const root = useMemo(() => new DOMParser().parseFromString(xml, 'application/xml').documentElement, [xml]);
  const background = useMemo(() => new Background(), [root]);
  if (root.closest('parsererror') ?? root.querySelector('parsererror')) {
    return <Notice tone="bad">This browser cannot read the document’s XML. See it under XML, or download it.</Notice>;
  }

  const sheets = new Map(sheetsOf(record).map((sheet) => [sheet.images[0]?.name, sheet]));
  const picture = (image: Element, instead?: ComponentChildren): ComponentChildren => {
    const name = image.getAttribute('file') ?? '';
    const sheet = sheets.get(name);
    if (!sheet) return instead ?? <span class="absent">Image not available{name && `: ${name}`}</span>;
    const width = Math.min(sheet.width * PIXELS_PER_POINT, COLUMN_PIXELS);
    return (
      <a
        class={image.getAttribute('inline') === 'yes' ? 'picture inline' : 'picture'}
        href={documentLink(holder, record.id, { view: 'pages', file: name })}
        aria-label={`Open ${name}`}
        style={{ width: `${width}px` }}
      >
        <Preview
          holder={holder}
          record={record}
          name={name}
          width={width}
          background={background}
          style={{ aspectRatio: sheet.width / sheet.height }}
        />
      </a>
    );
  };

  const parts = [...root.children].filter(({ tagName }) => PARTS.has(tagName));
  const labelOf = (part: Element): string => {
    const lang = parts.some((other) => other !== part && other.tagName === part.tagName) && part.getAttribute('lang');
    return `${part.getAttribute('claim-type') ?? PARTS.get(part.tagName)}${lang ? ` (${lang})` : ''}`;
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
        <PrintButton background={background} />
      </nav>
      <article class="card paper">
        <section id="part-0" tabIndex={-1}>
          <FrontPage record={record} biblio={root.querySelector('SDOBI, bibliographic-data')} />
        </section>
        {parts.map((part, index) => (
          <section key={index} id={`part-${index + 1}`} tabIndex={-1} lang={part.getAttribute('lang') ?? undefined}>
            <h3 lang="en">{labelOf(part)}</h3>
            {markup(part, picture)}
          </section>
        ))}
      </article>
    </div>
  );
}

/** A browser prints at once, with whatever pictures it has, so this and Ctrl+P wait for the rest. */
function PrintButton({ background }: { background: Background }): VNode {
  const [waiting, setWaiting] = useState(false);
  const print = async (): Promise<void> => {
    setWaiting(true);
    await background.finished();
    await Promise.allSettled([...document.images].map((image) => image.decode()));
    setWaiting(false);
    window.print();
  };
  useWindowEvent('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey } = event as KeyboardEvent;
    if (key !== 'p' || !(ctrlKey || metaKey) || altKey) return;
    event.preventDefault();
    if (!waiting) void print();
  });
  return (
    <button type="button" class="quiet" disabled={waiting} onClick={print}>
      {waiting ? 'Loading drawings…' : 'Print'}
    </button>
  );
}
