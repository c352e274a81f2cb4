/**
 * Counts how often each identity has come. A back file has tens of millions, more than a Map can hold, so this keeps
 * only a 64-bit hash and a count of each: 12 bytes a slot. A collision would add a needless `~2`, and nothing worse.
 */
export class Occurrences {
  #slots = new Uint32Array(3 * 1024);
  #used = 0;

  /** How often `id` has now been seen: 1 the first time. */
  count(id: string): number {
    let [low, high] = [0x811c9dc5, 0x9e3779b9];
    for (let at = 0; at < id.length; at++) {
      const code = id.charCodeAt(at);
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high ^ code, 0x85ebca6b);
      high ^= high >>> 13;
    }
    if (this.#used * 4 > this.#slots.length) this.#grow();
    return this.#add(low >>> 0, high >>> 0, 1);
  }

  #add(low: number, high: number, times: number): number {
    const slots = this.#slots;
    let at = 3 * (high % (slots.length / 3));
    while (slots[at + 2] !== 0 && (slots[at] !== low || slots[at + 1] !== high)) at = (at + 3) % slots.length;
    const before = slots[at + 2] as number;
    if (before === 0) this.#used++;
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] = before + times;
    return before + times;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Uint32Array(old.length * 2);
    this.#used = 0;
    for (let at = 0; at < old.length; at += 3) {
      if (old[at + 2] !== 0) this.#add(old[at] as number, old[at + 1] as number, old[at + 2] as number);
    }
  }
}
