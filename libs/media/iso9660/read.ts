import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { type DirectoryRecord, parseRecord } from './record.ts';
import {
  type DiscImage,
  type Extent,
  readBytes,
  SECTOR_BYTES,
  SECTOR_FORMS,
  type SectorForm,
  Sectors,
} from './sectors.ts';

export interface DiscFile {
  /** With `/` between its steps and none before the first. */
  path: string;
  size: number;
  /** The logical byte address of its first byte. */
  address: number;
  /** Worked out on each use. They add up to less than `size` if the image is cut short. */
  readonly extents: Extent[];
}

export interface Disc {
  volume: string;
  sectorSize: number;
  blockSize: number;
  files: DiscFile[];
}

/** Enough of an image to hold the mark of its first volume descriptor. */
export const ISO_HEAD_BYTES = 17 * 2352;

const FIRST_DESCRIPTOR = 16;
const MAX_DESCRIPTORS = 32;
const PRIMARY = 1;
const BLOCK_SIZES = [512, 1024, 2048];

/** A full CD of one-sector files has 360,000. */
const MAX_ENTRIES = 500_000;
/** ECMA-119 allows 255. */
const MAX_PATH = 512;
/** Files may share data, but a small image must not pass for a huge one by sharing everything. */
const MAX_REUSE = 4;
const READ_SECTORS = 32;

const isDescriptor = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(1, 6)) === 'CD001';

const formOf = (head: Uint8Array): SectorForm | undefined =>
  SECTOR_FORMS.find(({ size, dataAt }) => isDescriptor(head.subarray(FIRST_DESCRIPTOR * size + dataAt)));

export function isIso9660(head: Uint8Array): boolean {
  return formOf(head) !== undefined;
}

class File implements DiscFile {
  readonly path: string;
  readonly address: number;
  size = 0;
  readonly #sectors: Sectors;
  readonly #sections: DirectoryRecord[] = [];

  constructor(path: string, address: number, sectors: Sectors) {
    this.path = path;
    this.address = address;
    this.#sectors = sectors;
  }

  add(section: DirectoryRecord): void {
    this.#sections.push(section);
    this.size += section.size;
  }

  get extents(): Extent[] {
    const extents: Extent[] = [];
    for (const { address, size, unit, gap } of this.#sections) {
      const step = unit || size;
      for (let at = address, left = size; left > 0; at += step + gap, left -= step) {
        for (const extent of this.#sectors.extentsOf(at, Math.min(step, left))) extents.push(extent);
        if (at + Math.min(step, left) > this.#sectors.length) return extents;
      }
    }
    return extents;
  }
}

/** Lists the files of a volume, a directory at a time. */
class Tree {
  readonly files: File[] = [];
  readonly #sectors: Sectors;
  readonly #blockSize: number;
  readonly #report: Report;
  readonly #blocksRead = new Set<number>();
  #cutShort = 0;

  constructor(sectors: Sectors, blockSize: number, report: Report) {
    this.#sectors = sectors;
    this.#blockSize = blockSize;
    this.#report = report;
  }

  async list(root: DirectoryRecord): Promise<void> {
    const directories = [{ prefix: '', directory: root }];
    let entries = 0;
    let allowance = MAX_REUSE * this.#sectors.length;
    for (const { prefix, directory } of directories) {
      let open: File | null = null;
      for await (const [at, record] of this.#records(directory, `/${prefix}`)) {
        const path = prefix + record.name;
        if (++entries > MAX_ENTRIES)
          return this.#broken(at, `The disc has more than the limit of ${MAX_ENTRIES} entries.`);
        if (path.length > MAX_PATH) {
          this.#broken(at, `A path on the disc is longer than the limit of ${MAX_PATH} characters.`);
        } else if (record.directory) {
          directories.push({ prefix: `${path}/`, directory: record });
        } else {
          const held = Math.min(record.size, Math.max(this.#sectors.length - record.address, 0));
          if (held < record.size) this.#cutShort++;
          allowance -= held;
          if (allowance < 0) return this.#broken(at, 'The files of the disc overlap again and again.');
          const file: File = open?.path === path ? open : new File(path, record.address, this.#sectors);
          if (file !== open) this.files.push(file);
          file.add(record);
          open = record.continued ? file : null;
        }
      }
    }
    if (this.#cutShort > 0) {
      const end = this.#sectors.offsetOf(this.#sectors.length);
      this.#report(
        'iso-truncated',
        end,
        `The disc image is too short for ${this.#cutShort} of its files and directories.`,
      );
    }
  }

  #broken(address: number, detail: string): void {
    this.#report('iso-structure', this.#sectors.offsetOf(address), detail);
  }

  async *#records({ address, size }: DirectoryRecord, path: string): AsyncGenerator<[number, DirectoryRecord]> {
    if (address + size > this.#sectors.length) this.#cutShort++;
    const end = Math.min(address + size, this.#sectors.length);
    if (size === 0) this.#broken(address, `The directory ${path} is said to have no bytes.`);
    let batch: Buffer = Buffer.alloc(0);
    let afterBlank = false;
    // No record crosses the end of a sector, so each sector is a fresh start after damage.
    for (let start = address, next = 0; start < end; start = next) {
      next = Math.min(start - (start % SECTOR_BYTES) + SECTOR_BYTES, end);
      if (this.#blocksRead.has(start)) return this.#broken(start, `The directory ${path} leads back into another.`);
      this.#blocksRead.add(start);
      if (batch.length === 0)
        batch = await this.#sectors.read(start, Math.min(next + READ_SECTORS * SECTOR_BYTES, end) - start);
      const sector = batch.subarray(0, next - start);
      batch = batch.subarray(sector.length);

      let at = 0;
      for (let length = sector[0]; length; length = sector[at]) {
        const record = parseRecord(sector.subarray(at, at + length), this.#blockSize);
        if (typeof record === 'string') this.#broken(start + at, `An entry of the directory ${path} ${record}.`);
        else if (record.name !== '') yield [start + at, record];
        at += length;
      }
      // Recovery tools write zeros for a sector they cannot read. Only a directory's last sectors may be unused.
      const wiped: boolean = at === 0 ? start === address : afterBlank;
      afterBlank = at === 0 && !wiped;
      if (wiped || sector.subarray(at).some((byte) => byte !== 0)) {
        this.#broken(start + at, `Entries of the directory ${path} are wiped out.`);
      }
    }
  }
}

async function primaryDescriptor(sectors: Sectors): Promise<{ address: number; bytes: Buffer } | null> {
  for (let sector = FIRST_DESCRIPTOR; sector < FIRST_DESCRIPTOR + MAX_DESCRIPTORS; sector++) {
    const bytes = await sectors.read(sector * SECTOR_BYTES, SECTOR_BYTES);
    if (bytes.length < SECTOR_BYTES || !isDescriptor(bytes)) break;
    if (bytes[0] === PRIMARY) return { address: sector * SECTOR_BYTES, bytes };
  }
  return null;
}

/** Lists the files of an ISO 9660 (ECMA-119) image. Damage is reported, and costs only the entries it touches. */
export async function readIso9660(image: DiscImage, report: Report): Promise<Disc> {
  const form = formOf(await readBytes(image, 0, ISO_HEAD_BYTES));
  const sectors = form && new Sectors(image, form);
  const descriptor = sectors && (await primaryDescriptor(sectors));
  const sectorSize = form?.size ?? SECTOR_BYTES;
  if (!sectors || !descriptor) {
    const at = Math.min(FIRST_DESCRIPTOR * sectorSize, image.size);
    report('iso-structure', at, 'The disc image has no primary volume descriptor.');
    return { volume: '', sectorSize, blockSize: SECTOR_BYTES, files: [] };
  }
  // ECMA-119, 8.4.
  const { address, bytes } = descriptor;
  const volume = bytes
    .toString('latin1', 40, 72)
    .replace(/\p{Cc}/gu, ' ')
    .trim();
  const blockSize = bytes.readUInt16LE(128);
  const root = BLOCK_SIZES.includes(blockSize)
    ? parseRecord(bytes.subarray(156, 190), blockSize)
    : `has logical blocks of ${blockSize} bytes`;
  const tree = new Tree(sectors, blockSize, report);
  if (typeof root === 'string') report('iso-structure', sectors.offsetOf(address), `The root of the disc ${root}.`);
  else await tree.list(root);
  return { volume, sectorSize, blockSize, files: tree.files };
}
