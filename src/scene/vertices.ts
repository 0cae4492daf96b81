/** The distinct points among the corners of some triangles. */
export interface Vertices {
  count: number;
  /** Each corner's vertex, numbered in order of first use. */
  ofCorner: Int32Array;
}

/** An empty table of open addressing with room for `items`, since a Map of millions of keys is slow and large. */
export const hashTable = (items: number): Int32Array =>
  new Int32Array(2 ** Math.ceil(Math.log2(1.3 * items + 2)));

/** Neighbouring triangles usually follow one another, so a corner is first looked for among this many before it. */
const RECENT = 6;

const areEqual = (p: Float64Array, a: number, b: number) =>
  p[3 * a] === p[3 * b] && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 2] === p[3 * b + 2];

function hashOf(positions: Float64Array, words: Int32Array, corner: number, seed: number): number {
  let hash = seed;
  for (let k = 3 * corner; k < 3 * corner + 3; k++) {
    // Zero and minus zero differ in their bits.
    const bits = positions[k] === 0 ? 0 : Math.imul(words[2 * k], 0x85ebca6b) ^ words[2 * k + 1];
    hash = Math.imul(hash ^ bits ^ (bits >>> 16), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Numbers the corners of the first `triangles`, alike where they are equal and their triangles have one `group`. */
export function weld(positions: Float64Array, triangles: number, group?: Uint32Array): Vertices {
  const words = new Int32Array(positions.buffer, positions.byteOffset, 18 * triangles);
  const ofCorner = new Int32Array(3 * triangles);
  // Each holds a corner, plus one.
  const slots = hashTable(3 * triangles);
  const mask = slots.length - 1;
  let count = 0;
  let groupStart = 0;
  for (let t = 0; t < triangles; t++) {
    const owner = group ? group[t] : 0;
    if (group && t > 0 && group[t - 1] !== owner) groupStart = 3 * t;
    const oldest = Math.max(groupStart, 3 * t - RECENT);
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      let other = 3 * t - 1;
      while (other >= oldest && !areEqual(positions, other, corner)) other--;
      if (other < oldest) {
        let slot = hashOf(positions, words, corner, owner) & mask;
        while ((other = slots[slot] - 1) >= 0) {
          if (areEqual(positions, other, corner) && (!group || group[(other / 3) | 0] === owner)) break;
          slot = (slot + 1) & mask;
        }
        if (other < 0) slots[slot] = corner + 1;
      }
      ofCorner[corner] = other < 0 ? count++ : ofCorner[other];
    }
  }
  return { count, ofCorner };
}
