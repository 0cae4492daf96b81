import { messageOf } from '../../core/errors.ts';
import { EXAMPLES } from '../../scene/examples.ts';
import { engine } from '../engine/client.ts';
import { saveScene } from '../files/save.ts';
import { download } from '../files/transfer.ts';
import { editor, openWork } from './editor.ts';
import { notify } from './notices.ts';
import { fromFragment, isShareFragment } from './share.ts';
import { readWork, UnreadableWork, writeWork } from './storage.ts';
import { Store } from './store.ts';
import { view } from './view.ts';
import { exampleWork, newId, workOf, type Work } from './work.ts';

/** Names the work to open next time: the tab's own if it has one, else the browser's latest. */
const LAST_KEY = 'bridgewave.last';
const EXAMPLE_PREFIX = 'example:';

export const saving = new Store<{ status: 'saved' | 'saving' | 'failed' }>({ status: 'saved' });

function remember({ id, example }: Work): void {
  try {
    for (const storage of [sessionStorage, localStorage]) {
      storage.setItem(LAST_KEY, example ? EXAMPLE_PREFIX + example : id);
    }
  } catch {
    // The work itself is stored apart from this, and is listed under Open.
  }
}

/** Reads a stored scene. If it cannot, it says why. */
export async function storedWork(id: string): Promise<Work | undefined> {
  try {
    return await readWork(id);
  } catch (error) {
    if (error instanceof UnreadableWork) {
      notify(error.message, 'error', {
        label: 'Download it',
        run: () => download('rescued.json', error.text),
      });
    } else notify(`This browser's store cannot be read: ${messageOf(error)}`, 'error');
    return undefined;
  }
}

async function lastWork(): Promise<Work | undefined> {
  let last: string | null = null;
  try {
    last = sessionStorage.getItem(LAST_KEY) ?? localStorage.getItem(LAST_KEY);
  } catch {
    // Storage is turned off. The first save says so.
  }
  if (!last?.startsWith(EXAMPLE_PREFIX)) return last ? storedWork(last) : undefined;
  const example = last.slice(EXAMPLE_PREFIX.length);
  return Object.hasOwn(EXAMPLES, example) ? exampleWork(example) : undefined;
}

async function openSharedLink(): Promise<void> {
  const fragment = location.hash;
  if (!isShareFragment(fragment)) return;
  // From here on the scene is stored like any other, and a reload must not go back to the link's version.
  history.replaceState(null, '', location.pathname + location.search);
  try {
    const { scene, files, link } = await fromFragment(fragment);
    await engine.checkFields({ scene, name: 'The link is damaged at' });
    const hadWork = !editor.present.example;
    openWork(workOf(scene, files), link);
    view.set({ view: 'channel' });
    if (hadWork) notify('Opened the shared scene. Your own is kept under Open.');
  } catch (error) {
    notify(`${messageOf(error)} Your scene is unchanged.`, 'error');
  }
}

/** The ids under which this page stores work that another tab changed first. */
const copies = new Map<string, string>();

async function save(work: Work): Promise<void> {
  const stored = { ...work, id: copies.get(work.id) ?? work.id };
  if (work.example || (await writeWork(stored))) return remember(stored);
  copies.set(work.id, newId());
  notify('Another tab has changed this scene, so your changes here are kept as a copy.');
  return save(work);
}

function reportUnsaved(error: unknown): void {
  const full = error instanceof Error && error.name === 'QuotaExceededError';
  const cause = full ? "This browser's store is full" : "This browser's store cannot be written";
  const action = { label: 'Save to a file', run: saveScene };
  notify(`${cause}, so your changes will not survive a reload. They are still here.`, 'error', action);
}

function saveEveryChange(saved: Work): void {
  let queue = Promise.resolve();
  let warned = false;
  editor.subscribe(() => {
    if (editor.dragging || editor.present === saved) return;
    const work = (saved = editor.present);
    saving.set({ status: 'saving' });
    queue = queue.then(async () => {
      if (work !== saved && work.id === saved.id) return;
      try {
        await save(work);
        warned = false;
        if (work === saved) saving.set({ status: 'saved' });
      } catch (error) {
        if (!warned) reportUnsaved(error);
        warned = true;
        saving.set({ status: 'failed' });
      }
    });
  });
  addEventListener('beforeunload', (event) => {
    if (saving.state.status !== 'saved') event.preventDefault();
  });
}

/** Opens the last work and then any shared link, and keeps every change from then on. */
export async function startSession(): Promise<void> {
  const last = await lastWork();
  if (last) editor.set({ present: last });
  saveEveryChange(editor.present);
  await openSharedLink();
  addEventListener('hashchange', openSharedLink);
}
