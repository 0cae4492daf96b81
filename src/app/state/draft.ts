import { messageOf, type InputError } from '../../core/errors.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { sceneText } from '../files/scene-text.ts';
import { amend, currentScene, edit, editor } from './editor.ts';
import { Store } from './store.ts';

export interface Problem {
  message: string;
  line?: number;
  column?: number;
}

/** What came of the last text that was read: the scene that it gave, or its fault. */
export const reading = new Store<{ text?: string; scene?: SceneFile; problem?: Problem }>({});

function problemOf(error: unknown): Problem {
  const place = /^scene:(\d+):(\d+) ?(.*)/.exec((error as Partial<InputError>).place ?? '');
  if (!place) return { message: messageOf(error) };
  const [, line, column, path] = place;
  const message = `Line ${line}${path ? `, ${path}` : ''}: ${(error as InputError).reason}`;
  return { message, line: Number(line), column: Number(column) };
}

/** The draft if there is one; else the scene, laid out as the user typed it if they did. */
export function shownText(): string {
  const { draft, scene } = editor.present;
  return draft?.text ?? (reading.state.scene === scene ? reading.state.text! : sceneText(scene));
}

/** Whether the scene has been changed in some other way since the draft was begun. */
export function isOvertaken(): boolean {
  const { draft, scene } = editor.present;
  return draft !== undefined && draft.base !== sceneText(scene);
}

export const typeDraft = (text: string): void =>
  void amend({ draft: { text, base: editor.present.draft?.base ?? sceneText(currentScene()) } });

export const discardDraft = (): void => void amend({ draft: undefined });

/** Reads the draft, and makes it the scene if it is sound. It replaces later changes only if it is told to. */
export async function applyDraft(overLaterChanges = false): Promise<void> {
  const { draft } = editor.present;
  if (!draft) return;
  const { text } = draft;
  const outcome = await engine
    .readScene({ ...sourceOf(editor.present), content: text, name: 'scene' })
    .then((scene) => ({ scene, problem: undefined }))
    .catch((error) => ({ scene: undefined, problem: problemOf(error) }));
  if (editor.present.draft !== draft) return;
  reading.set({ text, ...outcome });
  if (!outcome.scene || (isOvertaken() && !overLaterChanges)) return;
  edit({ scene: outcome.scene });
  discardDraft();
}
