export interface DiscImage {
  size: number;
  read(start: number, end: number): AsyncIterable<Uint8Array>;
}

/** A range of the image file. */
export interface Extent {
  offset: number;
  length: number;
}

/** How a dump holds the 2,048 bytes of data in each sector. */
export interface SectorForm {
  size: number;
  dataAt: number;
}

export const SECTOR_BYTES = 2048;

/** Data alone; then whole sectors in mode 1, and in mode 2 form 1 with its subheader (ECMA-130, section 14). */
export const SECTOR_FORMS: readonly SectorForm[] = [
  { size: SECTOR_BYTES, dataAt: 0 },
  { size: 2352, dataAt: 16 },
  { size: 2352, dataAt: 24 },
];

export async function readBytes(image: DiscImage, start: number, end: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  if (start < Math.min(end, image.size)) {
    for await (const chunk of image.read(start, Math.min(end, image.size))) chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The bytes of the volume, by logical address, whatever the form of the sectors. */
export class Sectors {
  /** How many bytes of the volume the image holds. */
  readonly length: number;
  readonly #image: DiscImage;
  readonly #form: SectorForm;

  constructor(image: DiscImage, form: SectorForm) {
    this.#image = image;
    this.#form = form;
    const inLast = Math.min(Math.max((image.size % form.size) - form.dataAt, 0), SECTOR_BYTES);
    this.length = Math.floor(image.size / form.size) * SECTOR_BYTES + inLast;
  }

  /** Where an address is in the image file, or its end if it is not there. */
  offsetOf(address: number): number {
    const { size, dataAt } = this.#form;
    return Math.min(Math.floor(address / SECTOR_BYTES) * size + dataAt + (address % SECTOR_BYTES), this.#image.size);
  }

  /** As much of a range as the image holds. */
  extentsOf(address: number, length: number): Extent[] {
    const end = Math.min(address + length, this.length);
    const extents: Extent[] = [];
    for (let at = address; at < end; ) {
      const next = this.#form.size === SECTOR_BYTES ? end : Math.min(end, at - (at % SECTOR_BYTES) + SECTOR_BYTES);
      extents.push({ offset: this.offsetOf(at), length: next - at });
      at = next;
    }
    return extents;
  }

  async read(address: number, length: number): Promise<Buffer> {
    const start = this.offsetOf(address);
    const raw = await readBytes(this.#image, start, this.offsetOf(address + length));
    const extents = this.extentsOf(address, length);
    return Buffer.concat(extents.map((extent) => raw.subarray(extent.offset - start).subarray(0, extent.length)));
  }
}
