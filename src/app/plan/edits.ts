import type { Vec3 } from '../../math/vector.ts';
import type { AntennaEntry, SceneFile, SceneObject, WallObject } from '../../scene/schema.ts';
import type { Item, Role } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { along, clamp, gap, lengthOf, minus, pointAlong, tidy } from './geometry.ts';
import { facesOf, holds, hostOf, kindsOf, openingsOf, type Face } from './shapes.ts';

/** The least length of a wall, and the least side of a box. */
export const LEAST_M = 0.01;

/** Lays a wall in a face, `start` metres along it, and keeps it inside. */
export function setInto(face: Face, wall: WallObject, start: number, width: number): WallObject {
  const length = lengthOf(face.segment);
  const fitted = Math.min(width, length);
  const from = clamp(start, 0, length - fitted);
  const bottom = tidy(clamp(wall.bottom, face.bottom, face.top - LEAST_M));
  const top = tidy(clamp(wall.top, bottom + LEAST_M, face.top));
  return {
    ...wall,
    from: pointAlong(face.segment, from),
    to: pointAlong(face.segment, from + fitted),
    bottom,
    top,
  };
}

/** Where a wall starts along the face that it is in, and its width. */
export function placeIn({ segment }: Face, { from, to }: WallObject): [start: number, width: number] {
  return [Math.min(along(segment, from), along(segment, to)), gap(from, to)];
}

/** Takes a door along with its wall. When the wall is stretched, it keeps its distance from the end that moved less. */
function carry(opening: WallObject, before: Face, after: Face): WallObject {
  const [start, width] = placeIn(before, opening);
  const [startMoved, endMoved] = [0, 1].map((end) => gap(before.segment[end], after.segment[end]));
  const growth = endMoved < startMoved ? lengthOf(after.segment) - lengthOf(before.segment) : 0;
  const rise = after.bottom - before.bottom;
  const top = opening.top >= before.top ? after.top : opening.top + rise;
  const raised = { ...opening, bottom: opening.bottom + rise, top };
  return setInto(after, raised, start + growth, width >= lengthOf(before.segment) ? Infinity : width);
}

/** Replaces an object. Its doors and windows follow it. */
export function withObject(scene: SceneFile, index: number, object: SceneObject): SceneFile {
  const objects = scene.objects.with(index, object);
  const faces = facesOf(object, index);
  for (const [i, face] of openingsOf(scene.objects, index)) {
    objects[i] = carry(objects[i] as WallObject, face, faces[face.side]);
  }
  return { ...scene, objects };
}

/** Adds an object. It goes before any door that it would otherwise cover, since the later surface wins. */
export function withNewObject(scene: SceneFile, object: SceneObject): [SceneFile, Item] {
  const [kinds, faces] = [kindsOf(scene.objects), facesOf(object, 0)];
  const covered = scene.objects.findIndex(
    (other, i) =>
      other.type === 'wall' &&
      kinds[i] !== 'wall' &&
      faces.some((face) => holds(face, other) && face.top > other.top),
  );
  const index = covered < 0 ? scene.objects.length : covered;
  return [
    { ...scene, objects: scene.objects.toSpliced(index, 0, object) },
    { list: 'objects', index },
  ];
}

export function withAntenna(scene: SceneFile, role: Role, index: number, antenna: AntennaEntry): SceneFile {
  return { ...scene, [role]: scene[role].with(index, antenna) };
}

/** `stem` and the lowest number that no name has yet. */
export function freshName(stem: string, taken: readonly { name?: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let number = 1;
  while (names.has(stem + number)) number++;
  return stem + number;
}

export function withNewAntenna(scene: SceneFile, role: Role, antenna: AntennaEntry): [SceneFile, Item] {
  const name = freshName(role === 'transmitters' ? 'A' : 'T', [...scene.transmitters, ...scene.receivers]);
  return [
    { ...scene, [role]: [...scene[role], { ...antenna, name }] },
    { list: role, index: scene[role].length },
  ];
}

export const shifted = <P extends Point | Vec3>(point: P, by: readonly number[]) =>
  point.map((value, axis) => tidy(value + (by[axis] ?? 0))) as P;

export function translated(object: SceneObject, by: Point | Vec3): SceneObject {
  if (object.type === 'box') return { ...object, min: shifted(object.min, by), max: shifted(object.max, by) };
  if (object.type === 'wall')
    return { ...object, from: shifted(object.from, by), to: shifted(object.to, by) };
  if (object.type === 'mesh') return object;
  if (object.type === 'person') return { ...object, position: shifted(object.position, by) };
  if (object.type === 'clutter') {
    const { outline, min, max } = object;
    if (outline) return { ...object, outline: outline.map((corner) => shifted(corner, by)) };
    return { ...object, min: shifted(min!, by), max: shifted(max!, by) };
  }
  return { ...object, vertices: object.vertices.map((vertex) => shifted(vertex, by)) };
}

/** Moves an item across the floor. A door or a window slides along its wall. */
export function moved(scene: SceneFile, { list, index }: Item, by: Point): SceneFile {
  if (list !== 'objects') {
    const antenna = scene[list][index];
    return withAntenna(scene, list, index, { ...antenna, position: shifted(antenna.position, by) });
  }
  const object = scene.objects[index];
  const host = slidesIn(scene.objects, index);
  const free = translated(object, by);
  if (!host || free.type !== 'wall') return withObject(scene, index, free);
  return withObject(scene, index, setInto(host, free, ...placeIn(host, free)));
}

/** The face that a door or a window is held in. A wall of full height is free to leave the one that it lies on. */
export const slidesIn = (objects: SceneObject[], index: number): Face | undefined =>
  kindsOf(objects)[index] === 'wall' ? undefined : hostOf(objects, index);

/** Drags one corner of an object's footprint. The scene is unchanged if that would flatten the object. */
export function reshaped(scene: SceneFile, index: number, corner: number, to: Point): SceneFile {
  const object = scene.objects[index];
  if (object.type === 'wall') {
    const host = slidesIn(scene.objects, index);
    const end = host
      ? pointAlong(host.segment, clamp(along(host.segment, to), 0, lengthOf(host.segment)))
      : to;
    const wall = { ...object, [corner === 0 ? 'from' : 'to']: end };
    return gap(wall.from, wall.to) < LEAST_M ? scene : withObject(scene, index, wall);
  }
  if (object.type === 'clutter' && object.outline)
    return withObject(scene, index, { ...object, outline: object.outline.with(corner, to) });
  if (object.type !== 'box' && object.type !== 'clutter') return scene;
  const [min, max]: Vec3[] = [[...object.min!], [...object.max!]];
  (corner === 1 || corner === 2 ? max : min)[0] = to[0];
  (corner >= 2 ? max : min)[1] = to[1];
  const size = minus([max[0], max[1]], [min[0], min[1]]);
  return Math.min(...size) < LEAST_M ? scene : withObject(scene, index, { ...object, min, max });
}
