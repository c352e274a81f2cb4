// Lookup tables, indexed by the next bits of the stream with the first bit lowest.

export const GROUP_BITS = 10;
export const RUN_BITS = 13;
const MODE_BITS = 7;
const LANES = 8;

// Modes 0 to 6 are vertical, VL3 to VR3.
const V0 = 3;
const HORIZONTAL = 7;
const PASS = 8;

/** The mode codes that one lookup takes in: some vertical ones, then perhaps a pass or a horizontal one. */
@unmanaged
export class Group {
  /** a1 − b1 of each code, a byte to a lane. A pass is two lanes of 0, for b1 and b2. */
  distances: u64;
  /** The bits used up to the end of each lane, four bits to a lane. */
  ends: u32;
  bits: u8;
  /** How far the group moves along the row above, in bytes. */
  readBytes: u8;
  /** How much it adds to this row, which leaves out the lanes of a pass. */
  keptBytes: u8;
  /** Set where the group ends with a horizontal code, or has no code at all. */
  leavesLanes: bool;
}

export const GROUPS = memory.data(16 << GROUP_BITS, 16);
/** White runs, black runs, then modes. An entry is 16 bits: its value × 16 + its length, or 0 for no code. */
export const WORDS = memory.data(2 * ((2 << RUN_BITS) + (1 << MODE_BITS)), 16);
const MODES = WORDS + (4 << RUN_BITS);

/** Enters a code word, given first bit highest, in table 0 (white), 1 (black) or 2 (modes). */
export function defineWord(table: i32, word: i32, length: i32, value: i32): void {
  let first = 0;
  for (let bit = 0; bit < length; bit++) first = (first << 1) | ((word >> bit) & 1);
  const size = 1 << (table === 2 ? MODE_BITS : RUN_BITS);
  for (let index = first; index < size; index += 1 << length) {
    store<u16>(WORDS + 2 * ((table << RUN_BITS) + index), (value << 4) | length);
  }
}

function defineGroup(index: i32): void {
  const group = changetype<Group>(GROUPS + 16 * index);
  for (let lane = 0; ; lane++) {
    const entry: i32 = load<u16>(MODES + 2 * ((index >> group.bits) & ((1 << MODE_BITS) - 1)));
    const mode = entry >> 4;
    const end: i32 = (entry & 15) + group.bits;
    const lanes = mode === HORIZONTAL ? 0 : mode === PASS ? 2 : 1;
    if (entry === 0 || end > GROUP_BITS || lane + lanes > LANES) {
      group.leavesLanes = lane === 0;
      return;
    }
    group.bits = u8(end);
    group.readBytes += u8(2 * lanes);
    group.leavesLanes = mode === HORIZONTAL;
    if (lanes !== 1) return;
    group.keptBytes += 2;
    group.distances |= u64((mode - V0) & 255) << (8 * lane);
    group.ends |= end << (4 * lane);
  }
}

/** Call once, after the last word is defined. */
export function defineGroups(): void {
  for (let index = 0; index < 1 << GROUP_BITS; index++) defineGroup(index);
}
