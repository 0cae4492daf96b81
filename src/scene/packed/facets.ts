import type { Vec3 } from '../../math/vector.ts';
import type { Surfaces } from '../types.ts';

/** A facet's numbers: a corner, the two edges that leave it, and 1 for a triangle or 2 for a parallelogram. */
export const FACET_STRIDE = 10;

/**
 * The flat pieces that rays meet, in the scene's order. A facet is the points `corner + u·edge1 + v·edge2` with
 * u and v in [0, 1] and u + v no more than its last number.
 */
export interface Facets {
  count: number;
  shape: Float64Array;
  material: Uint32Array;
  object: Uint32Array;
  /** A solid's depth behind the facet, or 0 for a sheet. edge1 × edge2 points out of a solid. */
  depth: Float32Array;
}

/** How far two triangles may be from an exact parallelogram, in metres: rounding, and no more. */
const PARALLELOGRAM_TOLERANCE = 1e-9;

function same(p: Float64Array, a: number, b: number): boolean {
  return p[a] === p[b] && p[a + 1] === p[b + 1] && p[a + 2] === p[b + 2];
}

/** The corner of the triangle at `first` about which it makes a parallelogram with the next one, or -1. */
function parallelogramCorner(p: Float64Array, first: number): number {
  for (let corner = 0; corner < 3; corner++) {
    const a = first + 3 * corner;
    const b = first + 3 * ((corner + 1) % 3);
    const c = first + 3 * ((corner + 2) % 3);
    for (let far = 0; far < 3; far++) {
      const d = first + 9 + 3 * far;
      const e = first + 9 + 3 * ((far + 1) % 3);
      const f = first + 9 + 3 * ((far + 2) % 3);
      if (!((same(p, b, e) && same(p, c, f)) || (same(p, b, f) && same(p, c, e)))) continue;
      let gap = 0;
      for (let k = 0; k < 3; k++) gap += Math.abs(p[a + k] - p[b + k] + (p[d + k] - p[c + k]));
      return gap < PARALLELOGRAM_TOLERANCE ? corner : -1;
    }
  }
  return -1;
}

/** Moves the triangles to be about `origin`, and joins neighbours that make a parallelogram. */
export function makeFacets({ positions, material, object, depth }: Surfaces, origin: Vec3): Facets {
  const triangles = material.length;
  const shape = new Float64Array(triangles * FACET_STRIDE);
  const materials = new Uint32Array(triangles);
  const objects = new Uint32Array(triangles);
  const depths = new Float32Array(triangles);
  let count = 0;
  for (let t = 0; t < triangles; t++, count++) {
    const alike =
      t + 1 < triangles &&
      material[t] === material[t + 1] &&
      object[t] === object[t + 1] &&
      depth?.[t] === depth?.[t + 1];
    const joinedAt = alike ? parallelogramCorner(positions, 9 * t) : -1;
    const corner = Math.max(joinedAt, 0);
    const at = count * FACET_STRIDE;
    for (let k = 0; k < 3; k++) {
      const start = positions[9 * t + 3 * corner + k];
      shape[at + k] = start - origin[k];
      shape[at + 3 + k] = positions[9 * t + 3 * ((corner + 1) % 3) + k] - start;
      shape[at + 6 + k] = positions[9 * t + 3 * ((corner + 2) % 3) + k] - start;
    }
    shape[at + 9] = joinedAt < 0 ? 1 : 2;
    materials[count] = material[t];
    objects[count] = object[t];
    depths[count] = depth?.[t] ?? 0;
    if (joinedAt >= 0) t++;
  }
  return {
    count,
    shape: count === triangles ? shape : shape.slice(0, count * FACET_STRIDE),
    material: materials.slice(0, count),
    object: objects.slice(0, count),
    depth: depths.slice(0, count),
  };
}

/** Writes a facet's normal, as long as the facet's area, into `out`, and returns the area. */
export function areaVector(shape: Float64Array, facet: number, out: Float64Array): number {
  const at = facet * FACET_STRIDE;
  const half = shape[at + 9] / 2;
  out[0] = (shape[at + 4] * shape[at + 8] - shape[at + 5] * shape[at + 7]) * half;
  out[1] = (shape[at + 5] * shape[at + 6] - shape[at + 3] * shape[at + 8]) * half;
  out[2] = (shape[at + 3] * shape[at + 7] - shape[at + 4] * shape[at + 6]) * half;
  return Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
}

/** Each facet's bounding box, grown by `margin`: three minima, then three maxima. */
export function facetBoxes({ count, shape }: Facets, margin: number): Float32Array {
  const boxes = new Float32Array(6 * count);
  for (let facet = 0; facet < count; facet++) {
    const at = facet * FACET_STRIDE;
    for (let k = 0; k < 3; k++) {
      const first = shape[at + 3 + k];
      const second = shape[at + 6 + k];
      const both = (first + second) * (shape[at + 9] - 1);
      boxes[6 * facet + k] = shape[at + k] + Math.min(0, first, second, both) - margin;
      boxes[6 * facet + 3 + k] = shape[at + k] + Math.max(0, first, second, both) + margin;
    }
  }
  return boxes;
}
