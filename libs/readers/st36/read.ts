// ST.36 needs no conversion. Its files are checked and indexed, and keep their bytes and the names that the XML uses.
import { isUtf8 } from 'node:buffer';
import { decodeXml, xmlEncoding } from '../../codecs/xml/decode.ts';
import { parseXml, type XmlFault } from '../../codecs/xml/parse.ts';
import { bytesOf, placeOf, type Span } from '../../model/bytes/span.ts';
import type { DiagnosticCode } from '../../model/diagnostics/catalogue.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { DiagnosticLog } from '../../model/diagnostics/log.ts';
import type { Document, Picture } from '../../model/document/document.ts';
import { documentId } from '../../model/document/identity.ts';
import type { RawComponent, RawDocument } from '../../model/document/raw-document.ts';
import { UNSTATED } from '../../model/document/stated.ts';
import { bibliographyElement } from '../../model/publication/bibliography.ts';
import { textSections } from '../../model/publication/read.ts';
import { safeName } from '../../model/result/file.ts';
import { descendants, first, type XmlElement } from '../../model/xml/tree.ts';
import { isWhole } from '../pictures.ts';
import { factsOf } from './facts.ts';
import { LISTING_FILE_ENDING, SEQUENCE_LISTING } from './syntax.ts';

const CODES: Record<XmlFault['kind'], DiagnosticCode> = {
  'bare-ampersand': 'xml-bare-ampersand',
  'unknown-entity': 'xml-unknown-entity',
  malformed: 'xml-malformed',
};

/** Parses the XML and reports its faults. So does `report`, which takes a position in the decoded text. */
function checked(spans: Span[], log: DiagnosticLog): { data: Buffer; root?: XmlElement; report: Report } {
  const data = bytesOf(spans);
  const [text, encoding] = [decodeXml(data), xmlEncoding(data)];
  const bytesIn = (part: string): number =>
    encoding === 'utf-8' ? Buffer.byteLength(part) : part.length * (encoding.startsWith('utf-16') ? 2 : 1);
  const report: Report = (code, at, detail) =>
    log.add(code, detail, () => placeOf(spans, Math.min(bytesIn(text.slice(0, at)), data.length - 1)));
  if (encoding === 'utf-8' && !isUtf8(data)) {
    const detail = 'The XML is not well-formed: some bytes are not UTF-8, and it declares no other encoding.';
    report('xml-malformed', text.indexOf('\ufffd'), detail);
  }
  return { data, root: parseXml(text, ({ kind, at, detail }) => report(CODES[kind], at, detail)), report };
}

/** A delivered file as one picture, whatever pages it has. `pages` are what its reader made of it. */
function asDelivered(component: RawComponent, pages: Picture[], file: string): Picture[] {
  const damaged = pages.find(({ image, kept }) => !image && !kept);
  const picture = damaged ?? (pages[0] && { ...pages[0], kept: bytesOf(component.records.flat()) });
  return picture ? [{ ...picture, file }] : [];
}

/** `picturesOf` reads and checks a file that came beside the XML. */
export async function readSt36(
  raw: RawDocument,
  log: DiagnosticLog,
  picturesOf: (component: RawComponent) => Promise<Picture[]>,
): Promise<{ document: Document; rejected: RawComponent[] }> {
  const { identity } = raw;
  const [text, ...files] = raw.components as [RawComponent, ...RawComponent[]];
  const rejected: RawComponent[] = [];
  let errors = log.errors;
  const rejectIfFaulty = (component: RawComponent): void => {
    if (log.errors > errors || !isWhole(component)) rejected.push(component);
    errors = log.errors;
  };

  const { data, root, report } = checked(text.records.flat(), log);
  if (root?.name === SEQUENCE_LISTING) report('xml-malformed', 0, 'This is a sequence listing without its patent.');
  rejectIfFaulty(text);

  const pictures: Picture[] = [];
  const taken = new Set([`${documentId(identity)}.XML`, '']);
  for (const component of files) {
    let name = safeName(component.names?.[0] ?? '');
    while (taken.has(name.toUpperCase())) name = `_${name}`;
    taken.add(name.toUpperCase());
    if (name.endsWith(LISTING_FILE_ENDING)) checked(component.records.flat(), log);
    pictures.push(...asDelivered(component, await picturesOf(component), name));
    rejectIfFaulty(component);
  }

  const delivered = new Set(files.flatMap(({ names = [] }) => names));
  const images = root ? descendants(root, ({ name }) => name === 'img' || name === 'doc-page') : [];
  const absent = images.filter(({ attributes }) => !delivered.has(attributes.file ?? ''));
  if (absent[0]) {
    report(
      'st36-image-absent',
      absent[0].start,
      `Images that the text refers to and the input lacks: ${absent.length}.`,
    );
  }

  const isFacsimile = first(root, 'doc-page') && !bibliographyElement(root) && textSections(root).length === 0;
  const facts = factsOf(root, identity);
  facts.isVerbatim = true;
  if (isFacsimile) facts.searchable = undefined;
  const xml = { data, form: isFacsimile ? 'facsimile' : 'text' } as const;
  return { document: { identity, stated: UNSTATED, text: null, xml, pictures, facts }, rejected };
}
