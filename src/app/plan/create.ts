import type { Vec3 } from '../../math/vector.ts';
import type { SceneFile, SceneObject, WallObject } from '../../scene/schema.ts';
import type { DrawingTool, Item } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { freshName, LEAST_M, setInto, withNewAntenna, withNewObject } from './edits.ts';
import { along, cornersAround, gapToSegment, lengthOf, minus, tidy, type Segment } from './geometry.ts';
import { facesOf, footprint, kindsOf, type Face } from './shapes.ts';

export type Levels = [floor: number, ceiling: number];

/** Usual sizes, in metres, with heights above the floor. */
const OPENINGS = {
  door: { width: 0.9, bottom: 0, top: 2.05, material: 'wood' },
  window: { width: 1.2, bottom: 0.9, top: 2.1, material: 'glass' },
};
const FURNITURE_HEIGHT_M = 0.8;
/** A door stops this far short of the ceiling, so that it stays a door in a low wall. */
const LINTEL_M = 0.05;

/** The wall, or side of a room, that is nearest to a point and within reach of it. */
export function faceNear({ objects }: SceneFile, point: Point, reach: number): Face | undefined {
  const kinds = kindsOf(objects);
  let nearest: Face | undefined;
  for (const face of objects.flatMap(facesOf)) {
    const distance = gapToSegment(face.segment, point);
    if (distance > reach || !['room', 'wall'].includes(kinds[face.object])) continue;
    [nearest, reach] = [face, distance];
  }
  return nearest;
}

export function openingAt(kind: 'door' | 'window', face: Face, point: Point, snapM: number): WallObject {
  const { width, bottom, top, material } = OPENINGS[kind];
  const [from, to] = face.segment;
  const levels = { bottom: face.bottom + bottom, top: Math.min(face.bottom + top, face.top - LINTEL_M) };
  const start = along(face.segment, point) - width / 2;
  const wall: WallObject = { type: 'wall', from, to, ...levels, material };
  return setInto(face, wall, snapM ? Math.round(start / snapM) * snapM : start, width);
}

/** What a drag from one point to another draws, unless it has no size. */
export function shapeAcross(
  tool: DrawingTool,
  span: Segment,
  [floor, ceiling]: Levels,
): SceneObject | undefined {
  if (tool === 'wall') {
    if (lengthOf(span) < LEAST_M) return undefined;
    return { type: 'wall', from: span[0], to: span[1], bottom: floor, top: ceiling, material: 'brick' };
  }
  const [low, high] = cornersAround(span);
  if (Math.min(...minus(high, low)) < LEAST_M) return undefined;
  const [top, material] =
    tool === 'room' ? [ceiling, 'concrete'] : [tidy(floor + FURNITURE_HEIGHT_M), 'wood'];
  return { type: 'box', min: [...low, floor], max: [...high, top], material };
}

export function withNamed(scene: SceneFile, kind: string, object: SceneObject): [SceneFile, Item] {
  const { type, name: _, ...rest } = object;
  return withNewObject(scene, { type, name: freshName(`${kind} `, scene.objects), ...rest } as SceneObject);
}

/** Adds an anchor or a tag, like the last of its kind and at its height. */
export function withAntennaAt(scene: SceneFile, tool: 'anchor' | 'tag', point: Point) {
  const role = tool === 'anchor' ? 'transmitters' : 'receivers';
  const last = scene[role].at(-1)!;
  const position: Vec3 = [...point, last.position[2]];
  return withNewAntenna(scene, role, { ...last, position });
}

/** Whether there are walls with nothing under or over them, so that two strong echoes are missing. */
export function lacksFloor({ objects }: SceneFile): boolean {
  const kinds = kindsOf(objects);
  if (kinds.some((kind) => ['room', 'floor', 'mesh'].includes(kind)) || !kinds.includes('wall')) return false;
  const [low, high] = cornersAround(objects.flatMap(footprint));
  return Math.min(...minus(high, low)) >= LEAST_M;
}

export function withFloorAndCeiling(scene: SceneFile, levels: Levels): SceneFile {
  const [low, high] = cornersAround(scene.objects.flatMap(footprint));
  const outline = footprint({ type: 'box', min: [...low, 0], max: [...high, 0] });
  const slabs = ['floor', 'ceiling'].map((name, i): SceneObject => ({
    type: 'polygon',
    name,
    vertices: outline.map((corner) => [...corner, levels[i]]),
    material: 'concrete',
  }));
  return { ...scene, objects: [...slabs, ...scene.objects] };
}
