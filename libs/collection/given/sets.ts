// Which media may be volumes of one set, by their labels. The conversion decides which of them it joins.
import type { InputSummary, Labels } from '../../model/result/format.ts';
import { continuation, mayContinue, volumeNumber } from '../../model/volume-set.ts';

type Labelled = Pick<InputSummary, 'labels' | 'members'>;

export const tapesIn = (medium: Labelled): Labels[] =>
  [medium, ...(medium.members ?? [])].flatMap(({ labels }) => labels ?? []);

/** How many volumes after `earlier` its last data set may go on, on `later`; 0 if it cannot. */
export function distance(earlier: Labelled, later: Labelled): number {
  for (const { dataSets } of tapesIn(earlier)) {
    for (const labels of tapesIn(later)) {
      const found = continuation(dataSets.at(-1), labels);
      if (found) return found.distance;
    }
  }
  return 0;
}

export const mayHaveOtherVolumes = (medium: Labelled): boolean =>
  tapesIn(medium).some(({ dataSets }) => volumeNumber(dataSets[0]) > 1 || mayContinue(dataSets.at(-1)));

/** Its labels say that another volume comes before or after it. */
export const hasOtherVolumes = (medium: Labelled): boolean =>
  tapesIn(medium).some(({ dataSets }) => volumeNumber(dataSets[0]) > 1 || dataSets.at(-1)?.trailer === 'EOV');

/** Joins the groups that have an item in common. */
export function connected<Item>(groups: Item[][]): Item[][] {
  const groupOf = new Map<Item, Set<Item>>();
  for (const items of groups) {
    const joined = new Set(items.flatMap((item) => [...(groupOf.get(item) ?? [item])]));
    for (const item of joined) groupOf.set(item, joined);
  }
  return [...new Set(groupOf.values())].map((group) => [...group]);
}

/** Each set has every reading of each of its volumes, and all tapes that are labelled like them. */
export function volumeSets<Volume extends Labelled>(media: Volume[]): Volume[][] {
  const volumes = media.filter(mayHaveOtherVolumes);
  const links = volumes.map((volume) => [
    volume,
    ...volumes.filter((other) => other !== volume && distance(volume, other)),
  ]);
  return connected(links.filter(({ length }) => length > 1));
}
