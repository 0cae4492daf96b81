import { editor, openWork } from './editor.ts';
import { notify } from './notices.ts';
import { showView, view } from './view.ts';
import type { Work } from './work.ts';

/** Goes to a view that shows the scene. */
export function leaveSideViews(): void {
  if (view.state.view === 'method' || view.state.view === 'compare') showView('channel');
}

/** Opens another scene, and says where the one in hand has gone. */
export function replaceWork(work: Work): void {
  if (!editor.present.example) notify('Your last scene is kept under Open.');
  openWork(work);
  leaveSideViews();
}
