// What a run was given is noted before anything is converted, so that an interruption cannot make it drop out unseen.
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, resolve, sep } from 'node:path';
import type { Intake } from '../merge/intake.ts';
import { isMissing } from '../storage.ts';
import { PENDING, type Workplace } from './lock.ts';

const isWithin = (path: string, folder: string): boolean => path === folder || path.startsWith(folder + sep);

/** The paths that interrupted runs were given. */
async function pendingPaths({ pathOf }: Workplace): Promise<string[]> {
  const text = await readFile(pathOf(PENDING), 'utf8').catch((error) =>
    isMissing(error) ? '' : Promise.reject(error),
  );
  return text.split('\0').filter(Boolean);
}

/** Notes this run's paths, and lists in the draft those of earlier runs that it does not take up. */
export async function notePending(place: Workplace, intake: Intake, given: string[]): Promise<void> {
  const { media, otherFiles } = intake.draft;
  const [earlier, paths] = [await pendingPaths(place), given.map((path) => resolve(path))];
  if (earlier.length + paths.length === 0) return;
  const draft = place.pathOf(`${PENDING}.part`);
  await writeFile(draft, [...new Set([...earlier, ...paths])].join('\0'));
  await rename(draft, place.pathOf(PENDING));

  for (const path of paths) otherFiles.delete(basename(path));
  const held = new Set([...media.values(), ...otherFiles.values()].map((file) => (file.within ?? file).name));
  for (const path of earlier.filter((each) => !paths.some((own) => isWithin(each, own)) && !held.has(basename(each)))) {
    const description = 'not read to its end, because the run that it was given to was interrupted';
    const file = { name: basename(path), size: 0, sha256: '', description, mayHoldDocuments: true };
    intake.addOtherFile({ ...file, rejected: [], extras: [] });
  }
}

/** Once the draft has been committed. */
export const clearPending = ({ pathOf }: Workplace): Promise<void> => rm(pathOf(PENDING), { force: true });
