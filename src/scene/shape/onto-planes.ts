import { dot, norm, scale, subtract, type Vec3, vectorAt } from '../../math/vector.ts';
import type { Shape } from './shape.ts';

export interface Plane {
  normal: Vec3;
  point: Vec3;
}

export const heightOf = ({ normal: n, point: o }: Plane, p: Float64Array, corner: number) =>
  n[0] * (p[3 * corner] - o[0]) + n[1] * (p[3 * corner + 1] - o[1]) + n[2] * (p[3 * corner + 2] - o[2]);

/** Moves a point the least way onto each plane in turn, without leaving those before. */
function ontoAll(start: Vec3, planes: Plane[]): Vec3 {
  let point = start;
  const fixed: Vec3[] = [];
  for (const { normal, point: onPlane } of planes) {
    const free = fixed.reduce((rest, axis) => subtract(rest, scale(axis, dot(rest, axis))), normal);
    // Planes that are nearly parallel meet far away. The triangles between them stay tilted instead.
    if (norm(free) < 0.3) continue;
    point = subtract(point, scale(free, dot(normal, subtract(point, onPlane)) / dot(free, free)));
    fixed.push(scale(free, 1 / norm(free)));
  }
  return point;
}

/** Moves vertices, and not single corners, so that the surface stays closed. */
export function moveVertices({ positions, vertices }: Shape, regions: [Uint32Array, Plane][]): void {
  const { ofCorner } = vertices;
  const firstPlane = new Int32Array(vertices.count).fill(-1);
  const shared = new Map<number, Plane[]>();
  regions.forEach(([triangles, plane], i) => {
    for (const t of triangles) {
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        const vertex = ofCorner[corner];
        if (firstPlane[vertex] < 0) firstPlane[vertex] = i;
        if (firstPlane[vertex] === i) continue;
        const planes = shared.get(vertex) ?? [regions[firstPlane[vertex]][1]];
        if (planes.at(-1) !== plane && planes.length < 8) shared.set(vertex, [...planes, plane]);
      }
    }
  });
  for (const vertex of shared.keys()) firstPlane[vertex] = -2;
  for (let corner = 0; corner < ofCorner.length; corner++) {
    const first = firstPlane[ofCorner[corner]];
    if (first === -2)
      positions.set(ontoAll(vectorAt(positions, 3 * corner), shared.get(ofCorner[corner]) ?? []), 3 * corner);
    if (first < 0) continue;
    const plane = regions[first][1];
    const height = heightOf(plane, positions, corner);
    for (let k = 0; k < 3; k++) positions[3 * corner + k] -= height * plane.normal[k];
  }
}
