// ST.40 discs: page files and TIFFs, and the indexes that say which document each belongs to.

import { DESCRIPTOR_BYTES } from '../../media/descriptors.ts';
import type { InputFile } from '../../media/input-file.ts';
import { bytesOf, placeIn, placeOf, type Span, sizeOf, withoutFirst } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { documentId } from '../../model/document/identity.ts';
import { prefixOf, type RawDocument, rawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { charsetOf, Prefix } from '../prefix/prefix.ts';
import { missingPages } from '../st33/pages.ts';
import { ST33, st33Identity } from '../st33/prefix.ts';
import { discPath, type IndexLine, readDiscIndex } from './disc-index.ts';
import { type OwnPlace, ownPlace } from './own-place.ts';
import { pageFilePrefix } from './page-file.ts';

/** One image file's place in a document. It lacks `file` if that is lost, and `line` if the index lacks it. */
interface Page extends OwnPlace {
  file?: InputFile;
  line?: IndexLine & { index: InputFile };
  /** The further lines of a TIFF that is listed once for each of its pages. */
  more?: IndexLine[];
}

/** The lines of an index, with their paths made comparable to those of the files. */
function linesOf(index: InputFile, bytes: Buffer, report: Report): NonNullable<Page['line']>[] {
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
  const root = discPath(index.path).replace(/[^/]*$/, '');
  return readDiscIndex(text, report).map((line) => ({ ...line, path: root + line.path, index }));
}

async function readIndex(index: InputFile, ledger: Ledger): Promise<NonNullable<Page['line']>[]> {
  const window = new Window(ledger.read(index.read()));
  if (await window.fill(LIMITS.textBytes)) {
    await ledger.reject(window.rest(), 'document-too-large', `The index is longer than ${LIMITS.textBytes >> 20} MiB.`);
  }
  const spans = window.take(window.length);
  let whole = true;
  const lines = linesOf(index, bytesOf(spans), (code, at, detail) => {
    whole = false;
    ledger.report(code, placeOf(spans, at), detail);
  });
  if (whole) ledger.framing(spans);
  else await ledger.keepExtra(spans);
  return lines;
}

/** Indexes, page files, and the TIFFs that an index lists. */
export async function discFiles(files: Set<InputFile>): Promise<(file: InputFile) => boolean> {
  const listed = new Set<string>();
  for (const index of files) {
    if (index.kind !== 'index') continue;
    const window = new Window(index.peek());
    for (const { path } of linesOf(index, await window.head(LIMITS.textBytes), () => {})) listed.add(path);
    await window.close();
  }
  return ({ kind, path, shortPath = path }) =>
    kind === 'index' || kind === 'page' || listed.has(discPath(path)) || listed.has(discPath(shortPath));
}

function checkAgainstIndex(
  document: RawDocument,
  { file, line }: Required<Pick<Page, 'file' | 'line'>>,
  spans: Span[],
): void {
  const { address } = file;
  const size = sizeOf(spans);
  const place = placeOf(spans);
  // The standard counts addresses from 1, and some indexes from 0.
  if (address !== undefined && line.address > 0 && line.address !== address && line.address !== address + 1) {
    document.faults.push({
      code: 'index-disagrees',
      place,
      detail: `The index puts it at byte ${line.address}, not ${address}.`,
    });
  }
  if (line.length > 0 && line.length !== size) {
    document.faults.push({
      code: 'index-disagrees',
      place,
      detail: `The index gives ${line.length} bytes; the file has ${size}.`,
    });
  }
}

async function addPage(
  document: RawDocument,
  page: Page,
  isIndexed: boolean,
  room: number,
  ledger: Ledger,
): Promise<number> {
  const { file, line } = page;
  if (!file) {
    if (line) {
      const detail = `The index lists ${line.path.split('/').slice(-2).join('/')}, which is not there.`;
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
    const detail = `The file ${file.path.split('/').slice(-2).join('/')} is empty, or past the end of a cut-off copy.`;
    document.faults.push({ code: 'pages-missing', place: start, detail });
    return 0;
  }
  if (line) checkAgainstIndex(document, { file, line }, spans);
  else if (isIndexed)
    document.faults.push({ code: 'index-disagrees', place: start, detail: 'The index does not list this file.' });

  const { detected } = ledger.accountOf(file.origin);
  ledger.noteFormat(file.origin, 'st40');
  const prefix = file.kind === 'page' ? pageFilePrefix(bytesOf(spans)) : null;
  if (prefix) {
    detected.charset ??= charsetOf(prefix.bytes);
    ledger.accountOf(file.origin).bytes.framing += DESCRIPTOR_BYTES;
    spans = withoutFirst(spans, DESCRIPTOR_BYTES);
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

/** The pages of each document, in the order of their first mention. A page that comes twice starts a repeat. */
function byDocument(pages: Page[]): Page[][] {
  const documents: Page[][] = [];
  const open = new Map<string, { pages: Page[]; seen: Set<string> }>();
  for (const page of pages) {
    const id = documentId(page.identity);
    // TIFFs of single pages may all be listed as page 0, and are then told apart by their files.
    const name = page.page === 0 ? (page.line?.path ?? page.file?.path ?? '') : `${page.page}.${page.frame}`;
    let document = open.get(id);
    if (!document || document.seen.has(name)) {
      document = { pages: [], seen: new Set() };
      documents.push(document.pages);
      open.set(id, document);
    }
    document.pages.push(page);
    document.seen.add(name);
  }
  return documents;
}

/** Takes from `files` the indexes, what they list, and every page file and TIFF, and gives their documents. */
export async function* discDocuments(files: Set<InputFile>, ledger: Ledger): AsyncGenerator<RawDocument> {
  const byPath = new Map([...files].map((file) => [discPath(file.path), file]));
  for (const file of files) if (file.shortPath) byPath.set(discPath(file.shortPath), file);
  const indexes = [...files].filter((file) => file.kind === 'index');
  const pages: Page[] = [];
  const listed = new Map<InputFile | undefined, Page>();
  for (const index of indexes) files.delete(index);
  for (const index of indexes) {
    for (const line of await readIndex(index, ledger)) {
      const file = byPath.get(line.path);
      if (file && !files.delete(file)) listed.get(file)?.more?.push(line);
      else {
        const page = { identity: line.identity, page: line.page, frame: line.frame, file, line, more: [] };
        pages.push(page);
        listed.set(file, page);
      }
    }
  }
  for (const file of files) {
    if (file.kind !== 'page' && file.kind !== 'tiff') continue;
    files.delete(file);
    const own = await ownPlace(file, indexes.length > 0 || file.address !== undefined);
    if (own) pages.push({ ...own, file });
    else {
      const looks = 'a TIFF image, with no disc index or tag 269 or 999 to say which document it belongs to';
      ledger.accountOf(file.origin).looksLike ??= looks;
      await ledger.reject(ledger.read(file.read()), 'unrecognised-data', `This looks like ${looks}.`);
    }
  }

  for (const members of byDocument(pages)) {
    const [{ identity, line, file }] = members as [Page];
    const document = rawDocument(identity, placeIn(line?.index.origin ?? (file as InputFile).origin, line?.at ?? 0));
    let room: number = LIMITS.documentBytes;
    for (const page of members) room -= await addPage(document, page, indexes.length > 0, room, ledger);
    // An index may rightly list only some pages, as on a disc of first pages. Without one, the headers must tell.
    const headers = document.components.flatMap((page) =>
      page.format === 'st33' ? [new Prefix(ST33, prefixOf(page))] : [],
    );
    const numbered = [...headers, ...members.flatMap(({ tagged = [] }) => tagged)];
    const missing = !line && numbered.every((header) => header !== null) ? missingPages(numbered) : null;
    if (missing) document.faults.push({ code: 'pages-missing', place: document.place, detail: missing });
    yield document;
  }
}
