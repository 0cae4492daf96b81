import { InputError } from '../core/errors.ts';
import type { Locate } from '../core/messages.ts';
import { norm, subtract, type Vec3, vectorAt } from '../math/vector.ts';
import type { MeshObject } from '../scene/schema.ts';
import { convexHull } from '../scene/shape/hull.ts';
import { normalOf, type Triangles } from '../scene/triangles.ts';

/** A level counts if the walls that end there are this share of the most that end at any one. */
const LEAST_SHARE = 0.3;

/** The outline of a mesh's walls, and the levels at which they start and end. A lone chimney does not count. */
function wallsOf({ positions, count }: Triangles): { outline: Vec3[]; floor: number; ceiling: number } {
  const points: Vec3[] = [];
  const levels = new Map<number, { z: number; length: number }>();
  for (let t = 0; t < count; t++) {
    const corners = [0, 3, 6].map((k) => vectorAt(positions, 9 * t + k));
    const normal = normalOf(positions, t);
    if (Math.abs(normal[2]) > 0.2 * norm(normal)) continue;
    corners.forEach((corner, k) => {
      const [x, y, z] = subtract(corners[(k + 1) % 3], corner);
      points.push(corner);
      if (Math.abs(z) > 0.2 * Math.hypot(x, y)) return;
      const key = Math.round(corner[2] * 100);
      const level = levels.get(key) ?? { z: corner[2], length: 0 };
      level.length += Math.hypot(x, y);
      levels.set(key, level);
    });
  }
  const sorted = [...levels.values()].sort((a, b) => a.z - b.z);
  const most = sorted.reduce((longest, { length }) => Math.max(longest, length), 0);
  const main = sorted.filter(({ length }) => length >= LEAST_SHARE * most);
  return { outline: convexHull(points), floor: main[0]?.z, ceiling: main[main.length - 1]?.z };
}

/** The floor and the ceiling that a mesh object asks for, as polygons over the convex hull of its walls. */
export function slabsFor(
  object: MeshObject,
  triangles: Triangles,
  at: Locate,
): { name: string; corners: Vec3[] }[] {
  const names = (['floor', 'ceiling'] as const).filter((name) => object[name]);
  if (names.length === 0) return [];
  const { outline, ...levels } = wallsOf(triangles);
  if (outline.length < 3 || levels.floor === undefined) {
    throw new InputError(
      at(names[0]),
      `${object.file} has no walls round a room to fit it to. Check its "up" axis, or add a polygon.`,
    );
  }
  if (object.height) levels.ceiling = levels.floor + object.height;
  return names.map((name) => ({ name, corners: outline.map(([x, y]) => [x, y, levels[name]]) }));
}
