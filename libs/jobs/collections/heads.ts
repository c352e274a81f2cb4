// A version of a collection becomes the current one when its head is written.
import type { CollectionManifest } from '../../collection/format.ts';
import { inForce } from '../../collection/verdict/acceptance.ts';
import { evidenceOf, verdictOn } from '../../collection/verdict/verdict.ts';
import { COLLECTION, COLLECTION_INDEX, type Head, latestHead } from '../membership/layout.ts';
import { encodeRecord, mark } from '../records.ts';
import type { Store } from '../store/store.ts';

export type Summary = Required<Pick<Head, 'counts' | 'mediaCount' | 'readAgain' | 'verdict' | 'decidedJobs'>>;

/** What a head says of its version, so that a list of collections reads no manifest. */
export function summaryOf(manifest: CollectionManifest): Summary {
  const evidence = evidenceOf(manifest);
  const { media, decisions } = evidence;
  const decided = [...inForce(decisions, 'accept'), ...inForce(decisions, 'remove')];
  return {
    counts: manifest.counts,
    mediaCount: media.length,
    readAgain: media.filter(({ action }) => action !== 'none').length,
    verdict: verdictOn(evidence),
    decidedJobs: decided.flatMap(({ subject, target }) => (subject === 'job' ? target : [])),
  };
}

/** Prepares a version on the latest head and commits it. If another merge got there first, it starts again. */
export async function commitNext<Prepared extends { result: Head | null; keys: string[] }>(
  store: Store,
  id: string,
  prepare: (head: Head | null) => Promise<Prepared>,
): Promise<Prepared> {
  for (;;) {
    const head = await latestHead(store, id);
    const prepared = await prepare(head).catch(async (error) => {
      // A removal clears away the version that this merge was reading.
      if ((await latestHead(store, id))?.version === head?.version) throw error;
    });
    if (!prepared) continue;
    const { result, keys } = prepared;
    if (!result) return prepared;
    await store.commit(keys);
    await mark(store, COLLECTION_INDEX.merged + id);
    if (!(await store.create(COLLECTION.head(id, result.version), encodeRecord(result)))) continue;
    // A sweep may have taken the first mark away just before the head was written.
    await mark(store, COLLECTION_INDEX.merged + id);
    return prepared;
  }
}
