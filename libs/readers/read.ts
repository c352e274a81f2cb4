import { bytesOf, placeOf, type Span, sizeOf } from '../model/bytes/span.ts';
import { decodeText } from '../model/charset/decode.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Document, Picture, Stated } from '../model/document/document.ts';
import type { Facts } from '../model/document/facts.ts';
import { dataOf, type RawComponent, type RawDocument } from '../model/document/raw-document.ts';
import { isWhole } from './pictures.ts';
import type { ComponentReader } from './reader.ts';
import { componentReader } from './readers.ts';
import { readText } from './text.ts';

const UNSTATED: Stated = { publicationDate: null, date: null, status: '', missing: false };

/** Only damage and the sender's own marks can give an exception code where the text gives none. */
function exceptionOf(raw: RawDocument, stated: Stated, texts: RawComponent[], pictures: Picture[]): Facts['exception'] {
  if (stated.status === 'D') return 'D';
  const empty = texts.every((text) => sizeOf(dataOf(text)) === 0) && pictures.every((picture) => picture.missing);
  return raw.components.length > 0 && stated.missing && empty ? 'M' : undefined;
}

async function picturesOf(
  raw: RawDocument,
  component: RawComponent,
  nextPage: number,
  log: DiagnosticLog,
): Promise<Picture[]> {
  const spans = dataOf(component);
  const report: Report = (code, at, detail) =>
    log.add(code, detail, () => (spans.length > 0 ? placeOf(spans, at) : placeOf(component.records[0] as Span[])));
  const reader = componentReader(component.format) as ComponentReader;
  const pictures = await reader.pictures({ component, identity: raw.identity, data: bytesOf(spans), report, nextPage });
  for (const picture of pictures) {
    if (!picture.kept || !component.isText || !raw.encoding) continue;
    picture.kept = Buffer.from(decodeText(picture.kept, raw.encoding, report).replace(/\r\n?|\x85/g, '\n'));
  }
  return pictures;
}

/** `rejected` are the components that had errors, whose raw bytes must be kept. */
export async function readDocument(
  raw: RawDocument,
  log: DiagnosticLog,
): Promise<{ document: Document; rejected: RawComponent[] }> {
  const { identity, components } = raw;
  const [first] = components;
  const reader = componentReader(first?.format);
  const allTexts = components.filter((component) => component.isText);
  const texts = reader?.texts?.(allTexts) ?? allTexts;

  const pictures: Picture[] = [];
  const rejected: RawComponent[] = [];
  for (const component of components) {
    if (texts.includes(component)) continue;
    const errors = log.errors;
    pictures.push(...(await picturesOf(raw, component, (pictures.at(-1)?.frame.page ?? 0) + 1, log)));
    if (log.errors > errors || !isWhole(component)) rejected.push(component);
  }

  const stated = (first && reader?.stated?.(first)) ?? UNSTATED;
  const exception = exceptionOf(raw, stated, texts, pictures);
  const errors = log.errors;
  // A record that only says "deleted" or "missing" has no text to parse.
  const text = texts.some((text) => !exception || sizeOf(dataOf(text)) > 0) ? readText(raw, texts, log) : null;
  if (text && (log.errors > errors || !texts.every(isWhole))) rejected.push(...texts);
  const facts: Facts = { publicationDate: stated.publicationDate, exception, recordDate: stated.date ?? undefined };
  return { document: { identity, stated, text, pictures, facts }, rejected };
}
