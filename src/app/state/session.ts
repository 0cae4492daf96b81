import { messageOf } from '../../core/errors.ts';
import { EXAMPLES } from '../../scene/examples.ts';
import { engine } from '../engine/client.ts';
import { saveScene } from '../files/save.ts';
import { download } from '../files/transfer.ts';
import { editor, openWork } from './editor.ts';
import { notify } from './notices.ts';
import { allSaved, saveEveryChange, saving } from './saving.ts';
import { fromFragment, isShareFragment } from './share.ts';
import { lastStored, listWorks, readWork, UnreadableWork, type Stored } from './storage.ts';
import { view } from './view.ts';
import { exampleWork, workOf, workTitle, type Work } from './work.ts';

/** Names the work to open next time: the tab's own if it has one, else the browser's latest. */
const LAST_KEY = 'bridgewave.last';
const EXAMPLE_PREFIX = 'example:';

/** What `workNamed` finds a work by. */
export const keyOf = ({ id, example }: Work): string =>
  example && !lastStored(id) ? EXAMPLE_PREFIX + example : id;

function remember(): void {
  const work = editor.present;
  if (!work.example && !lastStored(work.id)) return;
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(LAST_KEY, keyOf(work));
  } catch {
    // The work itself is stored apart from this, and is listed under Open.
  }
}

/** An example, or the newest version of one of the user's scenes. If it cannot be read, it says why. */
export async function workNamed(key: string): Promise<Work | undefined> {
  if (key.startsWith(EXAMPLE_PREFIX)) {
    const example = key.slice(EXAMPLE_PREFIX.length);
    return Object.hasOwn(EXAMPLES, example) ? exampleWork(example) : undefined;
  }
  await allSaved();
  try {
    return saving.state.unsaved.get(key) ?? (await readWork(key));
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

export async function reopen(key: string): Promise<void> {
  const work = key === keyOf(editor.present) ? undefined : await workNamed(key);
  if (work) openWork(work);
}

/** The user's scenes: first those that the store has refused, which last as long as the page. */
export async function ownWorks(): Promise<Stored[]> {
  await allSaved();
  const { unsaved } = saving.state;
  const stored = await listWorks().catch(() => []);
  return [
    ...[...unsaved.values()].map((work) => ({ id: work.id, title: workTitle(work), savedAt: 0 })),
    ...stored.filter(({ id }) => !unsaved.has(id)),
  ];
}

function lastKey(): string | null {
  try {
    return sessionStorage.getItem(LAST_KEY) ?? localStorage.getItem(LAST_KEY);
  } catch {
    // Storage is turned off. The first save says so.
    return null;
  }
}

async function openSharedLink(): Promise<void> {
  const fragment = location.hash;
  if (!isShareFragment(fragment)) return;
  // From here on the scene is stored like any other, and a reload must not go back to the link's version.
  history.replaceState(null, '', location.pathname + location.search);
  try {
    const { scene, files, link, ...extras } = await fromFragment(fragment);
    await engine.checkFields({ scene, name: 'The link is damaged at' });
    const hadWork = !editor.present.example;
    openWork({ ...workOf(scene, files), ...extras, mark: { name: scene.name, text: 'shared' } }, link);
    view.set({ view: 'channel' });
    if (hadWork) notify('Opened the shared scene. Your own is kept under Open.');
  } catch (error) {
    notify(`${messageOf(error)} Your scene is unchanged.`, 'error');
  }
}

function reportFailures(): void {
  let reported = false;
  saving.subscribe(() => {
    const { failure } = saving.state;
    if (failure && !reported) {
      const full = failure instanceof Error && failure.name === 'QuotaExceededError';
      const cause = full ? "This browser's store is full" : "This browser's store cannot be written";
      const action = { label: 'Save to a file', run: saveScene };
      notify(`${cause}, so your changes will not survive a reload. They are still here.`, 'error', action);
    }
    reported = Boolean(failure);
  });
  addEventListener('beforeunload', (event) => {
    if (saving.state.unsaved.size > 0) event.preventDefault();
  });
}

/** Opens the last work and then any shared link, and keeps every change from then on. */
export async function startSession(): Promise<void> {
  const key = lastKey();
  const last = key && (await workNamed(key));
  if (last) editor.set({ present: last });
  saveEveryChange();
  reportFailures();
  let remembered = keyOf(editor.present);
  for (const store of [editor, saving]) {
    store.subscribe(() => {
      const waits = saving.state.unsaved.has(editor.present.id);
      if (editor.dragging || (remembered === keyOf(editor.present) && !waits)) return;
      remember();
      remembered = waits ? '' : keyOf(editor.present);
    });
  }
  await openSharedLink();
  addEventListener('hashchange', openSharedLink);
}
