// A disc is written in one or more sessions, each with descriptors and directories of its own.
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Range } from '../ranges.ts';
import { readDescriptors, type Volume } from './descriptors.ts';
import { type DirectoryRecord, parseRecord } from './record.ts';
import { FIRST_DESCRIPTOR, SECTOR_BYTES, type Sectors } from './sectors.ts';
import { type DiscFile, Tree } from './tree.ts';

export interface Session {
  volume: Volume;
  /** The address of its root directory, by which sessions are ordered. */
  address: number;
  files: DiscFile[];
  /** Its descriptors, path tables and directories. */
  structure: Range[];
  /** Its first sectors, whose use the standard leaves to each system. */
  systemArea: Range;
  isHybrid: boolean;
}

export const SYSTEM_BYTES = FIRST_DESCRIPTOR * SECTOR_BYTES;
const ROOT_SEARCH_SECTORS = 1024;
const MAX_TABLE_ENTRY_BYTES = 8 + 256;

/** Files with the same key have the same data. */
export const dataKey = ({ address, size, path }: DiscFile): string => (size > 0 ? `${address}+${size}` : path);

/**
 * How far addresses are shifted in a dump that leaves out the gap between sessions. The root directory shows it, since
 * it states its own address.
 */
async function shiftOf(sectors: Sectors, volume: Volume, root: DirectoryRecord, after: number): Promise<number> {
  const near = Array.from({ length: ROOT_SEARCH_SECTORS }, (_, sector) => after + sector * SECTOR_BYTES);
  for (const address of root.address >= after ? [root.address, ...near] : near) {
    const first = parseRecord(await sectors.read(address, 256), volume);
    if (typeof first !== 'string' && first.name === '' && first.address === root.address) return address - root.address;
  }
  return 0;
}

/**
 * Adds the files that only `others` has to `files`. With `takesNames`, files in both get their Joliet names from
 * `others`.
 */
function merge(files: DiscFile[], others: DiscFile[], takesNames: boolean): void {
  const byData = new Map<string, DiscFile[]>();
  for (const file of files) byData.set(dataKey(file), [file].concat(byData.get(dataKey(file))?.slice(0, 16) ?? []));
  for (const other of others.filter(({ size }) => size > 0)) {
    const same = byData.get(dataKey(other));
    // Where files share their data, nothing says which name is whose.
    if (!same) files.push(other);
    else if (takesNames && same.length === 1) (same[0] as DiscFile).path = other.path;
  }
}

/** The session whose descriptors are at `start`. Damage costs only the entries that it touches. */
export async function readSession(sectors: Sectors, start: number, report: Report): Promise<Session | null> {
  const { primary, others, range, isHybrid } = await readDescriptors(sectors, start);
  if (!primary) return null;
  const systemArea = { start: Math.max(0, start - SYSTEM_BYTES), end: start };
  const session: Session = { volume: primary, address: start, files: [], structure: [range], systemArea, isHybrid };
  const { root } = primary;
  if (typeof root === 'string') report('iso-structure', sectors.offsetOf(start), `The root of the disc ${root}.`);
  const shift = start > SYSTEM_BYTES && typeof root !== 'string' ? await shiftOf(sectors, primary, root, range.end) : 0;
  const locate = (stated: number): number => (stated + shift >= systemArea.start ? stated + shift : stated);

  for (const volume of [primary, ...others]) {
    if (typeof volume.root === 'string') continue;
    // The other trees repeat the primary one, so their damage loses only names.
    const tree = new Tree(sectors, volume, locate, volume === primary ? report : () => {});
    await tree.list(volume.root);
    const tables = volume.pathTables.map(({ start, end }) => ({
      start: locate(start),
      end: locate(start) + Math.min(end - start, tree.directories * MAX_TABLE_ENTRY_BYTES),
    }));
    session.structure = session.structure.concat(tree.structure, tables);
    if (volume === primary) Object.assign(session, { files: tree.files, address: locate(volume.root.address) });
    else {
      const hasLongNames = session.files.some(({ path, shortPath }) => path !== shortPath);
      merge(session.files, tree.files, !hasLongNames);
    }
  }
  return session;
}
