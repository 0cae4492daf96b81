/** The distinct points among the corners of some triangles. */
export interface Vertices {
  count: number;
  /** Each corner's vertex, numbered in order of first use. */
  ofCorner: Int32Array;
}

/** An empty table of open addressing with room for `items`, since a Map of millions of keys is slow and large. */
export const hashTable = (items: number): Int32Array =>
  new Int32Array(2 ** Math.ceil(Math.log2(1.3 * items + 2)));

/** Numbers the corners of the first `triangles`, alike where they are equal and their triangles have one `group`. */
export function weld(positions: Float64Array, triangles: number, group?: Uint32Array): Vertices {
  const words = new Int32Array(positions.buffer, positions.byteOffset, 18 * triangles);
  const ofCorner = new Int32Array(3 * triangles);
  // Each holds a corner, plus one.
  const slots = hashTable(3 * triangles);
  const mask = slots.length - 1;
  let count = 0;
  for (let corner = 0; corner < 3 * triangles; corner++) {
    const at = 3 * corner;
    const owner = group ? group[(corner / 3) | 0] : 0;
    let hash = owner;
    for (let k = at; k < at + 3; k++) {
      // Zero and minus zero differ in their bits.
      const bits = positions[k] === 0 ? 0 : Math.imul(words[2 * k], 0x85ebca6b) ^ words[2 * k + 1];
      hash = Math.imul(hash ^ bits ^ (bits >>> 16), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const other = slots[slot] - 1;
      if (other < 0) {
        slots[slot] = corner + 1;
        ofCorner[corner] = count++;
        break;
      }
      if (
        positions[3 * other] === positions[at] &&
        positions[3 * other + 1] === positions[at + 1] &&
        positions[3 * other + 2] === positions[at + 2] &&
        (!group || group[(other / 3) | 0] === owner)
      ) {
        ofCorner[corner] = ofCorner[other];
        break;
      }
    }
  }
  return { count, ofCorner };
}
