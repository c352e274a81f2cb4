// The row decoder (ITU-T T.4 and T.6), in AssemblyScript. A row is the list of pixels at which its colour changes,
// 16 bits each, so a change at an even index is to black. Nothing is painted.

import { GROUP_BITS, GROUPS, Group, RUN_BITS, WORDS } from './tables';

export { defineGroups, defineWord } from './tables';

const SOUND = 0;
const BAD_CODE = 1;
const BAD_WIDTH = 2;

// Each row has a margin of -1 before it. There is room for 32,000 changes, and as many empty runs.
const MARGIN = 16;
/** Only empty runs can give a row more changes than pixels. */
const SPARE_CHANGES = 32;
const ROW_BYTES = (1 << 17) + 2048;
const ROWS = memory.data(2 * ROW_BYTES, 16) + MARGIN;

/** Where the caller puts the stream, with 32 bytes to spare after it. */
export const STREAM = memory.data(16, 16);

/** Bits read so far. The caller moves it past any separator between two rows. */
export let position: u32 = 0;
export let rowsDone: i32 = 0;
/** The changes of the last whole row, which end with the width. */
export let lastRow: usize = 0;
let imageWidth: i32 = 0;

/** Starts an image. WebAssembly loads little-endian, so each byte is mirrored to put its first bit lowest. */
export function begin(bytes: usize, width: i32): void {
  memory.fill(STREAM + bytes, 0, 32);
  const mirrored = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  for (let at = STREAM; at < STREAM + bytes; at += 16) {
    const chunk = v128.load(at);
    const low = i8x16.swizzle(mirrored, v128.and(chunk, i8x16.splat(15)));
    const high = i8x16.swizzle(mirrored, i8x16.shr_u(chunk, 4));
    v128.store(at, v128.or(i16x8.shl(low, 4), high));
  }
  store<i32>(ROWS - 4, -1);
  store<i32>(ROWS + ROW_BYTES - 4, -1);
  v128.store(ROWS, i16x8.splat(i16(width)));
  position = 0;
  rowsDone = 0;
  lastRow = ROWS;
  imageWidth = width;
}

/**
 * At least 57 bits from `bit` on. The zeros after the stream are not a valid code, so decoding always stops at them.
 */
function peek(bit: u32): u64 {
  return load<u64>(bit >> 3, STREAM) >> (bit & 7);
}

/** Two bits for each of the eight changes at `changes`, set if it is right of `x`. */
function rightOf(x: i32, changes: usize): i32 {
  return i8x16.bitmask(i16x8.gt_s(v128.load(changes), i16x8.splat(i16(x))));
}

function stop(bit: u32, outcome: i32): i32 {
  position = bit;
  return outcome;
}

/** Walks one one-dimensional row of Group 3: runs of white and black by turns. */
export function walkRuns(): i32 {
  const row = lastRow === ROWS ? ROWS + ROW_BYTES : ROWS;
  let bit = position;
  let a = row;
  let a0 = 0;
  while (true) {
    const entry: i32 = load<u16>(((a & 2) << RUN_BITS) + ((u32(peek(bit)) & ((1 << RUN_BITS) - 1)) << 1), WORDS);
    if (entry === 0) return stop(bit, BAD_CODE);
    bit += entry & 15;
    a0 += entry >> 4;
    if (a0 > imageWidth || a - row > usize(2 * (imageWidth + SPARE_CHANGES))) return stop(bit, BAD_WIDTH);
    if (entry >> 4 >= 64) continue;
    store<i16>(a, a0);
    a += 2;
    if (a0 === imageWidth) break;
  }
  v128.store(a, i16x8.splat(i16(imageWidth)));
  lastRow = row;
  rowsDone++;
  return stop(bit, SOUND);
}

/** Walks two-dimensional rows until `rows` rows are done or one is faulty. */
export function walkTo(rows: i32): i32 {
  const width = imageWidth;
  let bit = position;
  while (rowsDone < rows) {
    let b = lastRow;
    let ahead = peek(bit);
    if (load<i16>(b) === width && ahead & 1) {
      // Below a blank row, each V0 code is one more blank row.
      const blank = min(i32(ctz(~ahead)), rows - rowsDone);
      bit += blank;
      rowsDone += blank;
      continue;
    }
    const row = b === ROWS ? ROWS + ROW_BYTES : ROWS;
    let a = row;
    let a0 = -1;
    while (true) {
      // Decode a group of codes at once, assuming that each refers to the next change in the row above.
      const group = changetype<Group>(GROUPS + ((u32(ahead) & ((1 << GROUP_BITS) - 1)) << 4));
      const bits: u32 = group.bits;
      const window = peek(bit);
      const a1 = i16x8.add(v128.load(b), v128.load8x8_s(changetype<usize>(group)));
      v128.store(a, a1);
      // biome-ignore format: the last lane of a0, then seven of a1
      const before = i8x16.shuffle(i16x8.splat(i16(a0)), a1, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
      const advances = i16x8.gt_s(a1, before);
      const inStep = v128.andnot(i16x8.gt_s(v128.load(b, 2), a1), i16x8.gt_s(v128.load(b - 2), a1));
      const soundBytes = u32(ctz(~i8x16.bitmask(v128.and(advances, inStep))));

      if (soundBytes >= group.readBytes) {
        bit += bits;
        ahead = window >> bits;
        b += group.readBytes;
        a0 = select<i32>(load<i16>(a - 2 + group.readBytes), max(a0, 0), group.readBytes);
        a += group.keptBytes;
        if (!group.leavesLanes) continue;
        if (bits === 0) return stop(bit, BAD_CODE);
        // Horizontal mode: two runs, each any make-up codes and then a terminating one.
        if (a - row > usize(2 * (width + SPARE_CHANGES))) return stop(bit, BAD_WIDTH);
        const end = a + 4;
        let entry: i32;
        do {
          entry = load<u16>(((a & 2) << RUN_BITS) + ((u32(ahead) & ((1 << RUN_BITS) - 1)) << 1), WORDS);
          if (entry === 0) return stop(bit, BAD_CODE);
          ahead = peek(bit) >> (entry & 15);
          bit += entry & 15;
          a0 += entry >> 4;
          if (a0 > width) return stop(bit, BAD_WIDTH);
          store<i16>(a, a0);
          a += usize(entry >> 4 < 64) << 1;
        } while (a !== end);
      } else if (soundBytes < group.keptBytes) {
        // That assumption fails after this vertical code, or the row ends with it.
        const used = (group.ends >> (2 * soundBytes)) & 15;
        bit += used;
        ahead = window >> used;
        a0 = load<i16>(a + soundBytes);
        if (a0 > width || !((i8x16.bitmask(advances) >> soundBytes) & 1)) return stop(bit, BAD_WIDTH);
        a += soundBytes + 2;
        b += soundBytes + 2;
      } else {
        // The same for the pass that ends the group.
        bit += bits;
        ahead = window >> bits;
        a0 = load<i16>(b + group.keptBytes, 2);
        a += group.keptBytes;
        b += group.readBytes;
      }
      if (a0 === width) break;

      // Find b1: the first change above that is right of a0 and to the other colour.
      b -= 4;
      while (rightOf(a0, b) === 0) b += 16;
      b += ctz(rightOf(a0, b));
      b += (a ^ b) & 2;
    }
    v128.store(a, i16x8.splat(i16(width)));
    lastRow = row;
    rowsDone++;
  }
  return stop(bit, SOUND);
}
