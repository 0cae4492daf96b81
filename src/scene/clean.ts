import type { Triangles } from './triangles.ts';
import { hashVertex, IndexSet, sameVertex } from './vertex-hash.ts';

/** Three points in a line come out up to this far from it when they are given in survey coordinates. */
const LEAST_WIDTH_M = 2e-8;

function hasArea(p: Float64Array, at: number): boolean {
  const ux = p[at + 3] - p[at];
  const uy = p[at + 4] - p[at + 1];
  const uz = p[at + 5] - p[at + 2];
  const vx = p[at + 6] - p[at];
  const vy = p[at + 7] - p[at + 1];
  const vz = p[at + 8] - p[at + 2];
  const areaSquared = (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2;
  return (
    areaSquared > LEAST_WIDTH_M ** 2 * Math.max(ux * ux + uy * uy + uz * uz, vx * vx + vy * vy + vz * vz)
  );
}

/** Drops triangles with no area, and all but the last of those with the same corners in any order. */
export function cleanTriangles(triangles: Triangles): { zeroArea: number; duplicate: number } {
  const { positions, count } = triangles;
  const hasCorner = (triangle: number, at: number) =>
    sameVertex(positions, 9 * triangle, at) ||
    sameVertex(positions, 9 * triangle + 3, at) ||
    sameVertex(positions, 9 * triangle + 6, at);
  const seen = new IndexSet(
    count,
    (a, b) => hasCorner(a, 9 * b) && hasCorner(a, 9 * b + 3) && hasCorner(a, 9 * b + 6),
  );
  const dropped = { zeroArea: 0, duplicate: 0 };
  const kept = new Uint8Array(count);
  for (let i = count - 1; i >= 0; i--) {
    const hash =
      hashVertex(positions, 9 * i) + hashVertex(positions, 9 * i + 3) + hashVertex(positions, 9 * i + 6);
    if (!hasArea(positions, 9 * i)) dropped.zeroArea++;
    else if (seen.intern(i, hash | 0) !== i) dropped.duplicate++;
    else kept[i] = 1;
  }
  triangles.keep((i) => kept[i] === 1);
  return dropped;
}
