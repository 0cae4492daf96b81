import { editor } from './editor.ts';
import { attempt } from './notices.ts';
import { saving } from './saving.ts';
import { keyOf, reopen } from './session.ts';
import { isShareFragment } from './share.ts';
import { showView, view, VIEW_NAMES } from './view.ts';

const viewInAddress = () => VIEW_NAMES.find((name) => location.hash === `#${name}`) ?? 'channel';

/** Gives each view and each scene an entry in the browser's history, so that Back and a reload lead to them. */
export function followHistory(): void {
  showView(viewInAddress());
  let last: { view: string; id: string; key: string } | undefined;
  let travelling = false;
  const note = (replace = false) => {
    const now = { view: view.state.view, id: editor.present.id, key: keyOf(editor.present) };
    if (travelling || editor.dragging || (!replace && JSON.stringify(now) === JSON.stringify(last))) return;
    const address = location.pathname + location.search + (now.view === 'channel' ? '' : `#${now.view}`);
    const moved = !replace && (now.view !== last?.view || now.id !== last.id);
    history[moved ? 'pushState' : 'replaceState']({ work: now.key }, '', address);
    last = now;
  };
  note(true);
  // One action may change both the scene and the view, and is still one step.
  for (const store of [view, editor, saving]) store.subscribe(() => queueMicrotask(note));
  addEventListener('popstate', async ({ state }) => {
    if (isShareFragment(location.hash)) return;
    travelling = true;
    showView(viewInAddress());
    if (typeof state?.work === 'string') await attempt(() => reopen(state.work));
    travelling = false;
    note(true);
  });
}
