import { platform } from '#platform';
import { InputError } from '../core/errors.ts';
import { bridgeModel } from '../models/bridge/index.ts';
import { statisticalModel } from '../models/statistical/index.ts';
import type { LinkResult, Result } from '../result/link.ts';
import { linkOf, RunState, settingsFor, type RunOptions } from './state.ts';
import { NO_SURFACES } from '../scene/empty.ts';
import { loadScene } from '../load/scene.ts';
import type { SceneFile } from '../scene/schema.ts';
import type { Antenna, LoadedScene } from '../scene/types.ts';
import { familyOf, type Settings } from '../settings/index.ts';
import { alongTrack, arrayWarnings, withMotion } from './track.ts';

/** The app's first plot does not wait for the physical model's code. */
const MODELS = {
  bridge: async () => bridgeModel,
  physical: async () => (await import('../models/physical/index.ts')).physicalModel,
  statistical: async () => statisticalModel,
};
const LINKS_ON_A_GPU = 8;

const placeless = (name: string): Antenna => ({
  name,
  key: name,
  position: [0, 0, 0],
  pattern: 'isotropic',
  polarization: 'V',
  orientationDeg: [0, 0, 0],
});

/** What a statistical model runs in when it is given no scene. Its antennas are no distance apart. */
const NO_SCENE: LoadedScene = {
  surfaces: NO_SURFACES,
  materials: [],
  transmitters: [placeless('tx')],
  receivers: [placeless('rx')],
  settings: {},
  warnings: [],
};

/** `simulate` for a scene that `loadScene` has read, which saves reading and packing it for every run. */
export async function simulateLoaded(
  scene: LoadedScene | null,
  given?: Partial<Settings>,
  { signal, onProgress, track }: RunOptions = {},
): Promise<Result> {
  const settings = settingsFor(scene, track ? { model: 'physical', ...given } : given);
  const family = familyOf(settings.model);
  if (!scene && family !== 'statistical') {
    throw new InputError(
      'scene',
      `the model ${settings.model} needs a scene. Only sv, 3a-* and 4a-* run without one.`,
    );
  }
  const model = await MODELS[family]();
  const walked = scene && track ? alongTrack(scene, settings, track) : scene;
  const run = await RunState.start(model, walked ?? NO_SCENE, settings, signal);
  for (const message of arrayWarnings(run.scene, settings)) run.warn(message);
  const { transmitters, receivers } = run.scene;
  const count = transmitters.length * receivers.length;
  const links: LinkResult[] = [];
  const start = async (link: number) => {
    const [tx, rx] = [transmitters[Math.floor(link / receivers.length)], receivers[link % receivers.length]];
    // Only the first link that is under way tells of its progress.
    const report = (fraction: number, preview?: () => LinkResult) =>
      link === links.length &&
      onProgress?.({ fraction: (link + fraction) / count, link, links: count, preview });
    const still = await run.withFallback(() =>
      model.simulateLink(run, linkOf(tx, rx, settings.seed), report),
    );
    return withMotion(still, tx, rx, settings);
  };
  const running: Promise<LinkResult>[] = [];
  while (links.length < count) {
    // One link of the physical model fills neither the workers nor a device, and waits between its stages.
    const atOnce = family !== 'physical' ? 1 : run.backend.gpu ? LINKS_ON_A_GPU : run.backend.pool.threads;
    while (running.length < Math.min(atOnce, count - links.length)) {
      running.push(start(links.length + running.length));
      running[running.length - 1].catch(() => {}); // Its failure is thrown when its turn comes.
    }
    const result = await (running.shift() as Promise<LinkResult>);
    onProgress?.({
      fraction: (links.length + 1) / count,
      link: links.length,
      links: count,
      preview: () => result,
    });
    links.push(result);
  }
  return { ...run.finish(), links };
}

/**
 * Simulates every link of a scene, given as the scene file's object. `settings` win over the scene's own. The
 * statistical models take `null` for a scene. Bad input rejects with an `InputError`.
 */
export async function simulate(
  scene?: SceneFile | null,
  settings?: Partial<Settings>,
  options: RunOptions = {},
): Promise<Result> {
  const readFile = options.readFile ?? platform.readFile;
  const loaded = scene === null || scene === undefined ? null : await loadScene(scene, { readFile });
  return simulateLoaded(loaded, settings, options);
}
