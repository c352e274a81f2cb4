import type { Recogniser } from '../codecs/ocr/recogniser.ts';
import { bytesOf } from '../model/bytes/span.ts';
import { type CodeCounts, DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Document } from '../model/document/document.ts';
import type { Frame } from '../model/document/frame.ts';
import { documentId } from '../model/document/identity.ts';
import { type RawComponent, type RawDocument, sizeOfDocument } from '../model/document/raw-document.ts';
import { LIMITS } from '../model/limits.ts';
import { resultFile } from '../model/result/file.ts';
import type { DocumentRecord, ResultFile } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import { readDocument } from '../readers/read.ts';
import type { OutputFile } from '../writers/sinks/output.ts';
import type { DocumentFile, Writing } from '../writers/writer.ts';
import { writersFor } from '../writers/writers.ts';

export interface ConvertedDocument {
  entry: DocumentRecord;
  files: OutputFile[];
  /** The components whose raw bytes went to `rejected/`. */
  rejected: RawComponent[];
  diagnosticCounts: CodeCounts;
}

/** What a damaged document lacks, and another reading of the medium would have to supply. */
function damageOf(
  { absentFiles }: RawDocument,
  { pictures }: Document,
  rejected: RawComponent[],
): DocumentRecord['damage'] {
  const lost = pictures.filter(({ image, kept, missing, replaced }) => !(image || kept || missing || replaced));
  return {
    text: rejected.some(({ isText }) => isText),
    images: lost.map(({ file = '', frame: { page, frame } }) => ({ name: file, page, frame })),
    absentFiles,
  };
}

/** The same raw document and options always give the same bytes. */
export async function convertDocument(
  raw: RawDocument,
  options: Options,
  recogniser?: Recogniser,
): Promise<ConvertedDocument> {
  const { identity, occurrence, place, components } = raw;
  const id = documentId(identity) + (occurrence > 1 ? `~${occurrence}` : '');
  const log = new DiagnosticLog(LIMITS.documentDiagnostics);
  for (const fault of raw.faults) log.add(fault.code, fault.detail, () => fault.place);
  if (!identity.office || !identity.number) {
    log.add('identity-incomplete', `The ${identity.number ? 'office' : 'number'} is not stated.`, () => place);
  }

  const { document, rejected } = await readDocument(raw, log);
  const written: DocumentFile[] = [];
  const damage = (): DocumentRecord['damage'] => (log.errors > 0 ? damageOf(raw, document, rejected) : undefined);
  const warn: Writing['warn'] = (code, detail) => log.add(code, detail, () => place);
  for (const writer of writersFor(options)) {
    for (const file of (await writer.document?.(document, {
      options,
      log,
      warn,
      recogniser,
      files: written,
      damage,
    })) ?? [])
      written.push(file);
  }

  const files: OutputFile[] = [];
  const output = (path: string, data: Uint8Array, image?: Frame): ResultFile => {
    files.push({ path, data });
    const file = resultFile(path, data);
    if (image) file.image = image;
    return file;
  };
  const { facts, text, xml } = document;
  const entry: DocumentRecord = {
    id,
    office: identity.office,
    number: identity.number,
    kind: identity.kind,
    publicationDate: facts.publicationDate,
    status: log.errors > 0 ? 'damaged' : 'converted',
    form: xml?.form ?? (text ? 'text' : 'facsimile'),
    source: { input: place.input, member: place.member, offset: place.offset, bytes: sizeOfDocument(raw) },
    files: written
      .filter(({ partial }) => !partial)
      .map(({ name, data, image }) => output(`documents/${id}/${name}`, data, image)),
    diagnostics: log.kept.map((found) => {
      const { input, member, ...here } = found;
      return input === place.input && member === place.member ? here : found;
    }),
  };
  Object.assign(entry, facts);
  if (entry.status === 'damaged') entry.damage = damage();
  if (rejected.length > 0) {
    const path = (component: RawComponent): string =>
      `rejected/${id}/component-${components.indexOf(component) + 1}.bin`;
    entry.rejected = rejected.map((component) => output(path(component), bytesOf(component.records.flat())));
  }
  for (const { name, data, partial } of written) {
    if (!partial) continue;
    entry.partial ??= [];
    entry.partial.push({ ...output(`partial/${id}/${name}`, data), ...partial });
  }
  return { entry, files, rejected, diagnosticCounts: log.counts };
}
