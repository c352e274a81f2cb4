import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Range } from '../ranges.ts';
import { type Dialect, type DirectoryRecord, parseRecord } from './record.ts';
import { rockRidgeName } from './rock-ridge.ts';
import { type Extent, SECTOR_BYTES, type Sectors } from './sectors.ts';

/** A full CD of one-sector files has 360,000 entries. */
export const MAX_ENTRIES = 500_000;
/** ECMA-119 allows 255 characters. */
const MAX_PATH = 512;
/** Files may share data, but together they may be only this many times the image's size. */
const MAX_REUSE = 4;
const READ_SECTORS = 32;

export class DiscFile {
  /** A relative path, with Rock Ridge or Joliet names if the disc has them. */
  path: string;
  /** The path by the names in the directory records themselves. */
  readonly shortPath: string;
  /** The logical byte address of its first byte. */
  readonly address: number;
  size = 0;
  readonly #sectors: Sectors;
  readonly #sections: Pick<DirectoryRecord, 'address' | 'size' | 'unit' | 'gap'>[] = [];

  constructor(path: string, shortPath: string, address: number, sectors: Sectors) {
    this.path = path;
    this.shortPath = shortPath;
    this.address = address;
    this.#sectors = sectors;
  }

  add({ address, size, unit, gap }: DirectoryRecord): void {
    this.#sections.push({ address, size, unit, gap });
    this.size += size;
  }

  /** Its ranges of logical addresses. They add up to less than `size` if the image is cut short. */
  get ranges(): Range[] {
    const ranges: Range[] = [];
    const { length } = this.#sectors;
    for (const { address, size, unit, gap } of this.#sections) {
      const step = unit || size;
      for (let start = address, left = size; left > 0; start += step + gap, left -= step) {
        const end = start + Math.min(step, left);
        if (start < length) ranges.push({ start, end: Math.min(end, length) });
        if (end > length) return ranges;
      }
    }
    return ranges;
  }

  get extents(): Extent[] {
    return this.ranges.flatMap((range) => this.#sectors.extentsOf(range));
  }
}

/** Lists the files of a volume, a directory at a time. */
export class Tree {
  readonly files: DiscFile[] = [];
  /** The sound sectors of its directories, and their attributes. */
  readonly structure: Range[] = [];
  directories = 0;
  readonly #sectors: Sectors;
  readonly #dialect: Dialect;
  readonly #locate: (stated: number) => number;
  readonly #report: Report;
  readonly #blocksRead = new Set<number>();
  #cutShort = 0;

  /** `locate` turns an address that the volume states into one in the image. */
  constructor(sectors: Sectors, dialect: Dialect, locate: (stated: number) => number, report: Report) {
    this.#sectors = sectors;
    this.#dialect = dialect;
    this.#locate = locate;
    this.#report = report;
  }

  async list(root: DirectoryRecord): Promise<void> {
    const directories = [{ short: '', long: '', directory: { ...root, address: this.#locate(root.address) } }];
    let entries = 0;
    let allowance = MAX_REUSE * this.#sectors.length;
    for (const { short, long, directory } of directories) {
      this.directories++;
      let open: DiscFile | null = null;
      for await (const [at, record] of this.#records(directory, `/${short}`)) {
        const name = (await this.#longName(record)) ?? record.name;
        if (record.name === '') continue;
        const [shortPath, path] = [short + record.name, long + name];
        if (++entries > MAX_ENTRIES)
          return this.#broken(at, `The disc has more than the limit of ${MAX_ENTRIES} entries.`);
        if (shortPath.length > MAX_PATH) {
          this.#broken(at, `A path on the disc is longer than the limit of ${MAX_PATH} characters.`);
        } else if (record.directory) {
          directories.push({ short: `${shortPath}/`, long: `${path}/`, directory: record });
        } else {
          const held = Math.min(record.size, Math.max(this.#sectors.length - record.address, 0));
          if (held < record.size) this.#cutShort++;
          allowance -= held;
          if (allowance < 0) return this.#broken(at, 'The files of the disc overlap too much to be real.');
          const file: DiscFile =
            open?.shortPath === shortPath ? open : new DiscFile(path, shortPath, record.address, this.#sectors);
          if (file !== open) this.files.push(file);
          file.add(record);
          open = record.continued ? file : null;
        }
      }
    }
    if (this.#cutShort > 0) {
      const end = this.#sectors.offsetOf(this.#sectors.length);
      const detail = `The disc image is too short for ${this.#cutShort} of its files and directories.`;
      this.#report('iso-truncated', end, detail);
    }
  }

  #longName({ systemUse }: DirectoryRecord): Promise<string | undefined> {
    return rockRidgeName(systemUse, this.#dialect.blockSize, ({ start: stated, end }) => {
      const start = this.#locate(stated);
      this.structure.push({ start, end: start + end - stated });
      return this.#sectors.read(start, end - stated);
    });
  }

  #broken(address: number, detail: string): void {
    this.#report('iso-structure', this.#sectors.offsetOf(address), detail);
  }

  async *#records({ address, size }: DirectoryRecord, path: string): AsyncGenerator<[number, DirectoryRecord]> {
    if (address + size > this.#sectors.length) this.#cutShort++;
    const end = Math.min(address + size, this.#sectors.length);
    if (size === 0) this.#broken(address, `The directory ${path} states a length of 0.`);
    const misread = ({ offset }: Extent): void =>
      this.#report('sector-misread', offset, `A sector of the directory ${path} fails its checksum.`);
    let batch: Buffer = Buffer.alloc(0);
    let afterBlank = false;
    // No record crosses the end of a sector, so each sector is a fresh start after damage.
    for (let start = address, next = 0; start < end; start = next) {
      next = Math.min(start - (start % SECTOR_BYTES) + SECTOR_BYTES, end);
      if (this.#blocksRead.has(start)) return this.#broken(start, `The directory ${path} leads back into another.`);
      this.#blocksRead.add(start);
      if (batch.length === 0)
        batch = await this.#sectors.read(start, Math.min(next + READ_SECTORS * SECTOR_BYTES, end) - start, misread);
      const sector = batch.subarray(0, next - start);
      batch = batch.subarray(sector.length);

      let at = 0;
      let isSound = true;
      for (let length = sector[0]; length; length = sector[at]) {
        const record = parseRecord(sector.subarray(at, at + length), this.#dialect);
        if (typeof record === 'string') {
          this.#broken(start + at, `An entry of the directory ${path} ${record}.`);
          isSound = false;
        } else {
          record.address = this.#locate(record.address);
          if (record.attributes > 0)
            this.structure.push({ start: record.address - record.attributes, end: record.address });
          yield [start + at, record];
        }
        at += length;
      }
      // Recovery tools write zeros for a sector they cannot read. Only a directory's last sectors may be unused.
      const wiped: boolean = at === 0 ? start === address : afterBlank;
      afterBlank = at === 0 && !wiped;
      if (wiped || sector.subarray(at).some((byte) => byte !== 0)) {
        this.#broken(start + at, `Entries of the directory ${path} are overwritten.`);
      } else if (isSound) this.structure.push({ start, end: next });
    }
  }
}
