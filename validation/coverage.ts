// Whether links' error bars hold with few rays, and whether the default settings converge.
import { sceneNamed } from '../bench/scenes.ts';
import { loadScene } from '../src/load/scene.ts';
import type { Vec3 } from '../src/math/vector.ts';
import { simulateLoaded } from '../src/run/simulate.ts';
import type { SceneFile } from '../src/scene/schema.ts';
import type { Settings } from '../src/settings/index.ts';
import type { Validation } from './context.ts';
import { CORRIDOR } from './corridor-scene.ts';

const SEEDS = 100;
const FEW_RAYS = 4096;
const LONG_RAYS = 400_000;
/** From 8 to 29 m from the floor's transmitter, each through several walls. */
const PLACES: Vec3[] = [
  [38.6, 10.3, 1.2],
  [30, 17, 1.2],
  [3, 2, 1.2],
  [44, 21, 1],
  [22, 3, 1.5],
];

const floor = sceneNamed('floor');
const CASES: [string, SceneFile][] = [
  ['round the corridor', CORRIDOR],
  ...PLACES.map((position): [string, SceneFile] => [
    `the floor at ${position.join(', ')}`,
    { ...floor, receivers: [{ ...floor.receivers[0], position }] },
  ]),
];

const validate: Validation = async ({ check }) => {
  for (const [name, file] of CASES) {
    const scene = await loadScene(file);
    const run = async (settings: Partial<Settings>) =>
      (await simulateLoaded(scene, { model: 'physical', backend: 'cpu', diffraction: 'off', ...settings }))
        .links[0];
    const truth = (await run({ samples: LONG_RAYS, seed: 0 })).pathGainDb ?? NaN;
    const quick = [];
    for (let seed = 1; seed <= SEEDS; seed += 2)
      quick.push(
        ...(await Promise.all([seed, seed + 1].map((own) => run({ samples: FEW_RAYS, seed: own })))),
      );
    const unsure = quick.filter(({ converged }) => !converged).length;
    const covered = quick.filter(
      ({ converged, pathGainDb, pathGainErrorDb }) =>
        converged && Math.abs((pathGainDb ?? NaN) - truth) <= 2 * (pathGainErrorDb ?? 0),
    ).length;
    check(
      `${name}, ${FEW_RAYS} rays`,
      covered + unsure >= 0.9 * SEEDS,
      `of ${SEEDS} runs, ${covered} cover ${truth.toFixed(2)} dB and ${unsure} have not converged`,
    );
    const { converged, pathGainDb, pathGainErrorDb, samples } = await run({});
    check(
      `${name}, by default`,
      converged === true,
      `${pathGainDb?.toFixed(2)} ± ${pathGainErrorDb?.toFixed(2)} dB with ${samples} rays`,
    );
  }
};

export default validate;
