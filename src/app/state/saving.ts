import { amend, editor } from './editor.ts';
import { notify } from './notices.ts';
import { lastStored, listWorks, writeWork } from './storage.ts';
import { Store } from './store.ts';
import { newId, unusedMark, type Work } from './work.ts';

/** The newest version of each work that the store does not have yet, and why, if it has refused one. */
export const saving = new Store<{ unsaved: ReadonlyMap<string, Work>; failure?: unknown }>({
  unsaved: new Map(),
});

function setUnsaved(id: string, work: Work | undefined): void {
  const unsaved = new Map(saving.state.unsaved);
  if (work) unsaved.set(id, work);
  else unsaved.delete(id);
  saving.set({ unsaved });
}

/** Changes a work that waits to be stored, whether or not it is still in hand. */
function revise(id: string, change: Partial<Work>): void {
  const revised = amend(change, saving.state.unsaved.get(id));
  setUnsaved(revised.id, revised);
  if (revised.id !== id) setUnsaved(id, undefined);
}

const takenTitles = async () => (await listWorks()).map(({ title }) => title);

async function save(work: Work): Promise<void> {
  const { id } = work;
  if (!lastStored(id)) {
    const mark = unusedMark(work, await takenTitles());
    if (mark !== work.mark) return revise(id, { mark });
  }
  if (await writeWork(work)) {
    if (saving.state.unsaved.get(id) === work) setUnsaved(id, undefined);
    return;
  }
  revise(id, { id: newId(), mark: { name: work.scene.name, text: 'copy' } });
  notify('Another tab has changed this scene, so your changes here are kept as a copy.');
}

let queue = Promise.resolve();

/** Stores what waits. One work that does not fit must not hold up the others. */
async function flush(): Promise<void> {
  const refused = new Set<Work>();
  let failure: unknown;
  for (;;) {
    const work = [...saving.state.unsaved.values()].find((each) => !refused.has(each));
    if (!work) return saving.set({ failure });
    try {
      await save(work);
    } catch (error) {
      refused.add(work);
      failure = error;
    }
  }
}

/** Resolves once the store has taken, or refused, every change so far. */
export const allSaved = (): Promise<void> => (queue = queue.then(flush));

export function saveEveryChange(): void {
  let seen = editor.present;
  editor.subscribe(() => {
    const work = editor.present;
    if (editor.dragging || work === seen) return;
    seen = work;
    const asStored = lastStored(work.id) ? work === lastStored(work.id) : Boolean(work.example);
    if (asStored && !saving.state.unsaved.has(work.id)) return;
    setUnsaved(work.id, work);
    void allSaved();
  });
}
