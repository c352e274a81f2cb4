// Which media are volumes of one set, by their labels.
import type { InputSummary } from '../../model/result/format.ts';
import { continuation, mayContinue, volumeNumber } from '../../model/volume-set.ts';

type Labelled = Pick<InputSummary, 'labels' | 'members'>;

const tapesIn = (medium: Labelled): NonNullable<InputSummary['labels']>[] =>
  [medium, ...(medium.members ?? [])].flatMap(({ labels }) => labels ?? []);

/** How many volumes after `earlier` the data set on it goes on, on `later`; 0 if it does not. */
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

/** Each set has every reading of each of its volumes. A volume that meets no other is a set of one. */
export function setsAmong<Volume extends Labelled>(media: Volume[]): Volume[][] {
  let sets: Volume[][] = [];
  for (const volume of media.filter(mayHaveOtherVolumes)) {
    const met = sets.filter((set) => set.some((other) => distance(volume, other) || distance(other, volume)));
    sets = [...sets.filter((set) => !met.includes(set)), [...met.flat(), volume]];
  }
  return sets;
}

/** A set's volumes as they are given to one conversion: in a fixed order, and each with a name of its own. */
export function inTurn<Volume extends InputSummary>(set: Volume[]): Volume[] {
  const markOf = ({ sha256 }: Volume): string => ` (${sha256.slice(0, 8)})`;
  const plain = (volume: Volume): string => volume.name.replace(markOf(volume), '');
  return set
    .map((volume) => {
      const isAmbiguous = set.some((other) => other !== volume && plain(other) === plain(volume));
      return { ...volume, name: plain(volume) + (isAmbiguous ? markOf(volume) : '') };
    })
    .sort((a, b) => (a.sha256 < b.sha256 ? -1 : 1));
}
