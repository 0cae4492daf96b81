import type { SceneFile } from '../../scene/schema.ts';
import type { Model, Settings } from '../../settings/index.ts';
import { History } from './history.ts';
import { view, type Item } from './view.ts';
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

/** Puts another scene in hand. Undo leads back to the last one. */
export function openWork(work: Work, link: [number, number] = [0, 0]): void {
  view.set({ link, selection: undefined, probe: undefined, measured: undefined, tool: 'select' });
  editor.commit(work);
}

/** The selection, unless an undo has taken it away. */
export function selectedItem(): Item | undefined {
  const { selection } = view.state;
  return selection && currentScene()[selection.list][selection.index] ? selection : undefined;
}

/** The indices of the link on show. */
export function currentLink(): [number, number] {
  const { transmitters, receivers } = currentScene();
  const [tx, rx] = view.state.link;
  return [Math.min(tx, transmitters.length - 1), Math.min(rx, receivers.length - 1)];
}
