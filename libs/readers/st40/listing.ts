// Which files of a disc are which pages of which documents, by its indexes and by their own headers.

import type { InputFile } from '../../media/input-file.ts';
import { bytesOf, placeOf } from '../../model/bytes/span.ts';
import { firstBytes, Window } from '../../model/bytes/window.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { documentId } from '../../model/document/identity.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { discPath, type IndexLine, readDiscIndex } from './disc-index.ts';
import { inPageOrder, type NamedScan, pagesIn, scanName } from './named-scans.ts';
import { type SelfDescription, selfDescription } from './self-description.ts';

/** One image file's place in a document. It lacks `file` if that is lost, and `line` if the index lacks it. */
export interface DiscImage extends SelfDescription {
  file?: InputFile;
  line?: IndexLine & { index: InputFile };
  /** The further lines of a TIFF that is listed once for each of its pages. */
  more?: IndexLine[];
  /** The file is not at the path that the index gives, and was recognised by its header. */
  isRenamed?: boolean;
  /** For a scan that is named by number: how many pages the names skip before it. */
  gap?: number;
}

/** The lines of an index, with their paths made comparable to those of the files. */
function linesOf(index: InputFile, bytes: Buffer, report: Report): NonNullable<DiscImage['line']>[] {
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
  const root = discPath(index.path).replace(/[^/]*$/, '');
  return readDiscIndex(text, report).map((line) => ({ ...line, path: root + line.path, index }));
}

async function readIndex(index: InputFile, ledger: Ledger): Promise<NonNullable<DiscImage['line']>[]> {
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
    const bytes = await firstBytes(index.peek(), LIMITS.textBytes);
    for (const { path } of linesOf(index, bytes, () => {})) listed.add(path);
  }
  return ({ kind, path, shortPath = path }) =>
    kind === 'index' || kind === 'page' || listed.has(discPath(path)) || listed.has(discPath(shortPath));
}

/**
 * Groups pages by document, in order of first mention. A page that comes twice starts a second copy of its document.
 */
function byDocument(pages: DiscImage[]): DiscImage[][] {
  const documents: DiscImage[][] = [];
  const open = new Map<string, { pages: DiscImage[]; seen: Set<string> }>();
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

/** An index may list a whole document's TIFF as page 0. */
const placeKey = ({ identity, page, frame }: SelfDescription): string =>
  `${documentId(identity)} ${page || 1}.${frame}`;

/** Takes from `files` the indexes, what they list, and every page file and TIFF. */
export async function listDocuments(
  files: Set<InputFile>,
  ledger: Ledger,
): Promise<{ documents: DiscImage[][]; isIndexed: boolean }> {
  const byPath = new Map([...files].map((file) => [discPath(file.path), file]));
  for (const file of files) if (file.shortPath) byPath.set(discPath(file.shortPath), file);
  const indexes = [...files].filter((file) => file.kind === 'index');
  const isIndexed = indexes.length > 0;
  const pages: DiscImage[] = [];
  const listed = new Map<InputFile | undefined, DiscImage>();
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
  const absent = new Map(pages.filter(({ file }) => !file).map((page) => [placeKey(page), page]));
  const scans: NamedScan[] = [];
  for (const file of files) {
    if (file.kind !== 'page' && file.kind !== 'tiff') continue;
    files.delete(file);
    const own = await selfDescription(file, isIndexed || file.address !== undefined);
    const lacking = own && absent.get(placeKey(own));
    const name = !own && file.kind === 'tiff' ? scanName(file.path) : undefined;
    // A file loses its name when its directory is damaged. It is still the page that the index lists.
    if (lacking && !lacking.file) Object.assign(lacking, { file, isRenamed: true });
    else if (own) pages.push({ ...own, file });
    else if (name) scans.push({ ...name, file, pages: await pagesIn(file) });
    else {
      const looks =
        'a TIFF image, with no disc index, tag 269 or 999, or name such as IE50001B1.tif to say which document it belongs to';
      ledger.accountOf(file.origin).looksLike ??= looks;
      await ledger.reject(ledger.read(file.read()), 'unrecognised-data', `This looks like ${looks}.`);
    }
  }
  const named = inPageOrder(scans).map((copy) => copy.map((scan) => ({ ...scan, frame: 0 })));
  return { documents: [...byDocument(pages), ...named], isIndexed };
}
