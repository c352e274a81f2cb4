import { Readable } from 'node:stream';
import { readIso9660 } from '../../libs/media/iso9660/read.ts';
import type { Extent } from '../../libs/media/iso9660/sectors.ts';
import { reports } from './pictures.ts';

const SECTOR = 2048;
const RAW_SECTOR = 2352;
const SYNC = Buffer.from('00ffffffffffffffffffff00', 'hex');

export interface IsoOptions {
  volume?: string;
  sectorSize?: 2048 | 2352;
  /** Writes raw sectors of 2,352 bytes in this mode. Mode 2 uses form 1. */
  mode?: 1 | 2;
  blockSize?: 512 | 1024 | 2048;
  /** Blocks of extended attribute record before each file. */
  attributeBlocks?: number;
  highSierra?: boolean;
}

interface Entry {
  identifier: string;
  block: number;
  size: number;
  data?: Uint8Array;
  parent?: Entry;
  children: Entry[];
}

function putBoth(bytes: Buffer, at: number, value: number, length: 2 | 4) {
  bytes.writeUIntLE(value, at, length);
  bytes.writeUIntBE(value, at + length, length);
}

/** The directories in the order of the path table, root first. */
function directoriesOf(files: Record<string, Uint8Array | string>) {
  const root: Entry = { identifier: '\0', block: 0, size: 0, children: [] };
  const byPath = new Map([['', root]]);
  const add = (path: string, identifier: (name: string) => string) => {
    const cut = path.lastIndexOf('/');
    const above = path.slice(0, Math.max(cut, 0));
    const parent: Entry = byPath.get(above) ?? add(above, (name) => name);
    const entry: Entry = { identifier: identifier(path.slice(cut + 1)), block: 0, size: 0, parent, children: [] };
    parent.children.push(entry);
    byPath.set(path, entry);
    return entry;
  };
  for (const [path, content] of Object.entries(files)) {
    const file = add(path, (name) => `${name}${name.includes('.') ? '' : '.'};1`);
    file.data = Buffer.from(content);
    file.size = file.data.length;
  }
  const directories = [root];
  for (const { children } of directories) {
    children.sort((a, b) => (a.identifier < b.identifier ? -1 : 1));
    directories.push(...children.filter((child) => !child.data));
  }
  return directories;
}

function record(entry: Entry, identifier: string, attributeBlocks: number) {
  const bytes = Buffer.alloc((34 + identifier.length) & ~1);
  bytes.set([bytes.length, entry.data ? attributeBlocks : 0]);
  putBoth(bytes, 2, entry.block, 4);
  putBoth(bytes, 10, entry.size, 4);
  bytes.set([95, 1, 1, 0, 0, 0, 0, entry.data ? 0 : 2], 18);
  putBoth(bytes, 28, 1, 2);
  bytes[32] = bytes.write(identifier, 33, 'latin1');
  return bytes;
}

function directoryBytes(directory: Entry, attributeBlocks: number) {
  const records = [
    record(directory, '\0', 0),
    record(directory.parent ?? directory, '\x01', 0),
    ...directory.children.map((child) => record(child, child.identifier, attributeBlocks)),
  ];
  const sectors = [];
  let sector = Buffer.alloc(0);
  let at = 0;
  for (const bytes of records) {
    if (at + bytes.length > sector.length) {
      sector = Buffer.alloc(SECTOR);
      sectors.push(sector);
      at = 0;
    }
    at += bytes.copy(sector, at);
  }
  return Buffer.concat(sectors);
}

function pathTable(directories: Entry[], write: 'writeUIntLE' | 'writeUIntBE') {
  return Buffer.concat(
    directories.map(({ identifier, block, parent }) => {
      const bytes = Buffer.alloc((9 + identifier.length) & ~1);
      bytes[0] = bytes.write(identifier, 8, 'latin1');
      bytes[write](block, 2, 4);
      bytes[write](parent ? directories.indexOf(parent) + 1 : 1, 6, 2);
      return bytes;
    }),
  );
}

/** The remainder by (x^16 + x^15 + x^2 + 1)(x^16 + x^2 + x + 1), least significant bit first (ECMA-130, 14.3). */
function edcOf(bytes: Buffer) {
  let edc = 0;
  for (const byte of bytes) {
    edc ^= byte;
    for (let bit = 0; bit < 8; bit++) edc = edc & 1 ? (edc >>> 1) ^ 0xd8018001 : edc >>> 1;
  }
  return edc;
}

/** Wraps each sector in its sync pattern, header and checksum. The error-correction bytes are filler. */
export function rawSectors(image: Buffer, mode: number) {
  const raw = Buffer.alloc((image.length / SECTOR) * RAW_SECTOR, 0xec);
  const bcd = (value: number) => Number.parseInt(String(Math.floor(value)), 16);
  for (let sector = 0; sector < image.length / SECTOR; sector++) {
    const frame = sector + 150;
    const header = [...SYNC, bcd(frame / 4500), bcd((frame / 75) % 60), bcd(frame % 75), mode];
    if (mode === 2) header.push(0, 0, 8, 0, 0, 0, 8, 0);
    raw.set(header, sector * RAW_SECTOR);
    image.copy(raw, sector * RAW_SECTOR + header.length, sector * SECTOR, (sector + 1) * SECTOR);
    const end = sector * RAW_SECTOR + header.length + SECTOR;
    raw.writeInt32LE(edcOf(raw.subarray(sector * RAW_SECTOR + (mode === 2 ? 16 : 0), end)), end);
  }
  return raw;
}

/** High Sierra's descriptors begin with their own address and hold more path tables. Its dates are a byte shorter. */
function toHighSierra(image: Buffer, directories: Entry[], blockSize: number) {
  const moveFlags = (at: number) => image.set([image[at + 25], 0], at + 24);
  for (const { block, size } of directories) {
    for (let at = block * blockSize; at < block * blockSize + size; at += image[at] || 1) if (image[at]) moveFlags(at);
  }
  moveFlags(16 * SECTOR + 156);
  for (const sector of [16, 17]) {
    const bytes = image.subarray(sector * SECTOR, (sector + 1) * SECTOR);
    const iso = Buffer.from(bytes);
    putBoth(bytes.fill(0), 0, sector, 4);
    iso.copy(bytes, 8, 0, 148);
    iso.copy(bytes, 164, 148, 156);
    iso.copy(bytes, 180, 156, 190);
    bytes.write('CDROM', 9);
  }
}

/** An ISO 9660 image of `files`, whose keys are paths such as `DOCS/00000001.TIF`. */
export function writeIso(files: Record<string, Uint8Array | string>, options: IsoOptions = {}) {
  const { volume = 'INVENTED', sectorSize = SECTOR, mode = 1, blockSize = SECTOR, attributeBlocks = 0 } = options;
  const directories = directoriesOf(files);
  const plainFiles = directories.flatMap(({ children }) => children.filter((child) => child.data));

  let end = 18 * SECTOR;
  const allot = (size: number, unit: number) => {
    const block = end / blockSize;
    end += Math.ceil(size / unit) * unit;
    return block;
  };
  const tableSize = pathTable(directories, 'writeUIntLE').length;
  const [littleTable, bigTable] = [allot(tableSize, SECTOR), allot(tableSize, SECTOR)];
  for (const directory of directories) {
    directory.size = directoryBytes(directory, attributeBlocks).length;
    directory.block = allot(directory.size, SECTOR);
  }
  for (const file of plainFiles) file.block = allot(attributeBlocks * blockSize + file.size, blockSize);

  const image = Buffer.alloc(Math.ceil(end / SECTOR) * SECTOR);
  const descriptor = image.subarray(16 * SECTOR);
  descriptor.write(`\x01CD001\x01\0${''.padEnd(32)}${volume.padEnd(32)}`, 'latin1');
  putBoth(descriptor, 80, image.length / blockSize, 4);
  putBoth(descriptor, 120, 1, 2);
  putBoth(descriptor, 124, 1, 2);
  putBoth(descriptor, 128, blockSize, 2);
  putBoth(descriptor, 132, tableSize, 4);
  descriptor.writeUInt32LE(littleTable, 140);
  descriptor.writeUInt32BE(bigTable, 148);
  descriptor.set(record(directories[0], '\0', 0), 156);
  descriptor.fill(' ', 190, 813)[881] = 1;
  image.write('\xffCD001\x01', 17 * SECTOR, 'latin1');
  image.set(pathTable(directories, 'writeUIntLE'), littleTable * blockSize);
  image.set(pathTable(directories, 'writeUIntBE'), bigTable * blockSize);
  for (const directory of directories)
    image.set(directoryBytes(directory, attributeBlocks), directory.block * blockSize);
  for (const { data = [], block } of plainFiles) image.set(data, (block + attributeBlocks) * blockSize);
  if (options.highSierra) toHighSierra(image, directories, blockSize);
  return sectorSize === SECTOR ? image : rawSectors(image, mode);
}

/** Reads an image that is in memory, with the contents of its files. */
export async function readIso(bytes: Buffer) {
  const { report, codes } = reports();
  const image = {
    size: bytes.length,
    read: (start: number, end: number) => Readable.from([bytes.subarray(start, end)]),
  };
  const disc = await readIso9660(image, report);
  const join = (extents: Extent[]) =>
    Buffer.concat(extents.map(({ offset, length }) => bytes.subarray(offset, offset + length)));
  const contents = Object.fromEntries(disc.files.map(({ path, extents }) => [path, join(extents).toString('latin1')]));
  return { ...disc, contents, codes: codes() };
}
