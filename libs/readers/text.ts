import { bytesOf, placeOf, sizeOf } from '../model/bytes/span.ts';
import { decodeText } from '../model/charset/decode.ts';
import { bytesBefore } from '../model/charset/encodings.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { DiagnosticLog } from '../model/diagnostics/log.ts';
import { documentId } from '../model/document/identity.ts';
import { dataOfAll, prefixOf, type RawComponent, type RawDocument } from '../model/document/raw-document.ts';
import { LIMITS } from '../model/limits.ts';
import type { Options } from '../model/result/options.ts';
import { sgmlToSt36 } from '../writers/st36/from-tree.ts';
import type { Picture } from './pictures.ts';
import { Prefix } from './prefix/prefix.ts';
import { identify } from './sgml/identify.ts';
import { ST35 } from './st35/prefix.ts';

/** The components that make the document's text: those of type TXT, or failing those, what OCR made of it. */
export function textComponents({ components }: RawDocument): RawComponent[] {
  const texts = components.filter((component) => component.isText);
  const ofType = (type: string): RawComponent[] =>
    texts.filter((text) => text.format === 'sgml' || new Prefix(ST35, prefixOf(text)).text('componentType') === type);
  const main = ofType('TXT');
  return main.length > 0 ? main : ofType('OCR');
}

/** `whole` is false if the text had errors, so that its raw bytes must be kept. */
export function textDocument(
  raw: RawDocument,
  texts: RawComponent[],
  pictures: Picture[],
  biblio: Options['biblio'],
  log: DiagnosticLog,
): ReturnType<typeof sgmlToSt36> & { whole: boolean } {
  const { identity, encoding = { encoding: 'utf-8', rivals: [] } } = raw;
  const errors = log.errors;
  // Text is never joined across a gap, as that would make a sentence nobody wrote.
  const damaged = texts.findIndex(({ sound, records }) => sound < records.length);
  let spans = dataOfAll(damaged < 0 ? texts : texts.slice(0, damaged + 1));
  if (sizeOf(spans) > LIMITS.textBytes) {
    log.add('document-too-large', `The text is longer than ${LIMITS.textBytes >> 20} MiB.`, () => raw.place);
    spans = [];
  }

  const early: Parameters<Report>[] = [];
  const sgml = decodeText(bytesOf(spans), encoding, (...fault) => early.push(fault));
  const report: Report = (code, at, detail) =>
    log.add(code, detail, () =>
      spans.length > 0 ? placeOf(spans, bytesBefore(sgml, at, encoding.encoding)) : raw.place,
    );
  for (const fault of early) report(...fault);

  const last = texts.at(-1);
  if (texts.some((text) => text.short && (text !== last || !/<\/PATDOC\s*>/i.test(sgml.slice(-1000))))) {
    report('records-missing', sgml.length, 'The last records of the text are missing.');
  }
  if (last?.format === 'st35') {
    const own = identify(sgml.slice(0, 2048));
    if (own.number && own.kind && documentId({ ...own, office: identity.office }) !== documentId(identity)) {
      report('identity-disagrees', 0, `The prefix says ${documentId(identity)}, and the text ${documentId(own)}.`);
    }
  }
  const { xml, facts, imageFiles } = sgmlToSt36({ sgml, identity, images: pictures, biblio }, report);
  return { xml, facts, imageFiles, whole: damaged < 0 && log.errors === errors };
}
