// Finds the media that have to be converted together, and converts them: the volumes of a set, and texts with their
// images.
import { normalLanguages } from '../../codecs/ocr/languages.ts';
import type { Source } from '../../model/bytes/ports.ts';
import { groupBy } from '../../model/group.ts';
import type { Options } from '../../model/result/options.ts';
import { by } from '../../model/sort/by.ts';
import type { Medium } from '../format.ts';
import { Contents } from '../given/contents.ts';
import { deleteCopy, discsOf, type GivenInput, inputOf } from '../given/copies.ts';
import { namesAgree, readTogether } from '../given/images.ts';
import { survey } from '../given/readings.ts';
import { connected, volumeSets } from '../given/sets.ts';
import type { Storage } from '../storage.ts';
import { markOf } from './replacing.ts';

/** With more pairs of texts and images than this, only those whose names agree are tried. */
const PAIRS_TRIED_BLINDLY = 16;

export interface Availability {
  /** Undefined if its bytes were not given to this run, and the collection has no copy. */
  bytesOf(medium: Medium): Promise<GivenInput | undefined>;
  /** It was given to this run. */
  isNew(medium: Medium): boolean;
}

/** The media that were converted together. */
export function setsAmong(media: Medium[]): Medium[][] {
  const members = media.filter(({ set }) => set);
  return [...groupBy(members, ({ set }) => String(set)).values()];
}

export const renamed = (input: GivenInput, name: string): GivenInput => ({
  ...input,
  name,
  sources: input.sources.map((source) => ({ ...source, name })),
});

function distinctlyNamed(inputs: GivenInput[]): GivenInput[] {
  const hasNamesake = (input: GivenInput): boolean =>
    inputs.some((other) => other !== input && other.name === input.name);
  return inputs.map((input) =>
    hasNamesake(input) && !input.isDisc ? renamed(input, input.name + markOf(input.sha256)) : input,
  );
}

async function newVolumeSets(media: Medium[], { bytesOf, isNew }: Availability): Promise<Medium[][]> {
  const isJoined = (set: Medium[]): boolean =>
    set.every((volume) => set.every(({ sha256 }) => volume.set?.includes(sha256)));
  const sets: Medium[][] = [];
  for (const alike of volumeSets(media.filter(({ isSetConfirmed }) => !isSetConfirmed))) {
    if (!alike.some(isNew)) continue;
    const atHand: Medium[] = [];
    for (const volume of alike) if (await bytesOf(volume)) atHand.push(volume);
    // Without the tapes of a set that is labelled alike, a conversion could not see that the others are doubtful.
    if (alike.some((volume) => volume.set && !atHand.includes(volume))) continue;
    sets.push(...volumeSets(atHand).filter((set) => !isJoined(set)));
  }
  return sets;
}

async function textsWithTheirImages(media: Medium[], { bytesOf, isNew }: Availability): Promise<Medium[][]> {
  const texts = media.filter(({ awaitsImages }) => awaitsImages);
  const pairs = media
    .filter(({ awaitsTexts }) => awaitsTexts)
    .flatMap((images) => texts.map((text): [Medium, Medium] => [text, images]))
    .filter(([text, images]) => (isNew(text) || isNew(images)) && !text.set?.includes(images.sha256))
    .filter(([text, images]) => inputOf(text).sha256 !== inputOf(images).sha256);
  const found: Medium[][] = [];
  for (const pair of pairs.filter((each) => pairs.length <= PAIRS_TRIED_BLINDLY || namesAgree(...each))) {
    const [text, images] = [await bytesOf(pair[0]), await bytesOf(pair[1])];
    if (!text || !images) continue;
    const sides = distinctlyNamed([text, images]).map(({ sources }) => sources);
    const together = await readTogether(sides.flat());
    if (sides.every((sources) => sources.some(({ name }) => together.has(name)))) found.push(pair);
  }
  return found;
}

/** The groups that have changed, or have an `outdated` medium. Each has all that came in its inputs. */
export async function groupsToConvert(
  media: Medium[],
  outdated: Medium[],
  availability: Availability,
): Promise<Medium[][]> {
  const changed = [
    ...outdated.map((medium) => [medium]),
    ...(await newVolumeSets(media, availability)),
    ...(await textsWithTheirImages(media, availability)),
  ];
  const isChanged = new Set(changed.flat());
  const readTogetherBefore = [...groupBy(media, (medium) => inputOf(medium).sha256).values(), ...setsAmong(media)];
  return connected([...changed, ...readTogetherBefore]).filter((group) =>
    group.some((medium) => isChanged.has(medium)),
  );
}

/** Undefined if the bytes of any of them cannot be had. `asked` adds to the options that they were converted with. */
export async function convertTogether(
  group: Medium[],
  storage: Storage,
  bytesOf: Availability['bytesOf'],
  asked: Partial<Options>,
): Promise<Contents | undefined> {
  const inputs = new Map<string, GivenInput>();
  for (const medium of group) {
    const input = await bytesOf(medium);
    if (!input) return undefined;
    inputs.set(input.sha256, input);
  }
  const named = distinctlyNamed([...inputs.values()].sort(by(({ sha256 }) => sha256)));
  const earlier = group.toSorted(by(({ sha256 }) => sha256)).map(({ options }) => options);
  const options: Options = {
    ...(earlier[0] as Options),
    pdf: Boolean(asked.pdf) || earlier.some(({ pdf }) => pdf),
    encoding: asked.encoding ?? earlier.find(({ encoding }) => encoding)?.encoding ?? null,
    ocr: normalLanguages([asked, ...earlier].map(({ ocr }) => ocr ?? '').join()) || null,
  };
  const sources: Source[] = named.flatMap((input) => input.sources);
  const contents = new Contents(await storage.convert(sources, options, discsOf(named)));

  // A copy that has changed must not be taken for the medium.
  const converted = new Set([...contents.media, ...contents.otherFiles].map((file) => inputOf(file).sha256));
  const changed = named.filter(({ sha256 }) => !converted.has(sha256));
  for (const { sha256 } of changed) await deleteCopy(storage, sha256);
  if (changed.length > 0) return undefined;

  await survey(contents, storage);
  const confirmed = group.filter(({ isSetConfirmed }) => isSetConfirmed).map(({ sha256 }) => sha256);
  for (const medium of contents.media)
    if (medium.set && confirmed.includes(medium.sha256)) medium.isSetConfirmed = true;
  return contents;
}
