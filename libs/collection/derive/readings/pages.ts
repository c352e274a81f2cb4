// Documents of page images.

import { readTiff } from '../../../codecs/tiff/read.ts';
import { groupBy } from '../../../model/group.ts';
import { by } from '../../../model/sort/by.ts';
import { Prefix } from '../../../readers/prefix/prefix.ts';
import { ST33, type St33Prefix } from '../../../readers/st33/prefix.ts';
import { bytesOf, keyOfFile, type NamedFile, type ReadFile } from '../delivered.ts';

export function inPageOrder(images: NamedFile[]): NamedFile[] {
  return images.toSorted(
    by(
      (image) => keyOfFile(image) ?? Number.POSITIVE_INFINITY,
      (image) => image.name,
    ),
  );
}

/** The ST.33 header that every TIFF carries. */
async function headerOf(image: NamedFile, read: ReadFile): Promise<St33Prefix | undefined> {
  if (!image.file.image) return undefined;
  const [page] = await readTiff(await bytesOf(image, read), () => {});
  return page?.header ? new Prefix(ST33, Buffer.from(page.header)) : undefined;
}

/** Whether these are all the frames of all the pages that their headers count. False if they count none. */
export async function holdsAllPages(images: NamedFile[], read: ReadFile): Promise<boolean> {
  const pages = groupBy(
    images.filter(({ file }) => file.image),
    ({ file }) => file.image?.page,
  );
  // The last page has the total that counts (ST.33 paragraph 15), but a page that a person has made has no header.
  const last = images.findLast(({ file, from }) => file.image && from.length > 0);
  const total = last && (await headerOf(last, read))?.number('pages');
  if (!total) return false;
  for (let page = 1; page <= Math.max(total, last.file.image?.page ?? 0); page++) {
    const frames = pages.get(page) ?? [];
    if (!frames[0]) return false;
    if (frames[0].file.image?.frame === 0) continue;
    if (frames.length !== (await headerOf(frames[0], read))?.number('lastFrame')) return false;
  }
  return true;
}
