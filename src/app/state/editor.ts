import type { SceneFile } from '../../scene/schema.ts';
import type { Model, Settings } from '../../settings/index.ts';
import { History, rewritten, type Timeline } from './history.ts';
import { NOTHING_IN_HAND, view, type Item } from './view.ts';
import { exampleWork, type Work } from './work.ts';

/** The work in hand, with its undo and redo. */
export const editor = new History<Work>(exampleWork('corridor'));

export const currentScene = (): SceneFile => editor.present.scene;

export const modelOf = (scene: SceneFile): Model => scene.settings?.model ?? 'bbbm';

const changed = (change: Partial<Work>): Work => ({ ...editor.present, ...change, example: undefined });

export const edit = (change: Partial<Work>): void => editor.commit(changed(change));

/** A step of a drag. */
export const preview = (change: Partial<Work>): void => editor.drag(changed(change));

/** A copy without the fields that are undefined, as a file would have it. */
export const defined = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;

export function editSettings(change: Partial<Settings>): void {
  const scene = currentScene();
  // A number of rays turns the accuracy off, so asking for an accuracy has to take it away.
  const replaced = change.accuracyDb === undefined ? {} : { samples: undefined };
  edit({ scene: { ...scene, settings: defined({ ...scene.settings, ...replaced, ...change }) } });
}

const MOST_SHELVED = 12;
/** The steps of the scenes that were in hand earlier. */
const shelved = new Map<string, Timeline<Work>>();

/** Changes what belongs to a work and not to a step of it, such as its key in the store. Gives the changed work. */
export function amend(change: Partial<Work>, work = editor.present): Work {
  const apply = (each: Work): Work => ({ ...each, ...change, example: undefined });
  if (work.id === editor.present.id) {
    editor.set(rewritten(editor.state, apply));
    return editor.state.beforeDrag ?? editor.present;
  }
  const earlier = shelved.get(work.id);
  if (earlier?.present !== work) return apply(work);
  const timeline = rewritten(earlier, apply);
  shelved.delete(work.id);
  shelved.set(timeline.present.id, timeline);
  return timeline.present;
}

/** Puts another scene in hand. Each has its own undo, which never leads into another. */
export function openWork(work: Work, link: [number, number] = [0, 0]): void {
  editor.endDrag();
  shelved.delete(editor.present.id);
  shelved.set(editor.present.id, editor.state);
  const earlier = shelved.get(work.id);
  if (shelved.size > MOST_SHELVED) shelved.delete([...shelved.keys()][0]);
  view.set({ ...NOTHING_IN_HAND, link, probe: undefined, tool: 'select' });
  editor.set(earlier?.present === work ? earlier : { past: [], present: work, future: [] });
}

/** Undoes or redoes a step. What was half drawn goes, and so does a selection whose indices no longer hold. */
export function step(direction: 'undo' | 'redo'): void {
  const before = currentScene();
  editor[direction]();
  const lists = ['objects', 'transmitters', 'receivers'] as const;
  const sameItems = lists.every((list) => before[list].length === currentScene()[list].length);
  view.set(sameItems ? { corner: undefined, measured: undefined } : NOTHING_IN_HAND);
}

/** Everything that is selected and still there, with the latest last. */
export function selectedItems(): Item[] {
  const { selection, alsoSelected } = view.state;
  return selection
    ? [...alsoSelected, selection].filter(({ list, index }) => currentScene()[list][index])
    : [];
}

/** The selection, if it is of one thing. */
export function selectedItem(): Item | undefined {
  const items = selectedItems();
  return items.length === 1 ? items[0] : undefined;
}

/** The indices of the link on show. */
export function currentLink(): [number, number] {
  const { transmitters, receivers } = currentScene();
  const [tx, rx] = view.state.link;
  return [Math.min(tx, transmitters.length - 1), Math.min(rx, receivers.length - 1)];
}
