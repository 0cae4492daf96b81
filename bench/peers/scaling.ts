import { EXAMPLES } from '../../src/scene/examples.ts';
import { add, scale, subtract, vectorAt } from '../../src/math/vector.ts';
import { loadScene } from '../../src/load/scene.ts';
import type { LoadedScene } from '../../src/scene/types.ts';
import { simulateLoaded } from '../../src/run/simulate.ts';
import { figure, median, table, timesOf } from '../report.ts';
import { trialInNewProcess } from './trial.ts';

const SAMPLES = 1_000_000;
const CUTS = 10;

/** The scene with every triangle cut into CUTS² like ones. */
function subdivided(scene: LoadedScene): LoadedScene {
  const { positions, material, object } = scene.surfaces;
  const cut: number[] = [];
  for (let at = 0; at < positions.length; at += 9) {
    const [a, b, c] = [0, 3, 6].map((offset) => vectorAt(positions, at + offset));
    const point = (i: number, j: number) =>
      add(a, add(scale(subtract(b, a), i / CUTS), scale(subtract(c, a), j / CUTS)));
    for (let i = 0; i < CUTS; i++) {
      for (let j = 0; i + j < CUTS; j++) {
        cut.push(...point(i, j), ...point(i + 1, j), ...point(i, j + 1));
        if (i + j < CUTS - 1) cut.push(...point(i + 1, j), ...point(i + 1, j + 1), ...point(i, j + 1));
      }
    }
  }
  const repeated = (values: Uint32Array) =>
    Uint32Array.from({ length: cut.length / 9 }, (_, i) => values[Math.floor(i / CUTS ** 2)]);
  return {
    ...scene,
    surfaces: {
      ...scene.surfaces,
      positions: Float64Array.from(cut),
      material: repeated(material),
      object: repeated(object),
    },
  };
}

/** The office against itself: by threads, by triangles and by samples. */
export async function scaling(): Promise<string> {
  const office = await loadScene(EXAMPLES.office);
  const timeOf = async (scene: LoadedScene, threads: number) =>
    median(
      await timesOf(
        () => simulateLoaded(scene, { backend: 'cpu', diffraction: 'off', samples: SAMPLES, threads }),
        5,
      ),
    );
  const [one, two, cut] = [
    await timeOf(office, 1),
    await timeOf(office, 2),
    await timeOf(subdivided(office), 2),
  ];
  const [small, large] = [SAMPLES, 10 * SAMPLES].map(
    (samples) => trialInNewProcess({ name: 'office', samples, seeds: 0 }).peakMb,
  );
  const triangles = office.surfaces.material.length;
  return table(
    ['Change', 'Before', 'After', 'Ratio'],
    [
      ['One thread to two', `${figure(one)} ms`, `${figure(two)} ms`, `${figure(one / two)} times faster`],
      [
        `${triangles} triangles to ${figure(triangles * CUTS ** 2)}`,
        `${figure(two)} ms`,
        `${figure(cut)} ms`,
        `${figure(cut / two)} times as long`,
      ],
      [
        'A million samples to ten million',
        `${figure(small)} MB`,
        `${figure(large)} MB`,
        `${figure(large / small)} times the peak memory`,
      ],
    ],
  );
}
