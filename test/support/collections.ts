// Invented deliveries, and helpers that read a collection's folder.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { hash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { buildAuthority } from '../../libs/collection/authority/build.ts';
import { type CollectionManifest, WORK_FOLDER } from '../../libs/collection/format.ts';
import { verdictOf } from '../../libs/collection/verdict/verdict.ts';
import { recordsOf } from '../../libs/model/result/format.ts';
import { inventedFacsimile, inventedImage } from './invented.ts';
import { frameFor, tiffFor } from './pictures.ts';
import { type St33Document, st33Records } from './record-writer.ts';
import { type Framing, writeTape } from './tape-writer.ts';

export const changed = (status: string, data = '') => `<BCHG DATE=19990101 STATUS=${status}>${data}<ECHG>`;

/** An EBD delivered record. `date` is the bulletin's date. An option named after a B tag gives that tag's content. */
export function ebd({
  number = '0700001',
  kind = 'A1',
  date = '19960703',
  status = 'N',
  owner = 'First Works',
  ...more
}) {
  const { B110 = number, B130 = kind, B100 = '', B150 = '', B400 = '', B800 = '', body = '' } = more;
  const {
    B300 = '<B310>9412345</B310><B320><DATE>19940607</B320><B330><CTRY>SE</B330>',
    B430 = '<DATE>19960703<BNUM>199627',
  } = more;
  return [
    `<PATDOC FILE="95100002.2" CY=EP DNUM=${number} KIND=${kind} DATE=${date} STATUS=${status}><SDOBI LA=E>`,
    `<B100><B110>${B110}</B110><B130>${B130}</B130>${B100}<B140><DATE>${date}</B140>${B150}<B190>EP</B190></B100>`,
    `<B200><B210>95100002.2</B210><B220><DATE>19950606</B220></B200>${B300 && `<B300>${B300}</B300>`}`,
    `<B400><B430>${B430}</B430>${B400}</B400><B500><B540><B541>EN<B542>Ladder for bees</B540></B500>`,
    `<B700><B710><B711><SNM>${owner}<ADR><CTRY>SE</ADR></B711></B710></B700>${B800 && `<B800>${B800}</B800>`}`,
    `</SDOBI>${body}</PATDOC>\n`,
  ].join('\n');
}

/** The document with these pages, counted from 1, overwritten by bits that are not valid Group 4. */
export function spoilt<Document extends { pages?: St33Document['pages']; images?: St33Document['pages'] }>(
  document: Document,
  ...numbers: number[]
): Document {
  const spoil = (images) =>
    images?.map((image, at) =>
      numbers.includes(at + 1) ? { ...image, data: Buffer.from(image.data).fill(0, 20, 40) } : image,
    );
  return { ...document, pages: spoil(document.pages), images: spoil(document.images) };
}

/** A scan that does not say which document it belongs to: its tags 269 and 999 have other numbers. */
export function plainTiff() {
  const image = inventedImage(7);
  const tiff = Buffer.from(tiffFor(image.data, frameFor(image)));
  for (let entry = 0; entry < tiff.readUInt16LE(8); entry++) {
    const tag = tiff.readUInt16LE(10 + 12 * entry);
    if (tag === 269 || tag === 999) tiff.writeUInt16LE(40_000 + tag, 10 + 12 * entry);
  }
  return tiff;
}

export const pagesTape = (documents: St33Document[], form?: Framing) =>
  writeTape(
    documents.flatMap((document) => st33Records(document)),
    form,
  );

export const facsimiles = (count: number, pages = 3, from = 0) =>
  Array.from({ length: count }, (_, index) => inventedFacsimile(from + index, pages));

/** Writes the files into `folder`, and returns their paths. */
export function shelve(folder: string, files: Record<string, string | Uint8Array>): string[] {
  return Object.entries(files).map(([name, data]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
    return join(folder, name);
  });
}

/** The checksum of every file outside the work folder, by its path. */
export function treeOf(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((path) => !path.startsWith(WORK_FOLDER));
  return Object.fromEntries(paths.sort().map((path) => [path, hash('sha256', readFileSync(join(folder, path)))]));
}

/** Reads a collection. Fails unless its folder holds exactly the files that its manifest and indexes list. */
export function opened(folder: string) {
  const read = (path: string) => readFileSync(join(folder, path), 'utf8');
  const manifest: CollectionManifest = JSON.parse(read('manifest.json'));
  const [records, history] = ['documents.ndjson', 'history.ndjson'].map((path) => recordsOf(read(path)));
  const ofLines = [...records, ...history].flatMap(({ files, rejected = [], partial = [] }) => [
    ...files,
    ...rejected,
    ...partial,
  ]);
  const listed = [...ofLines, ...manifest.rejected, ...manifest.extras, ...manifest.collection.indexes];
  listed.push(...(manifest.collection.decisions ?? []).flatMap(({ file }) => file ?? []));
  const { 'manifest.json': _, ...tree } = treeOf(folder);
  deepStrictEqual(tree, Object.fromEntries(listed.map(({ path, sha256 }) => [path, sha256])));
  for (const { path, sha256 } of listed) strictEqual(tree[path], sha256, path);
  const record = (id: string) => records.find((each) => each.id === id);
  return {
    manifest,
    records,
    history,
    record,
    read,
    ids: records.map(({ id }) => id),
    xml: (id: string) => read(record(id).files[0].path),
    /** The checksums of a publication's files, by their names. */
    files: (id: string) =>
      Object.fromEntries(record(id).files.map(({ path, sha256 }) => [path.split('/').at(-1), sha256])),
    authority: () => read(manifest.authority.find((path) => path.endsWith('.txt'))),
    toReadAgain: manifest.inputs.filter(({ action }) => action === 'read again').map(({ name }) => name),
    verdict: verdictOf(manifest),
    complete: verdictOf(manifest).ready,
  };
}

/** The authority file that `authority build` writes for the inputs. */
export async function built(inputs: string[]) {
  let text = '';
  await buildAuthority(inputs, { date: '2026-01-15', form: 'txt', update: 'full' }, async ([{ bytes }]) => {
    text = String(await buffer(bytes));
  });
  return text;
}
