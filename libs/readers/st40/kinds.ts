import { isTiff } from '../../codecs/tiff/read.ts';
import { DATA_PROBE } from '../../convert/plan/data-set.ts';
import type { InputFile } from '../../media/input-file.ts';
import { ISO_HEAD_BYTES, isIso9660 } from '../../media/iso9660/read.ts';
import { startsLikeAws } from '../../media/tape/aws.ts';
import { startsLikeSimh } from '../../media/tape/simh.ts';
import { Window } from '../../model/bytes/window.ts';
import { findPrefix } from '../records/find-prefix.ts';
import { isIndexName } from './disc-index.ts';
import { pageFilePrefix } from './page-file.ts';

/** A `volume` is a tape image or anything else that is read front to back. */
export type Kind = 'gzip' | 'zip' | 'iso' | 'index' | 'page' | 'tiff' | 'volume' | 'unsupported';

/** Far enough to see the second record of a file of ST.33 records, and then some if that one is damaged. */
const RECORD_SEARCHES = [21 << 10, 128 << 10];

/** An ST.40 page file and a file of ST.33 records start alike, but only the latter has a second prefix. */
async function isPageFile(window: Window): Promise<boolean> {
  if (!pageFilePrefix(window.peek(0, 256))) return false;
  for (const bytes of RECORD_SEARCHES) if (findPrefix(await window.head(bytes), 256)) return false;
  return !(await startsLikeSimh(window));
}

/** By content alone, but for a disc's index, whose name the standard fixes. It reads no more than it needs. */
export async function classify(entry: InputFile): Promise<Kind> {
  if (entry.unsupported) return 'unsupported';
  const window = new Window(entry.peek());
  try {
    const head = await window.head(260);
    const magic = head.toString('latin1', 0, 4);
    if (magic.startsWith('\x1f\x8b\x08')) return 'gzip';
    if (['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].includes(magic)) return 'zip';
    if (isIndexName(entry.path)) return 'index';
    if (await startsLikeAws(window)) return 'volume';
    if (isTiff(head)) return 'tiff';
    if (await isPageFile(window)) return 'page';
    if (await DATA_PROBE.isAtStart(window)) return 'volume';
    return isIso9660(await window.head(ISO_HEAD_BYTES)) ? 'iso' : 'volume';
  } finally {
    await window.close();
  }
}
