import type { SceneFile } from '../../scene/schema.ts';
import { currentScene, edit, editor, preview } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { levels } from '../state/outline.ts';
import { select, view, type DrawingTool, type Item } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { faceNear, openingAt, shapeAcross, withAntennaAt, withNamed } from './create.ts';
import { moved, reshaped, withAntenna } from './edits.ts';
import { flat, gap, minus, plus, type Segment } from './geometry.ts';
import { footprint, openingsOf } from './shapes.ts';
import { snapped, toGrid } from './snap.ts';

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
function othersThan({ objects }: SceneFile, index: number) {
  const openings = openingsOf(objects, index);
  return objects.filter((_, i) => i !== index && !openings.has(i));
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

export function dragItem(item: Item, start: Spot): Drag {
  if (item.list !== 'objects') {
    const moveTo = dragAntenna(item.list, item.index, start.point);
    return ({ point }) => moveTo(point);
  }
  const scene = currentScene();
  const others = othersThan(scene, item.index);
  const [corner] = footprint(scene.objects[item.index]).sort(
    (a, b) => gap(a, start.point) - gap(b, start.point),
  );
  return onEachPoint(
    (spot) => snap({ ...spot, point: plus(corner, minus(spot.point, start.point)) }, others),
    (point) => preview({ scene: moved(scene, item, minus(point, corner)) }),
  );
}

export function dragCorner(index: number, corner: number): Drag {
  const scene = currentScene();
  const others = othersThan(scene, index);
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

function add([scene, item]: [SceneFile, Item], keepTool = false): void {
  edit({ scene });
  select(item);
  if (!keepTool) view.set({ tool: 'select' });
}

/** The door or window that a click here would make. */
export function openingNear(kind: 'door' | 'window', { point, reach, snapM }: Spot) {
  const face = faceNear(currentScene(), point, 3 * reach);
  return face && openingAt(kind, face, point, snapM);
}

/** Uses one of the tools that need a single click. */
export function place(tool: 'door' | 'window' | 'anchor' | 'tag', spot: Spot): void {
  if (tool === 'anchor' || tool === 'tag') {
    return add(withAntennaAt(currentScene(), tool, toGrid(spot.point, spot.snapM)));
  }
  const opening = openingNear(tool, spot);
  if (opening) add(withNamed(currentScene(), tool, opening));
  else notify(`A ${tool} goes in a wall. Click on one.`);
}

/** Uses one of the tools that need two points. The wall tool stays in hand, since walls come in runs. */
export function drawAcross(tool: DrawingTool, span: Segment): void {
  const object = shapeAcross(tool, span, levels());
  if (object) add(withNamed(currentScene(), tool, object), tool === 'wall');
}
