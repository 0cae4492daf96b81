// A set of mirror chains, as an open hash table in which 0 is an empty place. The twin of `isKnown` in
// shaders/physical/sphere.wgsl.

/** The address of a chain's place in a table, or of the empty place where it would go. */
export function placeOf(table: usize, mask: u32, chain: u32): usize {
  let index = chain & mask;
  while (load<u32>(table + 4 * index) != 0 && load<u32>(table + 4 * index) != chain)
    index = (index + 1) & mask;
  return table + 4 * index;
}
