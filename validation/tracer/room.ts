import { loadContents } from '../../src/scene/contents.ts';
import { resolveMaterial } from '../../src/scene/materials.ts';
import type { SceneFile, SceneObject } from '../../src/scene/schema.ts';
import type { Clutter, Material } from '../../src/scene/types.ts';
import { along, cross, dot, minus, scale, unit, type Vector } from './algebra.ts';
import { sheetOf } from './waves.ts';

/** Planes nearer than this are one, and a ray does not meet the plane that it has just left. */
const TOUCHING_M = 1e-7;

export interface Face {
  /** Convex. A point p is inside when p·inward ≥ offset for every side. */
  sides: { inward: Vector; offset: number }[];
  material: Material;
  act: ReturnType<typeof sheetOf>;
}

export interface Plane {
  normal: Vector;
  offset: number;
  /** The last in the scene comes first, since it wins where two overlap. */
  faces: Face[];
}

export interface Hit {
  distance: number;
  plane: Plane;
  face: Face;
}

export interface Room {
  planes: Plane[];
  clutter: Clutter[];
}

function outlinesOf(object: SceneObject): Vector[][] {
  if (object.type === 'clutter' && !object.outline) return [];
  if (object.type === 'polygon') return [object.vertices];
  if (object.type === 'wall' && !('thickness' in object)) {
    const { from, to, bottom, top } = object;
    return [
      [
        [...from, bottom],
        [...to, bottom],
        [...to, top],
        [...from, top],
      ],
    ];
  }
  if (object.type !== 'box' || 'solid' in object) {
    throw new Error(`The plain tracer takes sheets and boxes of clutter, and not this ${object.type}.`);
  }
  const ends = [object.min, object.max];
  const corner = (axis: number, picks: number[]) =>
    [0, 1, 2].map((i) => ends[picks[(i + 3 - axis) % 3]][i]) as Vector;
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  return [0, 1, 2].flatMap((axis) => [0, 1].map((end) => square.map((rest) => corner(axis, [end, ...rest]))));
}

/** A scene of boxes, walls, convex polygons and boxes of clutter. Only the values of presets are the library's. */
export function roomOf(scene: SceneFile, frequencyGhz: number): Room {
  const planes: Plane[] = [];
  const sheets = new Map<string, Omit<Face, 'sides'>>();
  for (const object of scene.objects) {
    const name = ('material' in object && object.material) || 'concrete';
    const material = resolveMaterial(name, scene.materials?.[name]);
    if (!sheets.has(name)) sheets.set(name, { material, act: sheetOf(material, frequencyGhz) });
    for (const corners of outlinesOf(object)) {
      const normal = unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[1])));
      const sides = corners.map((corner, i) => {
        const inward = unit(cross(normal, minus(corners[(i + 1) % corners.length], corner)));
        return { inward, offset: dot(inward, corner) - TOUCHING_M };
      });
      if (!corners.every((corner) => holds(sides, corner)))
        throw new Error('The plain tracer takes convex polygons.');
      const face = { sides, ...sheets.get(name)! };
      const plane = planes.find((other) =>
        corners.every((corner) => Math.abs(heightOver(other, corner)) < TOUCHING_M),
      );
      if (plane) plane.faces.unshift(face);
      else planes.push({ normal, offset: dot(normal, corners[0]), faces: [face] });
    }
  }
  return { planes, clutter: loadContents(scene, (...path) => path.join('.')).clutter ?? [] };
}

function holds(sides: Face['sides'], point: Vector): boolean {
  for (const { inward, offset } of sides) if (dot(inward, point) < offset) return false;
  return true;
}

export const heightOver = ({ normal, offset }: Plane, point: Vector) => dot(normal, point) - offset;
export const imageIn = (plane: Plane, point: Vector) =>
  minus(point, scale(plane.normal, 2 * heightOver(plane, point)));

export function faceAt({ faces }: Plane, point: Vector): Face | undefined {
  for (const face of faces) if (holds(face.sides, point)) return face;
  return undefined;
}

/** The nearest face within `reach` along a ray, found by trying every plane. */
export function firstHit({ planes }: Room, from: Vector, k: Vector, reach = Infinity): Hit | undefined {
  let hit: Hit | undefined;
  for (const plane of planes) {
    const distance = -heightOver(plane, from) / dot(plane.normal, k);
    if (!(distance > TOUCHING_M && distance < reach - TOUCHING_M)) continue;
    const face = faceAt(plane, along(from, k, distance));
    if (!face) continue;
    hit = { distance, plane, face };
    reach = distance;
  }
  return hit;
}

/** The distances along a ray, up to `reach`, at which it enters and leaves a box of clutter. Equal if it misses. */
export function spanIn(
  { outline, bottom, top }: Clutter,
  from: Vector,
  k: Vector,
  reach: number,
): [number, number] {
  const [min, max] = [
    [...outline[0], bottom],
    [...outline[2], top],
  ];
  let [enter, leave] = [0, reach];
  for (let i = 0; i < 3; i++) {
    const [a, b] = [(min[i] - from[i]) / k[i], (max[i] - from[i]) / k[i]];
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
  }
  return enter < leave ? [enter, leave] : [0, 0];
}
