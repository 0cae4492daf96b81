import type { Vec3 } from '../../math/vector.ts';
import { isPreset } from '../../scene/materials.ts';
import type { SceneFile, SceneObject, WallObject } from '../../scene/schema.ts';
import { currentScene } from '../state/editor.ts';
import { view, type Item, type MaterialTool, type Tool, USUAL_MATERIALS } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { freshName, LEAST_M, setInto, withNewAntenna, withNewObject } from './edits.ts';
import { along, cornersAround, gapToSegment, lengthOf, minus, tidy, type Segment } from './geometry.ts';
import { facesOf, footprint, kindsOf, type Face } from './shapes.ts';

export type Levels = [floor: number, ceiling: number];

/** Usual sizes, in metres, with heights above the floor. */
const OPENINGS = {
  door: { width: 0.9, bottom: 0, top: 2.05 },
  window: { width: 1.2, bottom: 0.9, top: 2.1 },
};
const FURNITURE_HEIGHT_M = 0.8;
const CLUTTER_HEIGHT_M = 2;
/** A door stops this far short of the ceiling, so that it stays a door in a low wall. */
const LINTEL_M = 0.05;

/** What a tool draws with. A material of another scene's own may have been its last, so presets stand in for that. */
export function toolMaterial(tool: MaterialTool): string {
  const chosen = view.state.toolMaterials[tool];
  return isPreset(chosen) || Object.hasOwn(currentScene().materials ?? {}, chosen)
    ? chosen
    : USUAL_MATERIALS[tool];
}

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
  const { width, bottom, top } = OPENINGS[kind];
  const [from, to] = face.segment;
  const levels = { bottom: face.bottom + bottom, top: Math.min(face.bottom + top, face.top - LINTEL_M) };
  const start = along(face.segment, point) - width / 2;
  const wall: WallObject = { type: 'wall', from, to, ...levels, material: toolMaterial(kind) };
  return setInto(face, wall, snapM ? Math.round(start / snapM) * snapM : start, width);
}

/** What a drag from one point to another draws, unless it has no size. */
export function shapeAcross(tool: Tool, span: Segment, [floor, ceiling]: Levels): SceneObject | undefined {
  if (tool === 'wall') {
    if (lengthOf(span) < LEAST_M) return undefined;
    return {
      type: 'wall',
      from: span[0],
      to: span[1],
      bottom: floor,
      top: ceiling,
      material: toolMaterial(tool),
    };
  }
  const [low, high] = cornersAround(span);
  if (Math.min(...minus(high, low)) < LEAST_M) return undefined;
  const upTo = (height: number) => ({
    min: [...low, floor] as Vec3,
    max: [...high, Math.min(tidy(floor + height), ceiling)] as Vec3,
  });
  if (tool === 'clutter')
    return { type: 'clutter', ...upTo(CLUTTER_HEIGHT_M), preset: view.state.clutterPreset };
  if (tool !== 'room' && tool !== 'furniture') return undefined;
  return {
    type: 'box',
    ...upTo(tool === 'room' ? ceiling - floor : FURNITURE_HEIGHT_M),
    material: toolMaterial(tool),
  };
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
  const { facing: _facing, ...like } = last;
  return withNewAntenna(scene, role, { ...like, position });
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
