import { loadTheRest } from './lazy.ts';
import './shell/app.ts';
import { followScene } from './state/channel.ts';
import { followHistory } from './state/navigation.ts';
import { followGeometry } from './state/outline.ts';
import { keepOverlays } from './state/overlay-storage.ts';
import { startSession } from './state/session.ts';
import { keepInTab } from './state/tab-memory.ts';
import { LASTING_CHOICES, view } from './state/view.ts';
import './styles/index.css';

keepInTab('view', view, LASTING_CHOICES);
void Promise.all([startSession(), keepOverlays().catch(() => undefined)]).then(() => {
  followHistory();
  document.body.replaceChildren(document.createElement('bw-app'));
  followScene();
  followGeometry();
  return loadTheRest();
});
