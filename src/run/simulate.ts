import { platform } from '#platform';
import { InputError } from '../core/errors.ts';
import { bridgeModel } from '../models/bridge/index.ts';
import { physicalModel } from '../models/physical/index.ts';
import { statisticalModel } from '../models/statistical/index.ts';
import type { LinkResult, Result } from '../result/link.ts';
import { linkOf, RunState, settingsFor, type RunOptions } from './state.ts';
import { NO_SURFACES } from '../scene/empty.ts';
import { loadScene } from '../load/scene.ts';
import type { SceneFile } from '../scene/schema.ts';
import type { Antenna, LoadedScene } from '../scene/types.ts';
import { familyOf, type Settings } from '../settings/index.ts';
import { alongTrack, arrayWarnings, withMotion } from './track.ts';

const MODELS = { bridge: bridgeModel, physical: physicalModel, statistical: statisticalModel };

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
  const model = MODELS[family];
  const walked = scene && track ? alongTrack(scene, settings, track) : scene;
  const run = await RunState.start(model, walked ?? NO_SCENE, settings, signal);
  for (const message of arrayWarnings(run.scene, settings)) run.warn(message);
  const { transmitters, receivers } = run.scene;
  const count = transmitters.length * receivers.length;
  const links: LinkResult[] = [];
  for (const tx of transmitters) {
    for (const rx of receivers) {
      const link = links.length;
      const report = (fraction: number, preview?: () => LinkResult) =>
        onProgress?.({ fraction: (link + fraction) / count, link, links: count, preview });
      const still = await run.withFallback(() =>
        model.simulateLink(run, linkOf(tx, rx, settings.seed), report),
      );
      const result = withMotion(still, tx, rx, settings);
      links.push(result);
      report(1, () => result);
    }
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
