const coordinate = new Float64Array(1);
const halves = new Int32Array(coordinate.buffer);

/** A hash of the three coordinates at `at`. Zero and minus zero hash alike. */
export function hashVertex(positions: Float64Array, at: number): number {
  let hash = 0;
  for (let axis = 0; axis < 3; axis++) {
    coordinate[0] = positions[at + axis] + 0;
    for (let half = 0; half < 2; half++) {
      hash = Math.imul(hash ^ halves[half], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  return Math.imul(hash, 0x85ebca6b) ^ (hash >>> 13);
}

export const sameVertex = (positions: Float64Array, a: number, b: number): boolean =>
  positions[a] === positions[b] &&
  positions[a + 1] === positions[b + 1] &&
  positions[a + 2] === positions[b + 2];

/** A set of numbered items in one flat array, since a Map of millions of keys is slow and large. */
export class IndexSet {
  private readonly slots: Int32Array;
  private readonly same: (a: number, b: number) => boolean;

  constructor(capacity: number, same: (a: number, b: number) => boolean) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.3 * capacity + 2))).fill(-1);
    this.same = same;
  }

  /** Adds `item` unless the same is there. Returns the one that is then in the set. */
  intern(item: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] < 0) slots[slot] = item;
      if (slots[slot] === item || this.same(slots[slot], item)) return slots[slot];
    }
  }
}
