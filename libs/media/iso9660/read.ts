import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { bytesAt, type Range, type Seekable, subrange, uncovered } from '../ranges.ts';
import { isDescriptor } from './descriptors.ts';
import { FIRST_DESCRIPTOR, hasEmptyLead, SECTOR_BYTES, SECTOR_FORMS, type SectorForm, Sectors } from './sectors.ts';
import { dataKey, readSession, type Session, SYSTEM_BYTES } from './session.ts';
import { type DiscFile, MAX_ENTRIES } from './tree.ts';

export interface Disc {
  volume: string;
  sectorSize: number;
  blockSize: number;
  sectors: Sectors;
  sessions: Session[];
  /** The files of all sessions, each once. */
  files: DiscFile[];
  /** The logical addresses that hold neither a file nor the file system. */
  unexplained: Range[];
}

/** Enough of an image to hold the signature of its first volume descriptor. */
export const ISO_HEAD_BYTES = Math.max(...SECTOR_FORMS.map(({ size, lead }) => lead + (FIRST_DESCRIPTOR + 1) * size));

/** A CD has at most 99 sessions, and a DVD fewer than twice that. */
const MAX_SESSIONS = 256;

const formOf = (head: Buffer): SectorForm | undefined =>
  SECTOR_FORMS.find(
    (form) =>
      isDescriptor(head.subarray(form.lead + FIRST_DESCRIPTOR * form.size + form.dataAt)) && hasEmptyLead(head, form),
  );

export const isIso9660 = (head: Buffer): boolean => formOf(head) !== undefined;

/** Nero ends an image with a list of its tracks, and then says where that begins. */
async function withoutTrackList(image: Seekable): Promise<Seekable> {
  const tail = await bytesAt(image, image.size - 12, image.size);
  const marks = tail.toString('latin1');
  let end = image.size;
  if (marks.startsWith('NER5')) end = Number(tail.readBigUInt64BE(4));
  else if (marks.startsWith('NERO', 4)) end = tail.readUInt32BE(8);
  const isList = /^(CUE[SX]|DAO[IX]|ETN[F2]|TINF|SINF|CDTX)/.test(String(await bytesAt(image, end, end + 4)));
  return isList ? subrange(image, { start: 0, end }) : image;
}

async function findDescriptor(sectors: Sectors, gaps: Range[], from: number): Promise<number | undefined> {
  for (const { start, end } of gaps) {
    for (let at = Math.ceil(Math.max(start, from) / SECTOR_BYTES) * SECTOR_BYTES; at < end; at += SECTOR_BYTES) {
      if (isDescriptor(await sectors.read(at, 16))) return at;
    }
  }
  return undefined;
}

/**
 * A file that a later session lists again takes its name from there. One that a later session drops or replaces is
 * still read.
 */
function filesOf(sessions: Session[]): DiscFile[] {
  let files: DiscFile[] = [];
  for (const session of sessions.toSorted((a, b) => a.address - b.address)) {
    const listed = new Set(files.length > 0 ? session.files.map(dataKey) : []);
    files = files.filter((file) => !listed.has(dataKey(file))).concat(session.files);
  }
  return files;
}

/** Lists the files of an ISO 9660 (ECMA-119) or High Sierra image. */
export async function readIso9660(given: Seekable, report: Report): Promise<Disc> {
  const image = await withoutTrackList(given);
  const form = formOf(await bytesAt(image, 0, ISO_HEAD_BYTES)) ?? (SECTOR_FORMS[0] as SectorForm);
  const sectors = await Sectors.of(image, form);
  const whole = { start: 0, end: sectors.length };
  const sessions: Session[] = [];
  let unexplained = [whole];
  let entries = 0;
  let at: number | undefined = SYSTEM_BYTES;
  for (let tries = 0; at !== undefined && tries < MAX_SESSIONS && entries < 4 * MAX_ENTRIES; tries++) {
    const session = await readSession(sectors, at, report);
    if (session) {
      sessions.push(session);
      entries += session.files.length;
      const explained = uncovered(unexplained, whole).concat(
        session.structure,
        session.files.flatMap((file) => file.ranges),
      );
      unexplained = uncovered(explained, whole);
    } else if (tries === 0)
      report('iso-structure', sectors.offsetOf(at), 'The disc image has no primary volume descriptor.');
    at = await findDescriptor(sectors, unexplained, at + SECTOR_BYTES);
  }
  const { name = '', blockSize = SECTOR_BYTES } = sessions[0]?.volume ?? {};
  return { volume: name, sectorSize: form.size, blockSize, sectors, sessions, files: filesOf(sessions), unexplained };
}
