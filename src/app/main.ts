import { loadTheRest } from './lazy.ts';
import './shell/app.ts';
import { followScene } from './state/channel.ts';
import { followGeometry } from './state/outline.ts';
import { startSession } from './state/session.ts';
import './styles/index.css';

void startSession().then(() => {
  document.body.replaceChildren(document.createElement('bw-app'));
  followScene();
  followGeometry();
  return loadTheRest();
});
