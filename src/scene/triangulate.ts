import earcut from 'earcut';
import { cross, dot, norm, subtract, type Vec3 } from '../math/vector.ts';

const QUAD_FAN = [0, 1, 2, 0, 2, 3];

/** The normal of a polygon, twice as long as its area. It is summed about the first corner to keep precision. */
export function areaVector(corners: readonly Vec3[]): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  for (let i = 2; i < corners.length; i++) {
    const part = cross(subtract(corners[i - 1], corners[0]), subtract(corners[i], corners[0]));
    for (let axis = 0; axis < 3; axis++) sum[axis] += part[axis];
  }
  return sum;
}

/** The corners as flat pairs, seen along the axis nearest to `normal`. */
export function flatten(corners: readonly Vec3[], normal: Vec3): number[] {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  return corners.flatMap((corner) => [corner[u] - corners[0][u], corner[v] - corners[0][v]]);
}

/** Whether the diagonal from the first corner lies inside the quadrilateral. */
function splitsAtFirstCorner([a, b, c, d]: readonly Vec3[]): boolean {
  const diagonal = subtract(c, a);
  return dot(cross(subtract(b, a), diagonal), cross(diagonal, subtract(d, a))) > 0;
}

/** Cuts a polygon, convex or not, into triangles: three indices of `corners` each, wound as it is. */
export function triangulate(corners: readonly Vec3[]): readonly number[] {
  if (corners.length === 3) return [0, 1, 2];
  if (corners.length === 4 && splitsAtFirstCorner(corners)) return QUAD_FAN;
  const normal = areaVector(corners);
  if (!(norm(normal) > 0)) return [];
  // Earcut winds its triangles one way, whichever way the outline runs.
  const order = earcut(flatten(corners, normal));
  let agreement = 0;
  for (let i = 0; i < order.length; i += 3)
    agreement += dot(normal, areaVector(order.slice(i, i + 3).map((k) => corners[k])));
  return agreement < 0 ? order.reverse() : order;
}
