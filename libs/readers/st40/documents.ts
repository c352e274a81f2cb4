// Reads the page files and TIFFs of an ST.40 disc, and checks them against its index.

import { DESCRIPTOR_BYTES } from '../../media/descriptors.ts';
import type { InputFile } from '../../media/input-file.ts';
import { bytesOf, placeIn, placeOf, type Span, sizeOf, withoutFirst } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { documentId } from '../../model/document/identity.ts';
import { PREFIX_BYTES, prefixOf, type RawDocument, rawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { charsetOf, Prefix } from '../prefix/prefix.ts';
import type { RecordPrefix } from '../records/find-prefix.ts';
import { PrefixCheck } from '../records/prefix-check.ts';
import { missingPages } from '../st33/pages.ts';
import { ST33, type St33Prefix, st33Identity } from '../st33/prefix.ts';
import type { IndexLine } from './disc-index.ts';
import { type DiscImage, listDocuments } from './listing.ts';
import { pageFilePrefix, peekPrefix } from './page-file.ts';

/** What the pages of one disc share. */
interface Disc {
  isIndexed: boolean;
  prefixes: PrefixCheck;
  /** The page file that follows each one. An oddity that its header shares is the disc maker's habit, not damage. */
  following: Map<InputFile, InputFile | undefined>;
  ledger: Ledger;
}

const lastSteps = (path: string): string => path.split('/').slice(-2).join('/');
const asRecord = (prefix: St33Prefix): RecordPrefix => ({ format: 'st33', prefix, length: PREFIX_BYTES });

async function faultInHeader(file: InputFile, prefix: St33Prefix, disc: Disc): Promise<string | null> {
  const fault = disc.prefixes.faultOf(asRecord(prefix), null);
  const following = fault && disc.following.get(file);
  const next = following && (await peekPrefix(following));
  return next ? disc.prefixes.faultOf(asRecord(prefix), asRecord(next)) : fault;
}

function checkAgainstIndex({ faults }: RawDocument, { address }: InputFile, line: IndexLine, spans: Span[]): void {
  const size = sizeOf(spans);
  const disagrees = (detail: string): number => faults.push({ code: 'index-disagrees', place: placeOf(spans), detail });
  // The standard counts addresses from 1, and some indexes from 0.
  if (address !== undefined && line.address > 0 && line.address !== address && line.address !== address + 1) {
    disagrees(`The index puts it at byte ${line.address}, not ${address}.`);
  }
  if (line.length > 0 && line.length !== size) disagrees(`The index gives ${line.length} bytes; the file has ${size}.`);
}

async function addPage(document: RawDocument, page: DiscImage, room: number, disc: Disc): Promise<number> {
  const { isIndexed, ledger } = disc;
  const { file, line } = page;
  if (!file) {
    if (line) {
      const detail = `The index lists ${lastSteps(line.path)}, which is not there.`;
      document.faults.push({ code: 'pages-missing', place: placeIn(line.index.origin, line.at), detail });
    }
    return 0;
  }
  const window = new Window(ledger.read(file.read()));
  const start = (await window.fill(1)) ? window.place : placeIn(file.origin, file.address ?? 0);
  if (document.components.length === 0) document.place = start;
  if (await window.fill(room + 1)) {
    const detail = `The document is larger than ${LIMITS.documentBytes >> 20} MiB.`;
    document.faults.push({ code: 'document-too-large', place: start, detail });
    await ledger.reject(window.rest(), 'document-too-large', detail);
    return 0;
  }
  let spans = window.take(window.length);
  if (spans.length === 0) {
    const detail = `The file ${lastSteps(file.path)} is empty, or past the end of a cut-off copy.`;
    document.faults.push({ code: 'pages-missing', place: start, detail });
    return 0;
  }
  if (line && !page.isRenamed) checkAgainstIndex(document, file, line, spans);
  else if (isIndexed) {
    const detail = line ? `The index has this page in ${lastSteps(line.path)}.` : 'The index does not list this file.';
    document.faults.push({ code: 'index-disagrees', place: start, detail });
  }

  const { detected } = ledger.accountOf(file.origin);
  ledger.noteFormat(file.origin, 'st40');
  const prefix = file.kind === 'page' ? pageFilePrefix(bytesOf(spans)) : null;
  if (prefix) {
    detected.charset ??= charsetOf(prefix.bytes);
    ledger.accountOf(file.origin).bytes.framing += DESCRIPTOR_BYTES;
    spans = withoutFirst(spans, DESCRIPTOR_BYTES);
    const fault = await faultInHeader(file, prefix, disc);
    if (fault) document.faults.push({ code: 'prefix-damaged', place: start, detail: fault });
    const own = documentId(st33Identity(prefix));
    if (own !== documentId(page.identity)) {
      document.faults.push({ code: 'identity-disagrees', place: start, detail: `The page's header says ${own}.` });
    }
  } else if (file.kind !== 'tiff') {
    const detail = `The file of page ${page.page} has neither an ST.33 nor a TIFF header.`;
    document.faults.push({ code: 'record-damaged', place: start, detail });
  }
  ledger.count(spans, 'converted');
  if (spans.length === 0) return 0;
  const listed = {
    page: page.page,
    frame: page.frame,
    sections: line?.sections ?? [],
    lines: line && [line, ...(page.more ?? [])].map(({ items }) => items),
  };
  const sound = prefix || file.kind === 'tiff' ? 1 : 0;
  document.components.push({ format: prefix ? 'st33' : 'tiff', records: [spans], sound, listed });
  return sizeOf(spans);
}

function noteGap(document: RawDocument, first: number, last: number): void {
  const detail = `The names of the files skip ${first === last ? `page ${first}` : `pages ${first} to ${last}`}.`;
  document.faults.push({ code: 'pages-missing', place: document.place, detail });
  document.absentFiles ??= [];
  for (let page = first; page <= last; page++) document.absentFiles.push({ page, frame: 0 });
}

export async function* discDocuments(files: Set<InputFile>, ledger: Ledger): AsyncGenerator<RawDocument> {
  const { documents, isIndexed } = await listDocuments(files, ledger);
  const pageFiles = documents.flat().flatMap(({ file }) => (file?.kind === 'page' ? [file] : []));
  const following = new Map(pageFiles.map((file, at) => [file, pageFiles[at + 1]]));
  const disc = { isIndexed, prefixes: new PrefixCheck(), following, ledger };
  for (const members of documents) {
    const [{ identity, line, file }] = members as [DiscImage];
    const document = rawDocument(identity, placeIn(line?.index.origin ?? (file as InputFile).origin, line?.at ?? 0));
    let room: number = LIMITS.documentBytes;
    for (const page of members) {
      const bytes = await addPage(document, page, room, disc);
      room -= bytes;
      if (page.gap) noteGap(document, page.page - page.gap, page.page - 1);
      if (bytes > 0 || page.page === 0) continue;
      document.absentFiles ??= [];
      document.absentFiles.push({ page: page.page, frame: page.frame });
    }
    // An index may rightly list only some pages, as on a disc of first pages. Missing pages are sought in the headers
    // only where there is no index.
    const headers = document.components.flatMap((page) =>
      page.format === 'st33' ? [new Prefix(ST33, prefixOf(page))] : [],
    );
    const numbered = [...headers, ...members.flatMap(({ tagged = [] }) => tagged)];
    const missing = !line && numbered.every((header) => header !== null) ? missingPages(numbered) : null;
    if (missing) document.faults.push({ code: 'pages-missing', place: document.place, detail: missing });
    yield document;
  }
}
