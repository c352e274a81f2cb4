import { bytesOf, placeOf, type Span } from '../model/bytes/span.ts';
import { decodeText } from '../model/charset/decode.ts';
import type { DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Document, Picture } from '../model/document/document.ts';
import { dataOf, type RawComponent, type RawDocument } from '../model/document/raw-document.ts';
import { type Stated, type StatedFields, UNSTATED } from '../model/document/stated.ts';
import { isWhole, overrunAsDamage } from './pictures.ts';
import type { ComponentReader } from './reader.ts';
import { componentReader } from './readers.ts';
import { readRow } from './register/read.ts';
import { textPagesOf } from './st35/text-pages.ts';
import { readSt36 } from './st36/read.ts';
import { FORMAT as ST36 } from './st36/syntax.ts';
import { itemsOf, markOf, statedByAll } from './statuses.ts';
import { readText } from './text.ts';

/** A component, with what its prefix, index line or TIFF header states. */
interface StatedComponent {
  component: RawComponent;
  stated: Stated;
  mark: string;
  /** The sender deleted it, or replaced it with a later component. */
  withdrawn: boolean;
}

function statedBy(component: RawComponent): Stated {
  const stated = componentReader(component.format)?.stated?.(component) ?? UNSTATED;
  const index = component.listed?.lines;
  return index ? { ...stated, items: { ...stated.items, index } } : stated;
}

function withMarks(components: RawComponent[], all: Stated[], whole: Stated): StatedComponent[] {
  const latest = new Map<Stated['component'], Stated>();
  for (const stated of all) latest.set(stated.component, stated);
  return components.map((component, at) => {
    const stated = all[at] as Stated;
    const mark = markOf(stated, whole);
    const last = latest.get(stated.component) as Stated;
    const withdrawn = mark === 'D' || (last !== stated && /[RD]/.test(last.componentStatus));
    return { component, stated, mark, withdrawn };
  });
}

/** Whether a component has no data, or only one repeated padding byte. */
function isEmpty(component: RawComponent): boolean {
  const data = bytesOf(dataOf(component));
  return data.every((byte) => byte === data[0]);
}

async function picturesOf(
  raw: RawDocument,
  component: RawComponent,
  nextPage: number,
  log: DiagnosticLog,
): Promise<Picture[]> {
  const spans = dataOf(component);
  const report = overrunAsDamage(component, (code, at, detail) =>
    log.add(code, detail, () => (spans.length > 0 ? placeOf(spans, at) : placeOf(component.records[0] as Span[]))),
  );
  const reader = componentReader(component.format) as ComponentReader;
  const pictures = await reader.pictures({ component, identity: raw.identity, data: bytesOf(spans), report, nextPage });
  for (const picture of pictures) {
    if (!picture.kept || !component.isText || !raw.encoding) continue;
    const text = decodeText(picture.kept, raw.encoding, raw.identity.office, report);
    picture.kept = Buffer.from(text.replace(/\r\n?|\x85/g, '\n'));
  }
  return pictures;
}

/** `rejected` are the components that had errors, whose raw bytes must be kept. */
export async function readDocument(
  raw: RawDocument,
  log: DiagnosticLog,
): Promise<{ document: Document; rejected: RawComponent[] }> {
  const { identity, components } = raw;
  if (components[0]?.format === ST36) return readSt36(raw, log, (file) => picturesOf(raw, file, 0, log));
  if (components[0]?.row) return readRow(raw, components[0].row, log);
  const all = components.map(statedBy);
  const stated = statedByAll(all);
  const withStatus = withMarks(components, all, stated);
  // A record that only says "deleted" or "missing" has no text to parse.
  const isNotice = ({ component, mark }: StatedComponent): boolean =>
    (stated.status === 'D' || mark === 'M') && isEmpty(component);
  const candidates: RawComponent[] = [];
  for (const each of withStatus)
    if (each.component.isText && !each.withdrawn && !isNotice(each)) candidates.push(each.component);
  const texts = componentReader(components[0]?.format)?.texts?.(candidates, components) ?? candidates;
  const isText = new Set(texts);

  const pictures: Picture[] = [];
  const rejected: RawComponent[] = [];
  const marked: NonNullable<StatedFields['marked']> = [];
  for (const { component, mark, withdrawn } of withStatus) {
    const errors = log.errors;
    const nextPage = (pictures.at(-1)?.frame.page ?? 0) + 1;
    const own = isText.has(component) ? [] : await picturesOf(raw, component, nextPage, log);
    for (const picture of own) pictures.push(Object.assign(picture, { status: mark, replaced: withdrawn }));
    if (!isText.has(component) && (log.errors > errors || !isWhole(component))) rejected.push(component);
    if (mark !== 'R' && mark !== 'D' && mark !== 'M') continue;
    const places = component.isText ? [{ page: 0, frame: 0 }] : own.map((picture) => picture.frame);
    for (const { page, frame } of places) marked.push({ page, frame, status: mark });
  }

  const errors = log.errors;
  const text = texts.length > 0 ? readText(raw, texts, log) : null;
  if (text && (log.errors > errors || !texts.every(isWhole))) rejected.push(...texts);

  // A replacement whose only pages are marked as missing does not make the whole document missing.
  const isMissing = stated.status !== 'R' && withStatus.length > 0 && withStatus.every(({ mark }) => mark === 'M');
  const facts: Document['facts'] = {
    publicationDate: stated.publicationDate,
    exception: stated.status === 'D' ? 'D' : isMissing ? 'M' : undefined,
    recordDate: stated.amendmentDate ?? stated.date ?? undefined,
    recordStatus: /^[NRD]$/.test(stated.status) ? stated.status : undefined,
    revision: stated.revision || undefined,
    correction: stated.correction || undefined,
    amendmentDate: stated.amendmentDate ?? undefined,
    marked: marked.length > 0 ? marked : undefined,
    stated: itemsOf(all),
  };
  const textPages = textPagesOf(
    raw,
    texts,
    texts.map((component) => all[components.indexOf(component)] as Stated),
  );
  const isTextOcr =
    texts.length > 0 && texts.every((each) => all[components.indexOf(each)]?.component.startsWith('OCR'));
  return { document: { identity, stated, text, isTextOcr, textPages, pictures, facts }, rejected };
}
