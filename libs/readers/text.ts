import { bytesOf, placeOf, sizeOf } from '../model/bytes/span.ts';
import { decodeText } from '../model/charset/decode.ts';
import { bytesBefore, ENCODINGS, type Encoding } from '../model/charset/encodings.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Document } from '../model/document/document.ts';
import { documentId, type Identity } from '../model/document/identity.ts';
import { dataOf, dataOfAll, type RawComponent, type RawDocument } from '../model/document/raw-document.ts';
import { LIMITS } from '../model/limits.ts';
import { componentReader, textReader } from './readers.ts';
import { hasTooMuchMarkup } from './text-size.ts';

/** This much of a text holds its bibliography. */
const FRONT_PAGE_LENGTH = 64 << 10;

/** A Japanese text may leave out the era, which ST.35 states in item 5, and pad the year and the serial with zeros. */
function agrees(own: Identity, stated: Identity): boolean {
  if (documentId({ ...own, office: stated.office }) === documentId(stated)) return true;
  const [, era, year, serial] = /^([MTSH])(\d\d)0*(\d+)$/.exec(stated.number) ?? [];
  if (stated.office !== 'JP' || !era || own.kind !== stated.kind) return false;
  return new RegExp(`^${era}?0*${Number(year)}[-/]?0*${serial}$`).test(own.number);
}

/** Plain text in several components, such as OCR gives for each page, gets a blank line between them. */
function parted(text: string, components: RawComponent[], encoding: Encoding): string {
  if (components.length < 2 || text === '' || /<(PATDOC|SDO[A-Z]{2})\b/i.test(text)) return text;
  return components.map((component) => ENCODINGS[encoding].decode(bytesOf(dataOf(component)))).join('\n\n');
}

/** Joins, decodes and parses the components of a document's text. */
export function readText(raw: RawDocument, texts: RawComponent[], log: DiagnosticLog): Document['text'] {
  const { identity, encoding = { encoding: 'utf-8', rivals: [] } } = raw;
  // Text is never joined across a gap, as that would make a sentence nobody wrote.
  const damaged = texts.findIndex(({ sound, records }) => sound < records.length);
  const usable = damaged < 0 ? texts : texts.slice(0, damaged + 1);
  let spans = dataOfAll(usable);
  if (sizeOf(spans) > LIMITS.textBytes) {
    log.add('document-too-large', `The text is longer than ${LIMITS.textBytes >> 20} MiB.`, () => raw.place);
    spans = [];
  }

  const early: Parameters<Report>[] = [];
  const decoded = decodeText(bytesOf(spans), encoding, identity.office, (...fault) => early.push(fault));
  const sgml = parted(decoded, usable, encoding.encoding);
  const report: Report = (code, at, detail) =>
    log.add(code, detail, () =>
      spans.length > 0 ? placeOf(spans, bytesBefore(sgml, at, encoding.encoding)) : raw.place,
    );
  for (const fault of early) report(...fault);

  const last = texts.at(-1);
  if (texts.some((text) => text.short && (text !== last || !/<\/PATDOC\s*>/i.test(sgml.slice(-1000))))) {
    report('records-missing', sgml.length, 'The last records of the text are missing.');
  }
  const reader = textReader(sgml);
  // The record's prefix and the text each state an identity, and they should agree.
  if (componentReader(last?.format)?.stated) {
    const own = reader.identify(sgml.slice(0, 2048));
    if (own.number && own.kind && !agrees(own, identity)) {
      report('identity-disagrees', 0, `The prefix says ${documentId(identity)}, and the text ${documentId(own)}.`);
    }
  }
  if (hasTooMuchMarkup(sgml)) {
    const limit = LIMITS.textMarkup.toLocaleString('en');
    report(
      'document-too-large',
      0,
      `The text has more than ${limit} tags and attributes; only its start was converted.`,
    );
    // The cut has been reported already, so the parser need not report it again.
    return { tree: reader.parse(sgml.slice(0, FRONT_PAGE_LENGTH), () => {}), report };
  }
  return { tree: reader.parse(sgml, report), report };
}
