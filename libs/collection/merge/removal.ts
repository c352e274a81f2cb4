// Takes media out of the draft of a collection.
import { HISTORY_PATH, type Medium } from '../format.ts';
import { deleteCopy, inputOf } from '../given/copies.ts';
import { keyOf } from '../names.ts';
import { counted } from '../verdict/verdict.ts';
import { type Draft, identityOfFile } from './draft.ts';
import type { Intake } from './intake.ts';
import { type FileTarget, invalid } from './targets.ts';

/** Between the names of media that are removed together. */
export const AND = ' + ';

async function lossesOf(draft: Draft, going: Medium[]): Promise<string[]> {
  const indexes = await draft.indexes();
  const checksums = new Set(going.map(({ sha256 }) => sha256));
  const counts = { deleted: 0, shared: 0 };
  // The entries of one number are together, so only its publications are held.
  let key = '';
  const publications = new Map<string, { loses: boolean; keeps: boolean }>();
  const count = (): void => {
    for (const { loses, keeps } of publications.values()) if (loses) counts[keeps ? 'shared' : 'deleted']++;
    publications.clear();
  };
  for await (const entries of indexes.entries(HISTORY_PATH, indexes.spansOf(checksums))) {
    for (const entry of entries.filter(({ outcome }) => outcome !== 'misread')) {
      if (keyOf(entry) !== key) count();
      key = keyOf(entry);
      const readings = publications.get(entry.id) ?? { loses: false, keeps: false };
      readings[checksums.has(entry.medium) ? 'loses' : 'keeps'] = true;
      publications.set(entry.id, readings);
    }
  }
  count();
  return [
    ...counted(counts.deleted, '{publication is|publications are} on no other medium, and {is|are} deleted'),
    ...counted(
      counts.shared,
      '{publication is|publications are} on other media too, and {is|are} derived again from those',
    ),
  ];
}

/** Says what would go. Nothing has changed until `apply` is called. */
export async function planRemoval(
  intake: Intake,
  targets: FileTarget[],
): Promise<{ effects: string[]; apply(): Promise<void> }> {
  const { media, otherFiles, storage } = intake.draft;
  const files = targets.flatMap((target) => target.files);
  const going = [...new Set(files.flatMap(({ sha256 }) => media.get(sha256) ?? []))];
  const inputs = new Set(going.map((medium) => inputOf(medium).sha256));
  const names = targets.map(({ name }) => name);

  // Their documents may have bytes of what goes, so they are converted again without it.
  const readWith = [...media.values()].filter(
    (medium) => !going.includes(medium) && going.some(({ sha256 }) => medium.set?.includes(sha256)),
  );
  const others = readWith.map(({ name }) => name);
  for (const medium of readWith) {
    if (!inputs.has(inputOf(medium).sha256) && (await intake.bytesOf(medium))) continue;
    throw invalid(
      `${names.join(', ')} was converted together with ${others.join(', ')}, of which the collection has no copy of its own. ` +
        `Give that again first, or remove them all as "${[...names, ...others].join(AND)}".`,
    );
  }

  const effects = [
    ...names.map((name) => `${name} leaves the collection, and all that is stored of it is deleted.`),
    ...counted(going.length > targets.length ? going.length : 0, 'media go with that'),
    ...(others.length > 0 ? [`What was read with it is converted again: ${others.join(', ')}.`] : []),
    ...(await lossesOf(intake.draft, going)),
  ];
  const apply = async (): Promise<void> => {
    for (const file of files) otherFiles.delete(identityOfFile(file));
    for (const { sha256 } of going) media.delete(sha256);
    for (const sha256 of inputs) await deleteCopy(storage, sha256);
    intake.convertAgain(readWith);
  };
  return { effects, apply };
}
