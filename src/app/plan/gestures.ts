import type { SceneFile, SceneObject } from '../../scene/schema.ts';
import { currentScene, edit, editor, preview } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { levels } from '../state/outline.ts';
import { NOTHING_IN_HAND, select, view, type Item, type Tool } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { faceNear, openingAt, shapeAcross, withAntennaAt, withNamed } from './create.ts';
import { reshaped, withAntenna } from './edits.ts';
import { flat, gap, minus, plus, type Segment } from './geometry.ts';
import { movedTogether, pointsOf } from './groups.ts';
import { cropPicture, setOrigin } from './picture-edits.ts';
import { footprint, openingsOf } from './shapes.ts';
import { snapped, toGrid } from './snap.ts';
import type { ClickTool } from './tools.ts';

/** A pointer, on the floor. */
export interface Spot {
  point: Point;
  /** How near, in metres, counts as touching at this zoom. */
  reach: number;
  /** The grid's step, or 0 when snapping is off. */
  snapM: number;
}

/** Previews the scene as the pointer moves. The plan makes the last preview one step of undo. */
export type Drag = (spot: Spot) => void;

export const snap = (
  { point, snapM, reach }: Spot,
  objects = currentScene().objects,
  otherEnd?: Point,
): Point => snapped(point, objects, snapM, reach, otherEnd);

/** What a dragged object may snap to: not itself, nor the doors that follow it. */
function othersThan({ objects }: SceneFile, indices: number[]) {
  const going = new Set(indices.flatMap((index) => [index, ...openingsOf(objects, index).keys()]));
  return objects.filter((_, i) => !going.has(i));
}

/** Calls `show` only when the snapped point changes, so that a trembling hand starts no runs. */
function onEachPoint(pointOf: (spot: Spot) => Point, show: (point: Point) => void): Drag {
  let last: Point | undefined;
  return (spot) => {
    const point = pointOf(spot);
    if (!last || gap(last, point) > 0) show(point);
    last = point;
  };
}

/** Antennas keep to whole centimetres, not to the grid: a few of those change a channel. */
const ANTENNA_STEP_M = 0.01;

export function dragAntenna(list: 'transmitters' | 'receivers', index: number, start: Point) {
  const scene = currentScene();
  const antenna = scene[list][index];
  const grip = minus(flat(antenna.position), start);
  return (point: Point): void => {
    const [x, y] = toGrid(plus(point, grip), ANTENNA_STEP_M);
    preview({
      scene: withAntenna(scene, list, index, { ...antenna, position: [x, y, antenna.position[2]] }),
    });
  };
}

/** Drags some items by the one that was pressed. */
export function dragItems(item: Item, items: Item[], start: Spot): Drag | undefined {
  if (item.list !== 'objects' && items.length === 1) {
    const moveTo = dragAntenna(item.list, item.index, start.point);
    return ({ point }) => moveTo(point);
  }
  const scene = currentScene();
  const others = othersThan(
    scene,
    items.filter(({ list }) => list === 'objects').map(({ index }) => index),
  );
  const [corner] = pointsOf(scene, item).toSorted((a, b) => gap(a, start.point) - gap(b, start.point));
  return onEachPoint(
    (spot) => snap({ ...spot, point: plus(corner, minus(spot.point, start.point)) }, others),
    (point) => preview({ scene: movedTogether(scene, items, minus(point, corner)) }),
  );
}

export function dragCorner(index: number, corner: number): Drag {
  const scene = currentScene();
  const others = othersThan(scene, [index]);
  const object = scene.objects[index];
  const otherEnd = object.type === 'wall' ? footprint(object)[1 - corner] : undefined;
  return onEachPoint(
    (spot) => snap(spot, others, otherEnd),
    (point) => preview({ scene: reshaped(scene, index, corner, point) }),
  );
}

export function dragPicture(start: Spot): Drag | undefined {
  const { picture } = editor.present;
  if (!picture) return undefined;
  return ({ point }) =>
    preview({ picture: { ...picture, origin: plus(picture.origin, minus(point, start.point)) } });
}

function add([scene, item]: [SceneFile, Item]): void {
  edit({ scene });
  select(item);
}

/** Adds an object, unless its twin is there already: a double click or a second Enter would hide one under the other. */
function addObject(kind: string, object: SceneObject): void {
  const shapeOf = (each: SceneObject) =>
    JSON.stringify(Object.entries(each).filter(([key]) => key !== 'name'));
  if (currentScene().objects.some((other) => shapeOf(other) === shapeOf(object))) return;
  add(withNamed(currentScene(), kind, object));
}

/** The door or window that a click here would make. */
export function openingNear(kind: 'door' | 'window', { point, reach, snapM }: Spot) {
  const face = faceNear(currentScene(), point, 3 * reach);
  return face && openingAt(kind, face, point, snapM);
}

/** Uses one of the tools that need a single click. */
export function place(tool: ClickTool, spot: Spot): void {
  const [scene, point] = [currentScene(), toGrid(spot.point, spot.snapM)];
  if (tool === 'origin') return setOrigin(snap(spot));
  if (tool === 'anchor' || tool === 'tag') {
    const taken = [...scene.transmitters, ...scene.receivers].some(
      ({ position }) => gap(flat(position), point) === 0,
    );
    return taken ? notify('There is an antenna there already.') : add(withAntennaAt(scene, tool, point));
  }
  if (tool === 'person') {
    const [bottom] = levels();
    return addObject(tool, { type: 'person', position: point, ...(bottom !== 0 && { bottom }) });
  }
  const opening = openingNear(tool, spot);
  if (opening) addObject(tool, opening);
  else notify(`A ${tool} goes in a wall. Click on one.`);
}

/** Uses one of the tools that need two points. */
export function drawAcross(tool: Tool, span: Segment): void {
  if (gap(...span) === 0) return;
  if (tool === 'measure-picture') return view.set({ ...NOTHING_IN_HAND, measured: span, tool: 'select' });
  if (tool === 'crop-picture') return cropPicture(span);
  if (tool === 'track') {
    const { track = [] } = editor.present;
    const goesOn = track.length > 0 && gap(track.at(-1)!, span[0]) === 0;
    select(undefined);
    return edit({ track: goesOn ? [...track, span[1]] : span });
  }
  const object = shapeAcross(tool, span, levels());
  if (object) addObject(tool, object);
}
