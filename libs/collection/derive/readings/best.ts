// Makes the best of a record's readings, file by file.
import { hash } from 'node:crypto';
import { readTiff } from '../../../codecs/tiff/read.ts';
import { groupBy } from '../../../model/group.ts';
import { by } from '../../../model/sort/by.ts';
import { isSound } from '../../entries.ts';
import type { CollectedFile, Reading } from '../../format.ts';
import { type Delivered, filesOf, imagesOf, keyOfFile, type NamedFile, type ReadFile, xmlOf } from '../delivered.ts';
import { errorsOf, hasSoundText, isTrusted, mend } from './mend.ts';

const bestFirst = by<Reading>(
  (reading) => -isSound(reading),
  (reading) => -isTrusted(reading),
  (reading) => -hasSoundText(reading),
  // Of two damaged texts the longer is better, whatever images came with it.
  (reading) => (reading.form === 'text' && !hasSoundText(reading) ? -(reading.files[0]?.bytes ?? 0) : 0),
  (reading) => -filesOf(reading).length,
  (reading) => errorsOf(reading).length,
  // What a misreading does to markup often leaves a warning.
  (reading) => reading.diagnostics.length,
);

/** The variants of a file: first the one that a person chose, then the commonest, and of equals the file's own. */
function variantsOf(own: NamedFile, candidates: NamedFile[], chosen: string[]): NamedFile[] {
  const others = candidates.filter((other) => keyOfFile(other) === keyOfFile(own) && other.from[0] !== own.from[0]);
  return [...groupBy([own, ...others], ({ file }) => file.sha256).values()]
    .map((same) => ({ ...(same[0] as NamedFile), from: same.flatMap(({ from }) => from) }))
    .sort(
      by(
        ({ file }) => -chosen.lastIndexOf(file.sha256),
        ({ from }) => -from.length,
      ),
    );
}

/** Equal for two images that differ only in their headers. */
export async function pictureOf(file: CollectedFile, read: ReadFile): Promise<string> {
  const [page] = await readTiff(await read(file), () => {});
  return page ? [page.width, page.rotation, hash('sha256', page.data)].join() : file.sha256;
}

/** A page that was copied to other records, or to a disc, has another header but is the same page. */
async function areCopies(variants: NamedFile[], read: ReadFile): Promise<boolean> {
  const layouts = new Set(variants.map(({ from }) => from[0]?.source.bytes));
  if (layouts.size < variants.length || variants.some(({ file }) => !file.image)) return false;
  const pictures = new Set<string>();
  for (const { file } of variants) pictures.add(await pictureOf(file, read));
  return pictures.size === 1;
}

/** `chosen` has the checksums of files that a person has chosen or worked from, the latest last. */
export async function bestOf(readings: Reading[], chosen: string[], read: ReadFile): Promise<Delivered> {
  const [base, ...rest] = readings.toSorted(bestFirst) as [Reading, ...Reading[]];
  const others = rest.filter(isTrusted);
  const asRead = { record: base, images: imagesOf(base) };
  if (others.length === 0) return { readings, ...asRead, xml: xmlOf(base), differences: [] };
  const { record, images } = isSound(base) ? asRead : await mend(base, others, read);

  // A damaged reading's images passed every check, so they vote. Its XML tells of the damage, and does not.
  const votes = [base, ...others].flatMap((reading) => (isSound(reading) ? filesOf(reading) : imagesOf(reading)));
  const byName = groupBy(votes, ({ name }) => name);
  const variants = [xmlOf(base), ...images].map((own) => variantsOf(own, byName.get(own.name) ?? [], chosen));
  const differences: NamedFile[][] = [];
  for (const each of variants) if (each.length > 1 && !(await areCopies(each, read))) differences.push(each);

  const [xml, ...best] = variants.map(([first]) => {
    const { from, ...file } = first as NamedFile;
    return { ...file, from: from.slice(0, 1) };
  }) as [NamedFile, ...NamedFile[]];
  const [winner] = xml.from as [Reading];
  if (winner === base) return { readings, record, xml, images: best, differences };
  // The facts, and which images there are, go with the XML.
  const own = imagesOf(winner).map((image) => best.find(({ name }) => name === image.name) ?? image);
  return { readings, record: winner, xml, images: own, differences };
}
