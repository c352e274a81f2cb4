import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Directory } from './directory.ts';
import type { Storage } from './storage.ts';
import { TAG } from './tags.ts';

/** The compressed bytes of a strip or tile, most significant bit first. */
export interface Tile {
  at: number;
  data: Uint8Array;
  /** False where the byte count is of no use, so `data` runs on to whatever comes next in the file. */
  exact: boolean;
}

/** Pages may share blank strips, but sharing must not let a small file decode to a huge one. */
const MAX_REUSE = 4;

/** More than the strips of the tallest page, at one row each. */
const MAX_TILES = 65_536;

const MIRRORED = Uint8Array.from({ length: 256 }, (_, byte) =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((mirrored, bit) => (mirrored << 1) | ((byte >> bit) & 1), 0),
);

const offsetsTag = (directory: Directory): number =>
  directory.count(TAG.tileOffsets) > 0 ? TAG.tileOffsets : TAG.stripOffsets;

/** Finds the strips or tiles of each page of one file. */
export class TileFinder {
  readonly #file: Uint8Array;
  /** The offset of every directory, tag value and strip in the file, in order. */
  readonly #starts: Float64Array;
  #allowance: number;

  constructor(file: Uint8Array, directories: Directory[]) {
    this.#file = file;
    this.#allowance = MAX_REUSE * file.length;
    const starts = directories.flatMap((page) => [...page.starts(), page.number(offsetsTag(page)) ?? 0]);
    this.#starts = Float64Array.from([...starts, file.length]).sort();
  }

  /** Left to right and top to bottom, or null after reporting why not. */
  find(directory: Directory, storage: Storage, report: Report): Tile[] | null {
    const { width, height, tileWidth, tileHeight, tiled } = storage;
    const noun = tiled ? 'tile' : 'strip';
    const offsets = offsetsTag(directory);
    const needed = Math.ceil(width / tileWidth) * Math.ceil(height / tileHeight);
    if (needed > MAX_TILES) {
      report('tiff-directory', directory.at, `The page has ${needed} tiles, past the limit of ${MAX_TILES}.`);
      return null;
    }
    if (directory.count(offsets) < needed) {
      report(
        'tiff-directory',
        directory.at,
        `The page needs ${needed} ${noun}s and lists ${directory.count(offsets)}.`,
      );
      return null;
    }
    const tiles: Tile[] = [];
    for (let index = 0; index < needed; index++) {
      const at = directory.number(offsets, index) ?? 0;
      if (at < 8 || at >= this.#file.length) {
        report('tiff-bad-data', directory.at, `A ${noun} is said to be at byte ${at} of ${this.#file.length}.`);
        return null;
      }
      const stated = directory.number(tiled ? TAG.tileByteCounts : TAG.stripByteCounts, index) ?? 0;
      // Appendix 4 asks for the size before compression, which programs calculate with or without row padding.
      const uncompressed = [
        Math.ceil(width / 8) * height,
        Math.floor((width * height) / 8),
        Math.ceil((width * height) / 8),
      ];
      const appendix4 = needed === 1 && storage.compression !== 1 && uncompressed.includes(stated);
      const possible = stated > 0 && at + stated <= this.#file.length;
      if (!possible && !appendix4) report('tiff-byte-count', at, `A ${noun} is said to have ${stated} bytes.`);

      const exact = possible && !appendix4;
      const data = this.#file.subarray(at, exact ? at + stated : this.#end(at, directory.number(offsets, index + 1)));
      this.#allowance -= data.length;
      if (this.#allowance < 0) {
        report('tiff-directory', directory.at, `The ${noun}s of the file overlap again and again.`);
        return null;
      }
      tiles.push({ at, exact, data: storage.lowBitFirst ? data.map((byte) => MIRRORED[byte] as number) : data });
    }
    return tiles;
  }

  /** Where the next thing after `at` begins. */
  #end(at: number, nextTile = 0): number {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#starts[middle] as number) > at) high = middle;
      else low = middle + 1;
    }
    return Math.min(this.#starts[low] as number, nextTile > at ? nextTile : this.#file.length);
  }
}
