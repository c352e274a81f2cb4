import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Section } from '../../../libs/model/document/frame.ts';
import { isPageName } from '../../../libs/model/document/ocr.ts';
import { ocrFileOf } from '../../../libs/model/result/document-files.ts';
import { useWindowEvent } from '../hooks.ts';
import { documentLink } from '../links.ts';
import { Background } from './background.ts';
import { OcrOfSheet } from './ocr.tsx';
import { PdfButton } from './pdf-button.tsx';
import { PrintButton } from './print-button.tsx';
import type { DocumentProps } from './props.ts';
import { DamageNotices, SheetImages, SheetInText } from './sheet-view.tsx';
import { PIXELS_PER_POINT, type Sheet, sheetsOf } from './sheets.ts';

const JUMPS: [Section, string][] = [
  ['bibliography', 'Front page'],
  ['abstract', 'Abstract'],
  ['description', 'Description'],
  ['claims', 'Claims'],
  ['drawings', 'Drawings'],
  ['amendment', 'Amendment'],
  ['search-report', 'Search report'],
];
const ZOOMS = [0.25, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 4];
const MARGIN = 32;
const MOST_PRELOADED = 40;
const PRINTED_PIXELS = 1600;
const px = (length: number): string => `${length}px`;

export function Viewer({ resultPath, record, startAt }: DocumentProps & { startAt: string | null }): VNode {
  const sheets = useMemo(() => sheetsOf(record), [record]);
  const first = sheets.findIndex(({ images }) => images.some(({ ownName }) => ownName === startAt));
  const [index, setIndex] = useState(Math.max(0, first));
  const [turns, setTurns] = useState(0);
  // Null means that the sheet is fitted to the window.
  const [chosenZoom, setZoom] = useState<number | null>(null);
  const desk = useRef<HTMLElement>(null);
  const [room, setRoom] = useState({ width: 800, height: 600 });
  const measure = (): void => setRoom(desk.current?.getBoundingClientRect() ?? room);
  useLayoutEffect(measure, []);
  useWindowEvent('resize', measure);

  const sheet = sheets[index] as Sheet;
  const [across, down] = turns % 2 === 0 ? [sheet.width, sheet.height] : [sheet.height, sheet.width];
  const fitting = Math.min((room.width - MARGIN) / across, (room.height - MARGIN) / down) / PIXELS_PER_POINT;
  const zoom = chosenZoom ?? Math.min(fitting, 2);
  const scale = zoom * PIXELS_PER_POINT;
  useKeptCentre(desk, zoom);

  const go = (to: number): void => {
    const next = Math.max(0, Math.min(sheets.length - 1, Math.trunc(to) || 0));
    setIndex(next);
    // The address names the page, so that reloading or coming back shows it again.
    const file = sheets[next]?.images[0]?.ownName ?? '';
    history.replaceState(history.state, '', documentLink(resultPath, record.id, { view: 'pages', file }));
    desk.current?.scrollTo({ top: 0 });
  };
  const tools = {
    previous: ['Previous page', '‹', 'p', () => go(index - 1)],
    next: ['Next page', '›', 'n', () => go(index + 1)],
    out: ['Zoom out', '−', '-', () => setZoom(ZOOMS.findLast((step) => step < zoom) ?? zoom)],
    in: ['Zoom in', '+', '+', () => setZoom(ZOOMS.find((step) => step > zoom) ?? zoom)],
    fit: ['Fit the window', 'Fit', '0', () => setZoom(null)],
    left: ['Rotate left', '↺', 'l', () => setTurns((turns + 3) % 4)],
    right: ['Rotate right', '↻', 'r', () => setTurns((turns + 1) % 4)],
  } as const;
  const tool = ([label, face, key, act]: (typeof tools)[keyof typeof tools], idle = false): VNode => (
    <button type="button" aria-label={label} title={`${label} (${key})`} aria-disabled={idle} onClick={act}>
      {face}
    </button>
  );
  useWindowEvent('keydown', (event) => {
    const { key, target, ctrlKey, metaKey, altKey } = event as KeyboardEvent;
    if (ctrlKey || metaKey || altKey || (target as Element).matches('input, select')) return;
    // The arrows pan a sheet that is wider than the window.
    const arrows = across * scale < room.width && { ArrowLeft: 'p', ArrowRight: 'n' };
    const meant = ({ '=': '+', ...arrows } as Record<string, string>)[key] ?? key;
    Object.values(tools).find(([, , shortcut]) => shortcut === meant)?.[3]();
  });

  // Every sheet is printed. The few of a usual document are loaded at once, so that the browser's own menu prints them too.
  const [printing, setPrinting] = useState(() => (sheets.length <= MOST_PRELOADED ? new Background() : undefined));
  const loadAllSheets = async (): Promise<void> => {
    const background = printing ?? new Background();
    setPrinting(background);
    await background.finished(sheets.flatMap(({ images }) => images).length);
  };

  const jumps = JUMPS.map(([section, label]) => ({
    section,
    label,
    at: sheets.findIndex(({ sections }) => sections.includes(section)),
  })).filter(({ at }) => at >= 0);
  const hasOcr = ocrFileOf(record) !== undefined;
  const here = jumps.findLast(({ section }) => sheet.sections.includes(section));
  return (
    <div class="card viewer">
      <div class="toolbar">
        <div class="actions">
          {tool(tools.previous, index === 0)}
          <input
            type="number"
            aria-label="Page"
            min={1}
            max={sheets.length}
            value={index + 1}
            onChange={(event) => go(event.currentTarget.valueAsNumber - 1)}
          />
          <span class="muted">of {sheets.length}</span>
          {tool(tools.next, index === sheets.length - 1)}
        </div>
        <nav class="actions" aria-label="Parts of the document">
          {jumps.map(({ section, label, at }) => (
            <button
              key={section}
              type="button"
              class="quiet"
              aria-current={sheet.sections.includes(section)}
              onClick={() => go(at)}
            >
              {label}
            </button>
          ))}
        </nav>
        <div class="actions">
          {tool(tools.out)}
          <output aria-label="Zoom">{Math.round(zoom * 100)}%</output>
          {tool(tools.in)}
          {tool(tools.fit)}
          {tool(tools.left)}
          {tool(tools.right)}
        </div>
      </div>
      <DamageNotices sheet={sheet} />
      <div class={hasOcr ? 'beside' : undefined}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
        <section ref={desk} class="desk" aria-label="The page" tabIndex={0} onPointerMove={pan}>
          <div style={{ width: px(across * scale), height: px(down * scale) }}>
            <div
              class="sheet frames"
              style={{ width: px(sheet.width * scale), height: px(sheet.height * scale), rotate: `${turns * 90}deg` }}
            >
              <SheetImages resultPath={resultPath} record={record} sheet={sheet} width={sheet.width * scale} />
            </div>
          </div>
        </section>
        {hasOcr && (
          <OcrOfSheet resultPath={resultPath} record={record} images={sheet.images.map(({ ownName }) => ownName)} />
        )}
      </div>
      <div class="toolbar small muted">
        <span class="grow">{sheet.images.map(({ ownName }) => ownName).join(', ')}</span>
        <PrintButton loadPictures={loadAllSheets} />
        {sheet.images.some(({ ownName }) => record.form === 'facsimile' || isPageName(ownName)) &&
          here &&
          !sheet.images.some(({ partial }) => partial) && (
            <PdfButton resultPath={resultPath} record={record} section={here.section}>
              {here.label} as PDF
            </PdfButton>
          )}
      </div>
      <div class="print-only all-sheets">
        {printing ? (
          sheets.map((each, position) => (
            <figure key={position}>
              <SheetInText
                resultPath={resultPath}
                record={record}
                sheet={each}
                widest={PRINTED_PIXELS}
                background={printing}
              />
              <DamageNotices sheet={each} />
            </figure>
          ))
        ) : (
          <p>The {sheets.length} images had not loaded. Use the Print button.</p>
        )}
      </div>
    </div>
  );
}

function pan({ buttons, pointerType, currentTarget, movementX, movementY }: PointerEvent): void {
  if (buttons === 1 && pointerType === 'mouse') (currentTarget as Element).scrollBy(-movementX, -movementY);
}

/** Keeps the same point of the page in the middle of the view when the zoom changes. */
function useKeptCentre({ current: desk }: { current: HTMLElement | null }, zoom: number): void {
  const x = desk ? (desk.scrollLeft + desk.clientWidth / 2) / desk.scrollWidth : 0;
  const y = desk ? (desk.scrollTop + desk.clientHeight / 2) / desk.scrollHeight : 0;
  useLayoutEffect(
    () => desk?.scrollTo(x * desk.scrollWidth - desk.clientWidth / 2, y * desk.scrollHeight - desk.clientHeight / 2),
    [zoom],
  );
}
