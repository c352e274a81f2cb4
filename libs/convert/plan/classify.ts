import { isXmit, isXmitOfLibrary } from '../../media/framings/xmit.ts';
import type { InputFile } from '../../media/input-file.ts';
import { startsLikeAws } from '../../media/tape/aws.ts';
import type { Wrapper } from '../../media/wrapper.ts';
import { WRAPPERS } from '../../media/wrappers.ts';
import { glance, type Window } from '../../model/bytes/window.ts';
import { FILE_READERS } from '../../readers/readers.ts';
import { DATA_PROBE } from './data-set.ts';

const ARCHIVES = WRAPPERS.filter(({ isMedium }) => !isMedium);
const MEDIA = WRAPPERS.filter(({ isMedium }) => isMedium);

async function wrapperAt(window: Window, wrappers: readonly Wrapper[]): Promise<Wrapper | undefined> {
  for (const wrapper of wrappers) if (await wrapper.matches(window)) return wrapper;
  return undefined;
}

export const isWrapped = (file: InputFile): Promise<boolean> =>
  glance(file.peek(), (window) => wrapperAt(window, WRAPPERS)).then(Boolean);

/**
 * Returns a file's wrapper. If it has none, sets the `kind` that a reader recognises in it. A file with neither is read
 * as a tape or a stream of documents.
 */
export async function classify(file: InputFile): Promise<Wrapper | undefined> {
  if (file.unsupported) return undefined;
  return glance(file.peek(), async (window) => {
    const isOfOtherKind = async (): Promise<boolean> => {
      for (const reader of FILE_READERS) file.kind ??= await reader.kindOfOther?.(file, window);
      return file.kind !== undefined;
    };
    const archive = await wrapperAt(window, ARCHIVES);
    if (archive) return (await isOfOtherKind()) ? undefined : archive;
    if (isXmit(await window.head(8)) && isXmitOfLibrary(await window.head(1024))) {
      file.unsupported = 'a TSO XMIT (NETDATA) file of a partitioned data set';
      return undefined;
    }
    for (const reader of FILE_READERS) file.kind ??= await reader.kindOf?.(file, window);
    if (file.kind || (await startsLikeAws(window)) || (await DATA_PROBE.isAtStart(window))) return undefined;
    const medium = await wrapperAt(window, MEDIA);
    if (!medium) await isOfOtherKind();
    return medium;
  });
}
