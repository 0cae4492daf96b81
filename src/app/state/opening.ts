import { editor, openWork } from './editor.ts';
import { notices, notify } from './notices.ts';
import { showView, view } from './view.ts';
import type { Work } from './work.ts';

/** Goes to a view that shows the scene. */
export function leaveSideViews(): void {
  if (view.state.view === 'method' || view.state.view === 'compare') showView('channel');
}

/** Opens another scene, and says where the one in hand has gone. */
export function replaceWork(work: Work): void {
  // What was said of the last scene would pass for news of this one.
  notices.set({ list: notices.state.list.filter(({ action }) => action) });
  if (!editor.present.example) notify('Your last scene is kept under Open.');
  openWork(work);
  leaveSideViews();
}
