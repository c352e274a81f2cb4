// The bytes of a disc outside its files and directories, cut into runs that may once have been files.
import { firstNonZero, type Range, uncovered } from '../ranges.ts';
import type { Disc } from './read.ts';
import { SECTOR_BYTES } from './sectors.ts';

export interface Unlisted {
  ranges: Range[];
  /** The standard leaves these bytes open, or another file system may own them. */
  isExpected: boolean;
}

type Run = Range & { isExpected?: boolean };

/** The signature that mkisofs and libisofs write in a sector of its own. */
const MAKERS_MARK = /^(MKI |mkisofs |genisoimage |libisofs_)/;
/** libisofs may write a list of checksums, which is recognised only by this tag after it. */
const AFTER_DIGESTS = 'libisofs_checksum_tag';
/** The start of a TIFF, ZIP, gzip, SGML or AWS file, or of an ST.33 prefix after its descriptor. */
const FILE_START = /^(II\*\0|MM\0\*|PK\x03\x04|\x1f\x8b\x08|<[!?Pp]|..\0\0\xa0\0|.{4}(\d{5}|[\xf0-\xf9]{5}))/s;
/** An Apple partition map, or an HFS volume. */
const APPLE_MARK = /^(ER|.{1024}(BD|H\+))/s;
const TEXT_END = /[>\r\n\x1a]$/;
/** This many trailing zeros are kept, since a TIFF or a tape image can end in zeros. */
const OWN_ZEROS = 8;
const MAX_INNER_ZEROS = 16 * SECTOR_BYTES;
const MAX_UNLISTED = 100_000;

/** The runs of data in a gap, at most `room` of them. A new run begins where a file seems to start after padding. */
async function runsIn({ sectors, blockSize }: Disc, gap: Range, room: number): Promise<Run[]> {
  const runs: Run[] = [];
  const step = Math.min(Math.max(blockSize, 512), SECTOR_BYTES);
  let filledTo = Number.NEGATIVE_INFINITY;
  for (let start = gap.start, end = 0; start < gap.end; start = end) {
    end = Math.min(gap.end, start - (start % step) + step);
    const bytes = await sectors.read(start, end - start);
    if (firstNonZero(bytes) < 0) continue;
    const text = bytes.toString('latin1', 0, bytes.findLastIndex((byte) => byte !== 0) + 1);
    const zeros = start - filledTo;
    const last = runs.at(-1);
    if (last && zeros < SECTOR_BYTES && text.startsWith(AFTER_DIGESTS)) last.isExpected = true;
    if (start % SECTOR_BYTES === 0 && MAKERS_MARK.test(text)) continue;
    const isNew = zeros > MAX_INNER_ZEROS || (zeros > 0 && FILE_START.test(text));
    if (last) last.end = Math.min(last.end, start);
    if (!last || (isNew && runs.length < room)) runs.push({ start, end });
    filledTo = start + text.length;
    (runs.at(-1) as Range).end = Math.min(gap.end, filledTo + (TEXT_END.test(text.slice(-1)) ? 0 : OWN_ZEROS));
  }
  return runs;
}

export async function unlistedOn(disc: Disc): Promise<Unlisted[]> {
  const { sectors, sessions, unexplained, blockSize } = disc;
  const isHybrid =
    sessions.some(({ isHybrid }) => isHybrid) || APPLE_MARK.test((await sectors.read(0, 1026)).toString('latin1'));
  const found: Unlisted[] = [];
  /** The rest of a file's last block, which old programs did not clear. */
  const slack: Range[] = [];
  for (const gap of unexplained) {
    const blockEnd = Math.min(gap.end, Math.ceil(gap.start / (blockSize || 1)) * blockSize);
    for (const run of await runsIn(disc, { start: gap.start, end: blockEnd }, 1)) slack.push(run);
    const rest = { start: Math.max(gap.start, blockEnd), end: gap.end };
    if (rest.start >= rest.end) continue;
    for (const run of await runsIn(disc, rest, MAX_UNLISTED - found.length)) {
      const isInSystemArea =
        uncovered(
          sessions.map(({ systemArea }) => systemArea),
          run,
        ).length === 0;
      found.push({ ranges: [run], isExpected: run.isExpected ?? (isHybrid || isInSystemArea) });
    }
  }
  return slack.length > 0 ? [...found, { ranges: slack, isExpected: true }] : found;
}
