// Makes the best of a record's readings, file by file.

import { hash } from 'node:crypto';
import { readTiff } from '../../codecs/tiff/read.ts';
import { groupBy } from '../../model/group.ts';
import { by } from '../../model/sort/by.ts';
import type { Reading } from '../format.ts';
import { isSound } from '../merge/entries.ts';
import { errorsOf, hasSoundText, isTrusted, mend } from './mend.ts';
import { type Part, partsOf, type ReadFile, spotOfPart, type Version, xmlOf } from './version.ts';

const preference = by<Reading>(
  (reading) => -isSound(reading),
  (reading) => -isTrusted(reading),
  (reading) => -hasSoundText(reading),
  // Of two damaged texts the longer is better, whatever images came with it.
  (reading) => (reading.form === 'text' && !hasSoundText(reading) ? -(reading.files[0]?.bytes ?? 0) : 0),
  (reading) => -partsOf(reading).length,
  (reading) => errorsOf(reading).length,
  // What a misreading does to markup often leaves a warning.
  (reading) => reading.diagnostics.length,
);

/** The forms of `part` among `rivals`, the commonest first, and of equally common ones its own. */
function formsOf(part: Part, rivals: Part[]): Part[] {
  const votes = rivals.filter((rival) => rival.name === part.name && spotOfPart(rival) === spotOfPart(part));
  const others = votes.filter(({ from }) => from[0] !== part.from[0]);
  return [...groupBy([part, ...others], ({ file }) => file.sha256).values()]
    .sort((a, b) => b.length - a.length)
    .map((same) => ({ ...(same[0] as Part), from: same.flatMap(({ from }) => from) }));
}

/** A page that was copied to other records, or to a disc, has another header, and is no other page for that. */
async function areCopies(forms: Part[], read: ReadFile): Promise<boolean> {
  const layouts = new Set(forms.map(({ from }) => from[0]?.source.bytes));
  if (layouts.size < forms.length || forms.some(({ file }) => !file.image)) return false;
  const pictures = new Set<string>();
  for (const { file } of forms) {
    const [page] = await readTiff(await read(file), () => {});
    pictures.add(page ? [page.width, page.rotation, hash('sha256', page.data)].join() : file.sha256);
  }
  return pictures.size === 1;
}

export async function bestOf(readings: Reading[], read: ReadFile): Promise<Version> {
  const [base, ...rest] = readings.toSorted(preference) as [Reading, ...Reading[]];
  const others = rest.filter(isTrusted);
  if (others.length === 0) return { readings, record: base, parts: partsOf(base), differences: [] };
  const { record, parts } = isSound(base) ? { record: base, parts: partsOf(base) } : await mend(base, others, read);

  // A damaged reading's images passed every check, so they vote. Its XML tells of the damage, and does not.
  const votes = [base, ...others].flatMap((reading) => partsOf(reading).slice(isSound(reading) ? 0 : 1));
  const byName = groupBy(votes, ({ name }) => name);
  const forms = parts.map((part) => formsOf(part, byName.get(part.name) ?? []));
  const chosen = forms.map(([first]) => ({ ...(first as Part), from: (first as Part).from.slice(0, 1) }));
  const [winner] = xmlOf({ parts: chosen }).from as [Reading];
  const differences: Part[][] = [];
  for (const each of forms) if (each.length > 1 && !(await areCopies(each, read))) differences.push(each);
  if (winner === base) return { readings, record, parts: chosen, differences };
  // The facts, and which images there are, go with the XML.
  const own = partsOf(winner).map((part) => chosen.find(({ name }) => name === part.name) ?? part);
  return { readings, record: winner, parts: own, differences };
}
