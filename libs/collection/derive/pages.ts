// Documents of page images.

import { readTiff } from '../../codecs/tiff/read.ts';
import { groupBy } from '../../model/group.ts';
import { by } from '../../model/sort/by.ts';
import { Prefix } from '../../readers/prefix/prefix.ts';
import { ST33, type St33Prefix } from '../../readers/st33/prefix.ts';
import { bytesOf, type Part, type ReadFile, spotOfPart } from './version.ts';

export function inPageOrder(images: Part[]): Part[] {
  return images.toSorted(
    by(
      (part) => spotOfPart(part) ?? Number.POSITIVE_INFINITY,
      (part) => part.name,
    ),
  );
}

/** The ST.33 header that every TIFF carries. */
async function headerOf(part: Part, read: ReadFile): Promise<St33Prefix | undefined> {
  if (!part.file.image) return undefined;
  const [page] = await readTiff(await bytesOf(part, read), () => {});
  return page?.header ? new Prefix(ST33, Buffer.from(page.header)) : undefined;
}

/** Whether these are all the frames of all the pages that their headers count. Null if they count none. */
export async function holdsAllPages(images: Part[], read: ReadFile): Promise<boolean | null> {
  const pages = groupBy(
    images.filter(({ file }) => file.image),
    ({ file }) => file.image?.page,
  );
  const last = [...pages.values()].at(-1)?.at(-1);
  const total = last && (await headerOf(last, read))?.number('pages');
  if (!total) return null;
  for (let page = 1; page <= Math.max(total, last.file.image?.page ?? 0); page++) {
    const frames = pages.get(page) ?? [];
    if (!frames[0]) return false;
    if (frames[0].file.image?.frame === 0) continue;
    if (frames.length !== (await headerOf(frames[0], read))?.number('lastFrame')) return false;
  }
  return true;
}
