import type { SceneFile } from '../../scene/schema.ts';
import { engine } from '../engine/client.ts';
import { currentScene, edit, selectedItems } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { selectMany, takeTool, view } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { cornersAround, middleOf, minus } from './geometry.ts';
import { allItems, clipping, pasted, pointsOf } from './groups.ts';
import { toGrid } from './snap.ts';

/** The browser's own store carries a copy to another tab, and needs no permission. */
const KEY = 'bridgewave.clipboard.1';
/** Wider than a gap between walls that would count as a slip of the hand. */
const COPY_OFFSET: Point = [0.5, 0.5];

let held: string | undefined;
let pastes = 0;

function heldText(): string | undefined {
  try {
    return localStorage.getItem(KEY) ?? held;
  } catch {
    return held;
  }
}

export const canPaste = (): boolean => heldText() !== undefined;

export function copySelected(): void {
  if (selectedItems().length === 0) return;
  [held, pastes] = [JSON.stringify(clipping(currentScene(), selectedItems())), 0];
  try {
    localStorage.removeItem(KEY);
    localStorage.setItem(KEY, held);
  } catch {
    // The copy then stays within this page.
  }
  notify('Copied. Paste it here, or in another scene.');
}

function add(clip: SceneFile, by: Point): void {
  const [scene, items] = pasted(currentScene(), clip, by);
  if (items.length === 0) return;
  edit({ scene });
  takeTool('select');
  selectMany(items);
}

export const duplicateSelected = (): void => add(clipping(currentScene(), selectedItems()), COPY_OFFSET);

/** Pastes about a point, or else a little further from the original each time. */
export async function paste(at?: Point): Promise<void> {
  const text = heldText();
  if (!text) return;
  const clip = JSON.parse(text) as SceneFile;
  await engine.checkFields({ scene: clip, name: 'What was copied' });
  const points = allItems(clip).flatMap((item) => pointsOf(clip, item));
  if (points.length === 0) return;
  pastes++;
  const centre = middleOf(cornersAround(points));
  add(
    clip,
    at ? toGrid(minus(at, centre), view.state.snapM) : [pastes * COPY_OFFSET[0], pastes * COPY_OFFSET[1]],
  );
}
