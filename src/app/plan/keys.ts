import { currentScene, edit, selectedItem } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { select, view, type DrawingTool, type Item } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { withNamed } from './create.ts';
import { canRemove, moved, translated, withNewAntenna, without } from './edits.ts';
import { plus } from './geometry.ts';
import { drawAcross, place } from './gestures.ts';
import { kindsOf } from './shapes.ts';
import { toGrid } from './snap.ts';

export const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const FINE_STEP_M = 0.01;
const COPY_OFFSET: Point = [0.5, 0.5];
const USUAL_SIZES: Record<string, Point> = { room: [6, 4], wall: [3, 0], furniture: [1.6, 0.8] };

/** Moves an item one step of the grid, or ten with Shift. The answer is whether the key was an arrow. */
export function nudge(item: Item, { key, shiftKey }: KeyboardEvent): boolean {
  const arrow = ARROWS[key];
  const step = (view.state.snapM || FINE_STEP_M) * (shiftKey ? 10 : 1);
  if (arrow) edit({ scene: moved(currentScene(), item, [arrow[0] * step, arrow[1] * step]) });
  return Boolean(arrow);
}

export function removeSelected(): void {
  const item = selectedItem();
  if (!item) return;
  if (!canRemove(currentScene(), item)) return notify('A scene needs at least one anchor and one tag.');
  select(undefined);
  edit({ scene: without(currentScene(), item) });
}

export function duplicateSelected(): void {
  const [item, scene] = [selectedItem(), currentScene()];
  if (!item) return;
  const { list, index } = item;
  const [added, copy] =
    list === 'objects'
      ? withNamed(scene, kindsOf(scene.objects)[index], translated(scene.objects[index], COPY_OFFSET))
      : withNewAntenna(scene, list, scene[list][index]);
  edit({ scene: list === 'objects' ? added : moved(added, copy, COPY_OFFSET) });
  select(copy);
}

/** Uses a tool without a pointer: the thing appears at `centre` in a usual size, to be typed into shape. */
export function placeByKey(tool: DrawingTool, centre: Point): void {
  const { snapM } = view.state;
  if (tool !== 'room' && tool !== 'wall' && tool !== 'furniture') {
    return place(tool, { point: centre, reach: Infinity, snapM });
  }
  const size = USUAL_SIZES[tool];
  const corner = toGrid(plus(centre, [-size[0] / 2, -size[1] / 2]), snapM);
  drawAcross(tool, [corner, toGrid(plus(corner, size), 0)]);
}
