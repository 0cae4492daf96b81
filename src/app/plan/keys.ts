import { currentScene, edit, editor, selectedItems } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { select, takeTool, view, type Item, type Tool } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { plus, type Segment } from './geometry.ts';
import { drawAcross, place } from './gestures.ts';
import { movedTogether, without } from './groups.ts';
import { toGrid } from './snap.ts';
import { isClickTool } from './tools.ts';

export const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const FINE_STEP_M = 0.01;
const USUAL_SIZES: Partial<Record<Tool, Point>> = {
  room: [6, 4],
  wall: [3, 0],
  furniture: [1.6, 0.8],
  clutter: [3, 2],
  track: [3, 0],
};

/** Moves items one step of the grid, or ten with Shift. The answer is whether the key was an arrow. */
export function nudge(items: Item[], { key, shiftKey }: KeyboardEvent): boolean {
  const arrow = ARROWS[key];
  const step = (view.state.snapM || FINE_STEP_M) * (shiftKey ? 10 : 1);
  if (arrow) edit({ scene: movedTogether(currentScene(), items, [arrow[0] * step, arrow[1] * step]) });
  return Boolean(arrow);
}

export function removeSelected(): void {
  const [items, before] = [selectedItems(), currentScene()];
  if (items.length === 0) return;
  const scene = without(before, items);
  if (items.every(({ list }) => scene[list].length === before[list].length))
    return notify('A scene needs at least one anchor and one tag.');
  select(undefined);
  edit({ scene });
}

/** Where a tool draws without a pointer: about `centre` in a usual size, to be typed into shape. */
export function usualSpan(tool: Tool, centre: Point): Segment | undefined {
  const size = USUAL_SIZES[tool];
  const corner = size && toGrid(plus(centre, [-size[0] / 2, -size[1] / 2]), view.state.snapM);
  return corner && [corner, toGrid(plus(corner, size), 0)];
}

/** Enter finishes what the pointer has begun. Only a tool that the pointer has not used draws at `centre`. */
export function enter(centre: Point, usedByPointer: boolean): void {
  const { tool, corner, snapM } = view.state;
  const span = usualSpan(tool, centre);
  if (corner) view.set({ corner: undefined });
  else if (usedByPointer) takeTool('select');
  else if (span) drawAcross(tool, span);
  else if (isClickTool(tool)) place(tool, { point: centre, reach: Infinity, snapM });
}

/** Backs out one step: of what is half done, then of the tool, then of the selection. */
export function escape(): void {
  if (editor.dragging) editor.cancelDrag();
  else if (view.state.corner || view.state.measured) view.set({ corner: undefined, measured: undefined });
  else if (view.state.tool !== 'select') takeTool('select');
  else select(undefined);
}
