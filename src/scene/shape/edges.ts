import type { Vertices } from '../vertices.ts';

/** What lies across an edge that no other triangle has, and across one that several others have. */
export const [FREE, CROWDED] = [-1, -2];

/** An edge is numbered as the corner that it starts from. This is the corner that it ends at. */
export const endOf = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** For each edge, the same edge of the one other triangle that has it, or `FREE` or `CROWDED`. */
export function matchEdges({ count, ofCorner }: Vertices): Int32Array {
  const uses = new Uint32Array(count);
  for (let corner = 0; corner < ofCorner.length; corner++) uses[ofCorner[corner]]++;
  const across = new Int32Array(ofCorner.length).fill(FREE);
  // Each edge is listed at the less used of its ends, so that the hub of a fan has no long list.
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(ofCorner.length);
  for (let edge = 0; edge < ofCorner.length; edge++) {
    const a = ofCorner[edge];
    const b = ofCorner[endOf(edge)];
    const keeper = uses[a] < uses[b] || (uses[a] === uses[b] && a < b) ? a : b;
    let other = first[keeper];
    while (other >= 0 && ofCorner[other] + ofCorner[endOf(other)] !== a + b) other = next[other];
    if (other < 0) {
      next[edge] = first[keeper];
      first[keeper] = edge;
    } else if (across[other] === FREE) {
      across[other] = edge;
      across[edge] = other;
    } else {
      if (across[other] >= 0) across[across[other]] = CROWDED;
      across[other] = across[edge] = CROWDED;
    }
  }
  return across;
}
