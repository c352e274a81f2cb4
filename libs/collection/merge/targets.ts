// Finds what a decision is about, by the name that a person gives it.
import { UnreelError } from '../../model/diagnostics/error.ts';
import { groupBy } from '../../model/group.ts';
import type { CollectedRecord, GivenFile, Medium } from '../format.ts';
import type { Draft } from './draft.ts';
import { findPublications } from './lookup.ts';

/** A job that ended and gave its collection nothing. */
export interface LeftOutJob {
  job: string;
  inputs: string[];
}

/** A medium or other file, or an archive with all that came in it. */
export interface FileTarget {
  name: string;
  sha256: string;
  files: (GivenFile | Medium)[];
}

/** A checksum may be cut short, as the report prints it on each sheet. */
const CHECKSUM = /^[\da-f]{8,64}$/i;
const LISTED_CHOICES = 10;

export const invalid = (message: string): UnreelError => new UnreelError('invalid-request', message);

function onlyOne<Item>(name: string, found: Item[], describe: (item: Item) => string): Item | undefined {
  if (found.length < 2) return found[0];
  const choices = found.slice(0, LISTED_CHOICES).map(describe).join(', ');
  throw invalid(`${name} could be any of these: ${choices}. Name one of them.`);
}

export function findFile({ media, otherFiles }: Draft, name: string): FileTarget | undefined {
  const files = [...media.values(), ...otherFiles.values()];
  const archives = [...groupBy(files, ({ within }) => within?.sha256)].flatMap(([sha256, members]) => {
    const archive = members[0]?.within;
    // An archive that is a medium itself has its members with it.
    return sha256 && archive && !media.has(sha256) ? [{ ...archive, files: members }] : [];
  });
  const withMembers = (file: GivenFile): FileTarget => ({
    name: file.name,
    sha256: file.sha256,
    files: files.filter((each) => each === file || each.within?.sha256 === file.sha256),
  });
  const targets: FileTarget[] = [...files.map(withMembers), ...archives];
  const path = name.replaceAll('\\', '/').replace(/\/+$/, '');
  const surestFirst: ((target: FileTarget) => boolean)[] = [
    (target) => target.name === name,
    ({ sha256 }) => CHECKSUM.test(name) && sha256.startsWith(name.toLowerCase()),
    (target) => `/${path}`.endsWith(`/${target.name}`) || target.name.endsWith(`/${path}`),
    ({ sha256 }) => media.get(sha256)?.label === name,
  ];
  for (const matches of surestFirst) {
    const found = onlyOne(name, targets.filter(matches), (target) => `${target.sha256.slice(0, 16)} (${target.name})`);
    if (found) return found;
  }
  return undefined;
}

export function findJob(jobs: LeftOutJob[], name: string): LeftOutJob | undefined {
  const found = jobs.filter(({ job, inputs }) => job === name || inputs.includes(name));
  return onlyOne(name, found, ({ job }) => `job ${job}`);
}

export async function findPublication(draft: Draft, name: string): Promise<CollectedRecord | undefined> {
  return onlyOne(name, await findPublications(await draft.indexes(), name), ({ id }) => id);
}
