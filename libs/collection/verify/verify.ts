// Compares the files that are there with those that are listed. Both are sorted on disk, so memory stays flat.

import { createHash } from 'node:crypto';
import pLimit from 'p-limit';
import { tapped } from '../../model/bytes/chunks.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { LIMITS } from '../../model/limits.ts';
import { MANIFEST_PATH, type Manifest, type ResultFile } from '../../model/result/format.ts';
import { Sorter } from '../../model/sort/sorter.ts';
import { withSpill } from '../../model/sort/spill.ts';
import { COPIES_FOLDER, isCollection, WORK_FOLDER } from '../format.ts';
import { filesBelow, type ListedFiles, type ResultFiles } from '../results.ts';
import { byPath, type ClaimSource, type Claims, claimLine } from './claims.ts';
import {
  type Collector,
  type Expected,
  emptyIfDamaged,
  hasIndexChecksums,
  isBag,
  isResult,
  listBag,
  listResult,
  PAYLOAD,
  type Problem,
} from './listings.ts';
import { disagreeingLists } from './unsealed.ts';

const FILES_AT_ONCE = 8;

export interface VerifyOptions {
  /** Of the documents' files, look only at the sizes. */
  quick?: boolean;
  /** Takes the problems in batches, in the order of their paths. */
  onProblems?(problems: Problem[]): void | Promise<void>;
  onProgress?(files: number, total: number): void;
  /** Gets a copy of each listed file as it is read, and is then told their checksums. */
  copy?: Sink & { onCopied(files: ResultFile[]): Promise<void> };
  signal?: AbortSignal;
}

export interface Verification {
  type: 'result' | 'collection' | 'bag';
  /** Nothing is changed, missing or unlisted. */
  intact: boolean;
  quick: boolean;
  /** A run of `collect` is under way or was interrupted, so there may be media that are not in it yet. */
  unfinished: boolean;
  /** `files` and `bytes` are of the listed files that are there. Of those, `unchecked` have no recorded checksum. */
  counts: Record<'files' | 'bytes' | 'unchecked' | Problem['type'], number>;
  /** The release that made it. Null for 1.0.0, which did not say. */
  unreelVersion: string | null;
  /** What limits the outcome, as sentences. */
  notes: string[];
}

export async function verify(files: ListedFiles, options: VerifyOptions = {}): Promise<Verification> {
  return withSpill(async (spill) => {
    const sorter = new Sorter(spill);
    const faults = new Map<string, Problem['type']>();
    let [present, unfinished] = [0, false];
    const add = (source: ClaimSource, root: string, batch: Expected[]): Promise<void> => {
      options.signal?.throwIfAborted();
      return sorter.add(batch.map((file) => claimLine(source, { ...file, path: root + file.path })));
    };
    const collector = (source: ClaimSource, root: string): Collector => ({
      expect: (batch) => add(source, root, batch),
      fault: ({ type, path }) => faults.set(root + path, type),
    });

    const inBag = await isBag(files);
    const listsTags = inBag && (await listBag(files, collector('bag', '')));
    const root = inBag ? PAYLOAD : '';
    const result = filesBelow(files, root);
    const hasResult = await isResult(result);
    if (!inBag && !hasResult) {
      throw new UnreelError('invalid-result', `This is no result, collection or bag: it has no ${MANIFEST_PATH}.`);
    }
    const manifest = hasResult ? await listResult(result, collector('result', root)) : undefined;
    for await (const path of files.paths()) {
      if (path.startsWith(`${WORK_FOLDER}/`)) {
        unfinished ||= !path.startsWith(`${COPIES_FOLDER}/`);
        continue;
      }
      present++;
      await sorter.add([claimLine('folder', { path })]);
    }
    if (manifest && !hasIndexChecksums(manifest) && faults.size === 0) {
      for (const path of await disagreeingLists(result, manifest)) faults.set(root + path, 'changed');
    }

    const isListed = ({ path, sources }: Claims): boolean => {
      if (!path.startsWith(root)) return !listsTags || sources.includes('bag');
      const inResult = !hasResult || sources.includes('result') || isPastTheLimit(path.slice(root.length), manifest);
      return inResult && (!inBag || sources.includes('bag'));
    };
    const counts = { files: 0, bytes: 0, changed: 0, missing: 0, unlisted: 0, unchecked: 0 };
    const inTurn = pLimit(FILES_AT_ONCE);
    for await (const batch of byPath(sorter.sorted())) {
      const copied: ResultFile[] = [];
      const judge = async (claims: Claims): Promise<Problem['type'] | undefined> => {
        options.signal?.throwIfAborted();
        const { path, expected } = claims;
        if (expected.length === 0 && !isListed(claims)) return 'unlisted';
        const bytes = await files.size(path);
        if (bytes === null) return 'missing';
        counts.files++;
        counts.bytes += bytes;
        const isSealed = path === root + MANIFEST_PATH && manifest?.checksum;
        if (!isSealed && !expected.some(({ digest }) => digest) && !path.startsWith('tagmanifest-')) counts.unchecked++;
        if (faults.has(path) || expected.some((each) => (each.bytes ?? bytes) !== bytes)) return 'changed';
        if (!options.quick || !/^(?:data\/)?(?:documents|history|rejected|partial|extras)\//.test(path)) {
          const digests = await digestsOf(files, claims, options.copy);
          if (!digests || expected.some(({ algorithm = '', digest }) => digests.get(algorithm) !== digest))
            return 'changed';
          copied.push({ path, bytes, sha256: digests.get('sha256') as string });
        }
        return isListed(claims) ? undefined : 'unlisted';
      };
      const types = await Promise.all(batch.map((claims) => inTurn(judge, claims)));
      const problems = batch.flatMap(({ path }, at) => (types[at] ? { type: types[at], path } : []));
      for (const { type } of problems) counts[type]++;
      if (problems.length > 0) await options.onProblems?.(problems);
      await options.copy?.onCopied(copied.sort((a, b) => (a.path < b.path ? -1 : 1)));
      options.onProgress?.(counts.files, present);
    }
    return {
      type: inBag ? 'bag' : manifest && isCollection(manifest) ? 'collection' : 'result',
      intact: counts.changed + counts.missing + counts.unlisted === 0,
      quick: options.quick ?? false,
      unfinished,
      counts,
      unreelVersion: manifest?.unreelVersion ?? null,
      notes: notesOn(manifest, counts.unchecked, unfinished),
    };
  });
}

/** Release 1.0.0 listed only so many of the files that belong to no document. */
function isPastTheLimit(path: string, manifest?: Manifest): boolean {
  if (!manifest || hasIndexChecksums(manifest)) return false;
  const [, folder] = /^(rejected|extras)\/\d{6,}-[^/]*$/.exec(path) ?? [];
  return (folder === 'rejected' || folder === 'extras') && manifest[folder].length >= LIMITS.listed;
}

function notesOn(manifest: Manifest | undefined, unchecked: number, unfinished: boolean): string[] {
  const notes = unfinished ? ['A run of collect has not finished. If it was interrupted, run it again.'] : [];
  if (unchecked === 0) return notes;
  notes.push(`No checksum is recorded for ${unchecked} of the files.`);
  if (manifest && !hasIndexChecksums(manifest)) {
    notes.push(
      'Its version kept none for the manifest, index and authority files, so those were compared with each other.',
    );
  }
  return notes;
}

/** Reads the file once, whatever the number of algorithms. Undefined if it cannot be unpacked. */
async function digestsOf(files: ResultFiles, claims: Claims, copy?: Sink): Promise<Map<string, string> | undefined> {
  const algorithms = new Set([
    ...claims.expected.flatMap(({ algorithm }) => algorithm ?? []),
    ...(copy ? ['sha256'] : []),
  ]);
  const sums = [...algorithms].map((algorithm) => ({ algorithm, sum: createHash(algorithm) }));
  const summed = tapped(files.read(claims.path), (chunk) => {
    for (const { sum } of sums) sum.update(chunk);
  });
  try {
    if (copy) await copy.write(claims.path, summed);
    else for await (const _ of summed);
  } catch (error) {
    return void emptyIfDamaged(error);
  }
  return new Map(sums.map(({ algorithm, sum }) => [algorithm, sum.digest('hex')]));
}
