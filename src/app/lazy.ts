import { engine } from './engine/client.ts';
import { chooseFiles } from './files/transfer.ts';
import { channel } from './state/channel.ts';
import { notify } from './state/notices.ts';

const reportMissing = () =>
  notify('Part of the app did not load. Check the connection, and reload the page.', 'error');

export const loadViews = () => import('./views/index.ts').catch(reportMissing);

export const openFiles = async (files: File[]): Promise<void> => (await loadViews())?.openFiles(files);

export const askForFiles = async (): Promise<void> => openFiles(await chooseFiles('', true));

/** Resolves once the first run has shown something, or has failed to. */
function firstOutcome(): Promise<void> {
  return new Promise((resolve) => {
    const check = () => {
      if (!channel.state.shown && channel.state.status === 'running') return;
      stop();
      resolve();
    };
    const stop = channel.subscribe(check);
    check();
  });
}

/**
 * After the first plot, loads all the rest of the code, in the page and in the worker. Imported modules stay
 * in memory, so from then on the usual work needs no network, whatever the server says about caching.
 */
export async function loadTheRest(): Promise<void> {
  await firstOutcome();
  // A plot is drawn in the frame after its own, once it knows its size. A hidden tab has no frames.
  for (let frame = 0; frame < 3 && !document.hidden; frame++) await new Promise(requestAnimationFrame);
  await Promise.all([import('./scene3d/scene-view.ts').catch(reportMissing), loadViews()]);
  await engine.preload(undefined).catch(reportMissing);
  document.documentElement.dataset.loaded = 'all';
}
