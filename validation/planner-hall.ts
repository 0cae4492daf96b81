import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScene } from '../src/load/parse.ts';
import { loadScene } from '../src/load/scene.ts';
import { Random } from '../src/math/random.ts';
import { distance, type Vec3 } from '../src/math/vector.ts';
import { type Beacon, beaconOf, Fixes } from '../src/planner/fixes.ts';
import type { Floor } from '../src/planner/floor.ts';
import { extentOf } from '../src/planner/requirement.ts';
import { Survey } from '../src/planner/survey.ts';
import { antennaAt } from '../src/scene/antennas.ts';
import type { SceneFile } from '../src/scene/schema.ts';
import type { Validation } from './context.ts';
import { type HallLink, hallScene, readHall } from './hall/scene.ts';

const REALIZATIONS = 30;
const SETS_PER_TAG = 300;
const FACTOR = 1.5;

/** A link's measured median, with its measured scatter between frames. */
function measuredBeacon(link: HallLink, random: Random): Beacon {
  const biasM = link.rangeM - distance(link.tx as Vec3, link.rx as Vec3);
  return beaconOf(link.rx as Vec3, {
    realizations: REALIZATIONS,
    errorM: Float32Array.from({ length: REALIZATIONS }, () => biasM + link.rangeSdM * random.normal()),
    firstPathDbm: Float32Array.of(link.firstPathDbm),
    totalDbm: Float32Array.of(link.totalDbm),
    lineOfSight: Uint8Array.of(Number(link.lineOfSight)),
    warnings: [],
  });
}

/** The position errors over random sets of four to eight anchors, from predicted ranges and from measured ones. */
async function errorsIn(file: SceneFile, links: HallLink[]) {
  const scene = await loadScene(file);
  const [survey, random] = [new Survey(), new Random(1)];
  const site = { scene, settings: { realizations: REALIZATIONS } };
  const errors = { predicted: [] as number[], measured: [] as number[] };
  for (const tag of new Set(links.map((link) => link.tag))) {
    const own = links.filter((link) => link.tag === tag);
    const corner = own[0].tx as Vec3;
    const grid = { corner, stepM: 1, columns: 1, rows: 1 };
    const [x, y, withinM] = [corner[0], corner[1], 1].map((value) => Float64Array.of(value));
    const floor: Floor = {
      grid,
      cells: Uint32Array.of(0),
      x,
      y,
      withinM,
      zones: [],
      bounds: extentOf(scene, {}),
    };
    const fixes = new Fixes(floor, { ranging: 'twr', confidence: 0.9 }, REALIZATIONS);
    const pairs = [];
    for (const link of own) {
      const anchor = antennaAt(link.rx as Vec3, scene.transmitters[0], `${link.anchor} to ${tag}`);
      pairs.push({
        predicted: await survey.beacon(site, anchor, grid),
        measured: measuredBeacon(link, random),
      });
    }
    for (let set = 0; set < SETS_PER_TAG; set++) {
      const shuffled = pairs
        .map((pair) => ({ pair, order: random.uniform() }))
        .sort((a, b) => a.order - b.order);
      for (const kind of ['predicted', 'measured'] as const) {
        fixes.choose(
          shuffled.slice(0, 4 + (set % 5)).map(({ pair }) => pair[kind]),
          0,
        );
        fixes.solve();
        errors[kind].push(...fixes.errorsM);
      }
    }
  }
  return errors;
}

/** Sets the planner's position errors beside those that its solver gets from ranges measured among racks. */
const validate: Validation = async ({ dataDir, outDir, target }) => {
  const links = readHall(dataDir);
  const scenes: [string, SceneFile][] = [['as it comes', hallScene(links)]];
  // The check `hall` writes it.
  const calibrated = join(outDir, 'hall.json');
  if (existsSync(calibrated))
    scenes.push(['calibrated on these links', parseScene(readFileSync(calibrated), calibrated)]);
  for (const [name, scene] of scenes) {
    const errors = await errorsIn(scene, links);
    const sorted = [errors.predicted, errors.measured].map((values) => Float64Array.from(values).sort());
    for (const [label, share] of [
      ['median', 0.5],
      ['90th percentile', 0.9],
    ] as const) {
      const [predicted, measured] = sorted.map((values) => values[Math.floor(share * values.length)]);
      target(
        `${name}, the ${label} position error is within a factor of ${FACTOR}`,
        Math.max(predicted / measured, measured / predicted) <= FACTOR,
        `${predicted.toFixed(3)} m predicted, ${measured.toFixed(3)} m from measured ranges`,
      );
    }
  }
};

export default validate;
