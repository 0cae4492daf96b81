import type { Triangles } from './triangles.ts';
import { hashTable, type Vertices, weld } from './vertices.ts';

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

function scrambled(vertex: number): number {
  const product = Math.imul(vertex, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) >>> 8;
}

export interface Cleaned {
  dropped: { zeroArea: number; duplicate: number };
  vertices: Vertices;
  /** For each triangle that is left, the tag of a duplicate that was dropped, or -1. Absent when there were none. */
  twins?: Int32Array;
}

/** Drops triangles with no area, and all but the last of those with the same corners in any order. */
export function cleanTriangles(triangles: Triangles): Cleaned {
  const { positions, tags, count } = triangles;
  const vertices = weld(positions, count);
  const v = vertices.ofCorner;
  const has = (t: number, vertex: number) =>
    v[3 * t] === vertex || v[3 * t + 1] === vertex || v[3 * t + 2] === vertex;
  const slots = hashTable(2 * count);
  const mask = slots.length - 1;
  const dropped = { zeroArea: 0, duplicate: 0 };
  const kept = new Uint8Array(count);
  let twins: Int32Array | undefined;
  for (let i = count - 1; i >= 0; i--) {
    if (!hasArea(positions, 9 * i)) {
      dropped.zeroArea++;
      continue;
    }
    const a = v[3 * i];
    const b = v[3 * i + 1];
    const c = v[3 * i + 2];
    // The first try is near the last triangle's, and so in the cache. The step keeps a fan's from crowding.
    const step = (scrambled(a) + scrambled(b) + scrambled(c)) | 1;
    let slot = (4 * Math.max(a, b, c) + ((step >> 1) & 3)) & mask;
    let other = slots[slot] - 1;
    while (other >= 0 && !(has(other, a) && has(other, b) && has(other, c))) {
      slot = (slot + step) & mask;
      other = slots[slot] - 1;
    }
    if (other < 0) {
      slots[slot] = i + 1;
      kept[i] = 1;
    } else {
      dropped.duplicate++;
      (twins ??= new Int32Array(count).fill(-1))[other] = tags[i];
    }
  }
  if (dropped.zeroArea + dropped.duplicate === 0) return { dropped, vertices };
  triangles.keep((i) => {
    const to = triangles.count;
    for (let k = 0; k < 3; k++) v[3 * to + k] = v[3 * i + k];
    if (twins) twins[to] = twins[i];
    return kept[i] === 1;
  });
  return { dropped, vertices: { ...vertices, ofCorner: v.subarray(0, 3 * triangles.count) }, twins };
}
