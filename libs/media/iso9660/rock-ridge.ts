// Rock Ridge keeps a file's real name in entries after its directory record (IEEE P1281 and P1282).
import type { Range } from '../ranges.ts';
import { asPathSegment } from './record.ts';
import { SECTOR_BYTES } from './sectors.ts';

const HEAD_BYTES = 4;
const CONTINUATION_BYTES = 28;
const MAX_CONTINUATIONS = 8;
/** CD-ROM XA puts this many bytes of its own first. */
const XA_BYTES = 14;

/** `continuation` reads a continuation area, which holds further entries. */
export async function rockRidgeName(
  systemUse: Buffer,
  blockSize: number,
  continuation: (range: Range) => Promise<Buffer>,
): Promise<string | undefined> {
  const pieces: Buffer[] = [];
  const areas = [systemUse.toString('latin1', 6, 8) === 'XA' ? systemUse.subarray(XA_BYTES) : systemUse];
  for (const area of areas) {
    for (let at = 0, length = 0; at + HEAD_BYTES <= area.length; at += length) {
      length = area.readUInt8(at + 2);
      if (length < HEAD_BYTES || at + length > area.length) break;
      const signature = area.toString('latin1', at, at + 2);
      if (signature === 'NM') pieces.push(area.subarray(at + HEAD_BYTES + 1, at + length));
      if (signature !== 'CE' || length !== CONTINUATION_BYTES || areas.length > MAX_CONTINUATIONS) continue;
      const start = area.readUInt32LE(at + 4) * blockSize + area.readUInt32LE(at + 12);
      areas.push(await continuation({ start, end: start + Math.min(area.readUInt32LE(at + 20), SECTOR_BYTES) }));
    }
  }
  const name = Buffer.concat(pieces);
  return name.length > 0 ? asPathSegment(name.toString()) : undefined;
}
