import { loadScene } from '../../src/load/scene.ts';
import { distance, type Vec3 } from '../../src/math/vector.ts';
import { Predictor } from '../../src/measure/calibration/predictor.ts';
import type { Observation } from '../../src/measure/calibration/types.ts';
import { mean } from '../../src/measure/numeric.ts';
import type { SceneFile } from '../../src/scene/schema.ts';
import type { Clutter } from '../../src/scene/types.ts';
import { heldOut, logisticClassifier } from '../measured/regression.ts';
import { minus, randomOf } from '../tracer/algebra.ts';
import { spanIn } from '../tracer/room.ts';
import type { HallLink } from './scene.ts';

const TAG_POSITIONS = 30;
const TAG_HEIGHT_M = 1.5;
const WALL_CLEARANCE_M = 0.5;
/** A measured link is one realization of its clutter, so a simulated one is too. */
const EFFORT = { backend: 'cpu', samples: 8000, realizations: 1 } as const;

const featuresOf = (distanceM: number, { totalDbm, firstPathDbm }: Observation) => [
  Math.log10(distanceM),
  totalDbm!,
  firstPathDbm!,
];

const isClear = (clutter: Clutter[], from: Vec3, to: Vec3) =>
  clutter.every((rack) => spanIn(rack, from, minus(to, from), 1)[1] === 0);

/** Links from every anchor to random places in the aisles, each labelled by whether a rack stands in its way. */
async function simulatedLinks(file: SceneFile) {
  const scene = await loadScene(file);
  const { clutter = [], surfaces, transmitters } = scene;
  const random = randomOf(1);
  const tags: Vec3[] = [];
  while (tags.length < TAG_POSITIONS) {
    const [x, y] = [0, 1].map(
      (axis) => WALL_CLEARANCE_M + random() * (surfaces.max[axis] - 2 * WALL_CLEARANCE_M),
    );
    if (isClear(clutter, [x, y, 0], [x, y, TAG_HEIGHT_M])) tags.push([x, y, TAG_HEIGHT_M]);
  }
  const links = tags.flatMap((tx) => transmitters.map(({ name, position }) => ({ name, tx, rx: position })));
  const predicted = await new Predictor(scene, links).predict(file, EFFORT);
  return links.flatMap(({ tx, rx }, i) =>
    predicted[i].rangeM === undefined
      ? []
      : [{ features: featuresOf(distance(tx, rx), predicted[i]), label: Number(isClear(clutter, tx, rx)) }],
  );
}

/** The shares of the measured links that are classed rightly: after simulated training, measured training, and none. */
export async function classifierScores(
  file: SceneFile,
  links: HallLink[],
  distancesM: number[],
  foldOf: number[],
) {
  const features = links.map((link, i) => featuresOf(distancesM[i], link));
  const labels = links.map(({ lineOfSight }) => Number(lineOfSight));
  const shareRight = (guesses: number[]) => mean(guesses.map((guess, i) => Number(guess === labels[i])))!;
  const training = await simulatedLinks(file);
  const classify = logisticClassifier(
    training.map((link) => link.features),
    training.map(({ label }) => label),
  );
  return {
    trainingLinks: training.length,
    simulated: shareRight(features.map(classify)),
    measured: shareRight(heldOut(logisticClassifier, features, labels, foldOf)),
    alwaysBlocked: shareRight(labels.map(() => 0)),
  };
}
