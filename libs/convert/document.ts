import { bytesOf, sizeOf } from '../model/bytes/span.ts';
import { decodeText } from '../model/charset/decode.ts';
import { type CodeCounts, DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Facts } from '../model/document/facts.ts';
import type { Frame } from '../model/document/frame.ts';
import { documentId } from '../model/document/identity.ts';
import { dataOf, type RawComponent, type RawDocument, sizeOfDocument } from '../model/document/raw-document.ts';
import { LIMITS } from '../model/limits.ts';
import { resultFile } from '../model/result/file.ts';
import type { DocumentRecord, ResultFile } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import { type Picture, picturesOf } from '../readers/pictures.ts';
import { type Stated, statedIn } from '../readers/read.ts';
import { textComponents, textDocument } from '../readers/text.ts';
import { facsimileDocument } from '../writers/st36/pages.ts';
import { writeTiff } from '../writers/tiff/write.ts';

export interface OutputFile {
  path: string;
  data: Uint8Array;
}

export interface ConvertedDocument {
  record: DocumentRecord;
  files: OutputFile[];
  /** Those whose raw bytes went to `rejected/`. */
  rejected: RawComponent[];
  diagnosticCounts: CodeCounts;
}

/** Only damage and the sender's own marks can give an exception code where the text gives none. */
function exceptionOf(raw: RawDocument, stated: Stated, texts: RawComponent[], pictures: Picture[]): Facts['exception'] {
  if (stated.status === 'D') return 'D';
  const empty = texts.every((text) => sizeOf(dataOf(text)) === 0) && pictures.every((picture) => picture.missing);
  return raw.components.length > 0 && stated.missing && empty ? 'M' : undefined;
}

/** The same raw document and options always give the same bytes. */
export async function convertDocument(raw: RawDocument, options: Options): Promise<ConvertedDocument> {
  const { identity, occurrence, place, components } = raw;
  const id = documentId(identity) + (occurrence > 1 ? `~${occurrence}` : '');
  const log = new DiagnosticLog(LIMITS.documentDiagnostics);
  for (const fault of raw.faults) log.add(fault.code, fault.detail, () => fault.place);
  if (!identity.office || !identity.number) {
    log.add('identity-incomplete', `The ${identity.number ? 'office' : 'number'} is not stated.`, () => place);
  }

  const texts = textComponents(raw);
  const pictures: Picture[] = [];
  const rejected = new Set<RawComponent>();
  for (const component of components) {
    if (texts.includes(component)) continue;
    const errors = log.errors;
    pictures.push(...(await picturesOf(component, identity, (pictures.at(-1)?.frame.page ?? 0) + 1, log)));
    if (log.errors > errors || component.sound < component.records.length) rejected.add(component);
  }

  const stated = statedIn(raw);
  const exception = exceptionOf(raw, stated, texts, pictures);
  // A record that only says "deleted" or "missing" has no text to parse.
  const hasText = texts.some((text) => !exception || sizeOf(dataOf(text)) > 0);
  const text = hasText ? textDocument(raw, texts, pictures, options.biblio, log) : null;
  if (text && !text.whole) for (const component of texts) rejected.add(component);
  const { xml, facts, imageFiles } = text ?? facsimileDocument(raw, pictures, stated, options.biblio, log);

  const files: OutputFile[] = [];
  const output = (path: string, data: Uint8Array, image?: Frame): ResultFile => {
    files.push({ path, data });
    const file = resultFile(path, data);
    if (image) file.image = image;
    return file;
  };
  const name = `documents/${id}/${documentId(identity)}`;
  const listed = [output(`${name}.xml`, Buffer.from(xml))];
  const pages: { tiff: Uint8Array; frame: Frame }[] = [];
  for (const [index, { component, image, kept, frame, replaced }] of pictures.entries()) {
    const path = `documents/${id}/${imageFiles[index]}`;
    if (image) {
      const tiff = writeTiff(
        { data: image.data, date: image.date, header: image.header, identity, frame },
        options.tiffTags,
      );
      listed.push(output(path, tiff, replaced ? undefined : frame));
      if (!replaced) pages.push({ tiff, frame });
    } else if (kept && component.isText && raw.encoding) {
      const decoded = decodeText(kept, raw.encoding, (code, _, detail) => log.add(code, detail, () => place));
      listed.push(output(path, Buffer.from(decoded.replace(/\r\n?|\x85/g, '\n'))));
    } else if (kept) listed.push(output(path, kept));
  }
  if (options.pdf && !text && pages.length > 0) {
    const { writePdf } = await import('../writers/pdf/write.ts');
    listed.push(output(`${name}.pdf`, await writePdf({ title: documentId(identity), images: pages })));
  }

  const record: DocumentRecord = {
    id,
    office: identity.office,
    number: identity.number,
    kind: identity.kind,
    publicationDate: facts.publicationDate,
    status: log.errors > 0 ? 'damaged' : 'converted',
    form: text ? 'text' : 'facsimile',
    source: { input: place.input, member: place.member, offset: place.offset, bytes: sizeOfDocument(raw) },
    files: listed,
    diagnostics: log.kept.map((found) => {
      const { input, member, ...here } = found;
      return input === place.input && member === place.member ? here : found;
    }),
  };
  Object.assign(record, facts);
  if (exception) record.exception ??= exception;
  if (stated.date) record.recordDate ??= stated.date;
  if (rejected.size > 0) {
    const path = (component: RawComponent): string =>
      `rejected/${id}/component-${components.indexOf(component) + 1}.bin`;
    record.rejected = [...rejected].map((component) => output(path(component), bytesOf(component.records.flat())));
  }
  return { record, files, rejected: [...rejected], diagnosticCounts: log.counts };
}
