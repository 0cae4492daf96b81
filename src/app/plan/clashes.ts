import type { Vec3 } from '../../math/vector.ts';
import type { SceneFile, SceneObject, WallObject } from '../../scene/schema.ts';
import type { Point } from '../state/work.ts';
import { freshName, translated, withObject } from './edits.ts';
import {
  along,
  areApart,
  clamp,
  lengthOf,
  middleOf,
  minus,
  pointAlong,
  tidy,
  type Segment,
} from './geometry.ts';
import { materialOf } from './inks.ts';
import { facesOf, holds, IN_PLANE_M, kindsOf, MOST_COMPARED, type Face } from './shapes.ts';

/**
 * Two walls that do not do what they seem to. `shared`: a later room's material replaces the earlier one's.
 * `gap`: they are nearly one wall, and a path pays for both. `covered`: a later room hides a door or a window.
 */
export interface Clash {
  kind: 'shared' | 'gap' | 'covered';
  earlier: Face;
  later: Face;
  /** The part of the earlier face that the later lies along. */
  stretch: Segment;
  /** From the later face to the earlier. */
  offset: Point;
}

const WIDEST_GAP_M = 0.45;
const LEAST_OVERLAP_M = 0.3;
const PARALLEL_SINE = 0.002;

function alongside(earlier: Face, later: Face): Pick<Clash, 'stretch' | 'offset'> | undefined {
  if (Math.min(earlier.top, later.top) - Math.max(earlier.bottom, later.bottom) < LEAST_OVERLAP_M)
    return undefined;
  const [a, b] = [earlier.segment, later.segment];
  if (areApart(a, b, WIDEST_GAP_M)) return undefined;
  const [u, v, length] = [minus(a[1], a[0]), minus(b[1], b[0]), lengthOf(a)];
  if (Math.abs(u[0] * v[1] - u[1] * v[0]) > PARALLEL_SINE * length * lengthOf(b)) return undefined;
  const [from, to] = b.map((end) => clamp(along(a, end), 0, length)).sort((p, q) => p - q);
  if (to - from < LEAST_OVERLAP_M) return undefined;
  const offset = minus(pointAlong(a, along(a, middleOf(b))), middleOf(b));
  return Math.hypot(...offset) > WIDEST_GAP_M
    ? undefined
    : { stretch: [pointAlong(a, from), pointAlong(a, to)], offset };
}

const wallOn = ({ earlier, later, stretch: [from, to] }: Clash): WallObject => ({
  type: 'wall',
  from,
  to,
  bottom: Math.max(earlier.bottom, later.bottom),
  top: Math.min(earlier.top, later.top),
});

function find(objects: SceneObject[]): Clash[] {
  const kinds = kindsOf(objects);
  const faces = objects.flatMap(facesOf).filter(({ object }) => kinds[object] !== 'furniture');
  const isOpening = ({ object }: Face) => kinds[object] === 'door' || kinds[object] === 'window';
  // Solid walls that touch or overlap are one wall.
  const reachOf = ({ object }: Face) => ((objects[object] as WallObject).thickness ?? 0) / 2;
  const clashes: Clash[] = [];
  for (const later of faces.filter((face) => !isOpening(face))) {
    for (const earlier of faces) {
      if (earlier.object >= later.object) break;
      const beside = alongside(earlier, later);
      if (!beside) continue;
      const clash = { earlier, later, ...beside };
      if (Math.hypot(...beside.offset) > IN_PLANE_M) {
        if (!isOpening(earlier) && Math.hypot(...beside.offset) > reachOf(earlier) + reachOf(later))
          clashes.push({ kind: 'gap', ...clash });
      } else if (kinds[later.object] !== 'room' || reachOf(earlier) > 0) continue;
      else if (isOpening(earlier)) clashes.push({ kind: 'covered', ...clash });
      else if (materialOf(objects[earlier.object]) !== materialOf(objects[later.object]))
        clashes.push({ kind: 'shared', ...clash });
    }
  }
  // A wall laid over the whole stretch says which material is meant.
  const isSettled = (clash: Clash) =>
    faces.some(
      (face) =>
        face.object > clash.later.object && kinds[face.object] === 'wall' && holds(face, wallOn(clash)),
    );
  // Nor is it a second gap: it lies in a face that has the first.
  const repeats = (clash: Clash, i: number) =>
    clashes
      .slice(0, i)
      .some((other) => other.kind === clash.kind && String(other.stretch) === String(clash.stretch));
  return clashes.filter((clash, i) => !(clash.kind === 'shared' && isSettled(clash)) && !repeats(clash, i));
}

const known = new WeakMap<SceneObject[], Clash[]>();

export function clashesOf(objects: SceneObject[]): Clash[] {
  if (!known.has(objects)) known.set(objects, objects.length > MOST_COMPARED ? [] : find(objects));
  return known.get(objects)!;
}

/** Puts the doors and windows of some faces last, so that nothing covers them. */
function withOpeningsLast(scene: SceneFile, faces: Face[]): SceneFile {
  const kinds = kindsOf(scene.objects);
  const isRaised = (object: SceneObject, i: number) =>
    object.type === 'wall' && kinds[i] !== 'wall' && faces.some((face) => holds(face, object));
  const { objects } = scene;
  return {
    ...scene,
    objects: [...objects.filter((each, i) => !isRaised(each, i)), ...objects.filter(isRaised)],
  };
}

export const uncovered = (scene: SceneFile, { earlier }: Clash): SceneFile =>
  withOpeningsLast(scene, [earlier]);

/** Makes the shared stretch a wall of its own, of one material. */
export function withSharedWall(scene: SceneFile, clash: Clash, material: string): SceneFile {
  const wall = { ...wallOn(clash), name: freshName('shared wall ', scene.objects), material };
  return withOpeningsLast({ ...scene, objects: [...scene.objects, wall] }, [clash.earlier, clash.later]);
}

/** Moves the later wall, or that side of the later room, onto the earlier. */
export function withGapClosed(scene: SceneFile, { earlier, later, offset }: Clash): SceneFile {
  const object = scene.objects[later.object];
  let closed = translated(object, offset);
  if (object.type === 'box') {
    const [axis, end] = [
      later.side % 2 === 0 ? 1 : 0,
      later.side === 1 || later.side === 2 ? 'max' : 'min',
    ] as const;
    closed = { ...object, [end]: object[end].with(axis, tidy(object[end][axis] + offset[axis])) as Vec3 };
  }
  return withOpeningsLast(withObject(scene, later.object, closed), [earlier]);
}
