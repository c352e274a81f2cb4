import { bytesAt, firstNonZero, type Range, type Seekable } from '../ranges.ts';

/** A range of the image file. */
export interface Extent {
  offset: number;
  length: number;
}

/** How a dump holds the 2,048 bytes of data in each sector. */
export interface SectorForm {
  size: number;
  dataAt: number;
  /** Where in the sector the checksummed bytes begin, if the form has a checksum. */
  checkedFrom?: number;
  /** The bytes before the first sector. */
  lead: number;
}

export const SECTOR_BYTES = 2048;
export const FIRST_DESCRIPTOR = 16;
/** The pause before a first track, which an image of a whole disc keeps, such as Nero's. */
const PAUSE_SECTORS = 150;
const READ_SECTORS = 64;
const SYNC = Buffer.from('00ffffffffffffffffffff00', 'hex');

/**
 * Data alone; whole sectors in mode 1, and in mode 2 form 1 with its subheader (ECMA-130, section 14), also with their
 * subchannels; and mode 2 without sync and header.
 */
export const SECTOR_FORMS: readonly SectorForm[] = [0, PAUSE_SECTORS].flatMap((pause) =>
  [
    { size: SECTOR_BYTES, dataAt: 0 },
    ...[2352, 2448].flatMap((size) => [
      { size, dataAt: 16, checkedFrom: 0 },
      { size, dataAt: 24, checkedFrom: 16 },
    ]),
    { size: 2336, dataAt: 8, checkedFrom: 0 },
  ].map((form) => ({ ...form, lead: pause * form.size })),
);

/** The sectors before the first must be empty. Otherwise the file is something else that contains a disc image. */
export function hasEmptyLead(head: Buffer, { size, dataAt, lead }: SectorForm): boolean {
  for (let at = dataAt; at < lead; at += size)
    if (firstNonZero(head.subarray(at, at + SECTOR_BYTES)) >= 0) return false;
  return true;
}

/** ECMA-130, 14.3. */
const EDC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let edc = byte;
  for (let bit = 0; bit < 8; bit++) edc = (edc >>> 1) ^ (edc & 1 ? 0xd8018001 : 0);
  return edc;
});

function matchesEdc(sector: Buffer, { dataAt, checkedFrom = 0 }: SectorForm): boolean {
  const end = dataAt + SECTOR_BYTES;
  let edc = 0;
  for (let at = checkedFrom; at < end; at++)
    edc = (edc >>> 8) ^ (EDC_TABLE[(edc ^ (sector[at] as number)) & 0xff] as number);
  return edc === sector.readInt32LE(end);
}

const hasSync = (sector: Buffer): boolean => sector.subarray(0, SYNC.length).equals(SYNC);

/** The bytes of the volume, by logical address, whatever the form of the sectors. */
export class Sectors {
  /** How many bytes of the volume the image holds. */
  readonly length: number;
  readonly #image: Seekable;
  readonly #form: SectorForm;
  #has = { edc: false, sync: false };

  private constructor(image: Seekable, form: SectorForm) {
    this.#image = image;
    this.#form = form;
    const size = image.size - form.lead;
    const inLast = Math.min(Math.max((size % form.size) - form.dataAt, 0), SECTOR_BYTES);
    this.length = Math.floor(size / form.size) * SECTOR_BYTES + inLast;
  }

  /**
   * Some programs leave the checksums out of a raw image. The sectors of the volume descriptors show whether they did.
   */
  static async of(image: Seekable, form: SectorForm): Promise<Sectors> {
    const sectors = new Sectors(image, form);
    if (form.checkedFrom === undefined) return sectors;
    const start = form.lead + FIRST_DESCRIPTOR * form.size;
    const bytes = await bytesAt(image, start, start + 2 * form.size);
    const samples = [bytes, bytes.subarray(form.size)].filter(({ length }) => length >= form.size);
    sectors.#has = { edc: samples.some((sector) => matchesEdc(sector, form)), sync: samples.some(hasSync) };
    return sectors;
  }

  /** Where an address is in the image file, or its end if it is not there. */
  offsetOf(address: number): number {
    const { size, dataAt, lead } = this.#form;
    const offset = lead + Math.floor(address / SECTOR_BYTES) * size + dataAt + (address % SECTOR_BYTES);
    return Math.min(offset, this.#image.size);
  }

  /** Where a range of addresses lies in the image file, as far as the image holds it. */
  extentsOf({ start, end: wanted }: Range): Extent[] {
    const end = Math.min(wanted, this.length);
    const extents: Extent[] = [];
    for (let at = start; at < end; ) {
      const next = this.#form.size === SECTOR_BYTES ? end : Math.min(end, at - (at % SECTOR_BYTES) + SECTOR_BYTES);
      extents.push({ offset: this.offsetOf(at), length: next - at });
      at = next;
    }
    return extents;
  }

  /** Reads a range in pieces. `onMisread` is called before a piece from a bad raw sector is given. */
  async *pieces(range: Range, onMisread?: (extent: Extent) => void): AsyncGenerator<{ offset: number; data: Buffer }> {
    const { size, lead } = this.#form;
    const sectorAt = (offset: number): number => offset - ((offset - lead) % size);
    const last = Math.min(range.end, this.length);
    for (let start = range.start, end = 0; start < last; start = end) {
      end = Math.min(last, start - (start % SECTOR_BYTES) + READ_SECTORS * SECTOR_BYTES);
      const from = sectorAt(this.offsetOf(start));
      const raw = await bytesAt(this.#image, from, sectorAt(this.offsetOf(end - 1)) + size);
      for (const extent of this.extentsOf({ start, end })) {
        const { offset, length } = extent;
        if (onMisread && this.#isMisread(raw.subarray(sectorAt(offset) - from))) onMisread(extent);
        yield { offset, data: raw.subarray(offset - from, offset - from + length) };
      }
    }
  }

  /** Recovery tools write zeros for a sector that they cannot read, and zeros match their checksum. */
  #isMisread(sector: Buffer): boolean {
    if (sector.length < this.#form.size) return false;
    const isWiped = this.#has.sync && !hasSync(sector) && firstNonZero(sector.subarray(0, SYNC.length)) < 0;
    return isWiped || (this.#has.edc && !matchesEdc(sector, this.#form));
  }

  async read(start: number, length: number, onMisread?: (extent: Extent) => void): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const { data } of this.pieces({ start, end: start + length }, onMisread)) pieces.push(data);
    return Buffer.concat(pieces);
  }
}
