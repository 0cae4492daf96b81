import { loadScene } from '../src/load/scene.ts';
import { distance, type Vec3 } from '../src/math/vector.ts';
import { assess } from '../src/planner/assess.ts';
import { floorOf, sampleOf } from '../src/planner/floor.ts';
import { Fixings, spreadOver } from '../src/planner/place/mounts.ts';
import { place } from '../src/planner/place/place.ts';
import { requirementOf } from '../src/planner/requirement.ts';
import type { Validation } from './context.ts';
import { grid, leastDilution, perimeter } from './planner/baselines.ts';
import { floors } from './planner/floors.ts';

const PLANNING = { withinM: 0.3, heightM: 1.2, stepM: 0.5 };
const [PLACING_SEED, JUDGING_SEED] = [1, 2];

/** None of these cells is one that the search looks at. */
const JUDGING_STEP_M = 1;

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

/** Sets `place` beside three layouts that know nothing of the radio, on three floors. */
const validate: Validation = async ({ target }) => {
  for (const { name, scene, anchors } of floors()) {
    const placement = await place(scene, { ...PLANNING, anchors }, { seed: PLACING_SEED });
    const z = placement.mountHeightM;
    const loaded = await loadScene(scene, { antennasOptional: true });
    const floor = floorOf(loaded, requirementOf(loaded, PLANNING));
    const mounts = new Fixings(loaded).mounts(floor, z, {});
    // Every layout is held to the same mounts, so none has an anchor inside a wall.
    const mounted = (point: Vec3) =>
      mounts.reduce((best, each) => (distance(each, point) < distance(best, point) ? each : best));
    const failing = async (positions: Vec3[]) => {
      const transmitters = positions.map((position) => ({
        ...placement.scene.transmitters[0],
        name: undefined,
        position: mounted(position),
      }));
      return (
        1 -
        (
          await assess(
            { ...scene, transmitters },
            { ...PLANNING, stepM: JUDGING_STEP_M },
            { seed: JUDGING_SEED },
          )
        ).passShare
      );
    };
    const ours = await failing(placement.anchors.map(({ position }) => position));
    const [ofGrid, ofPerimeter] = [
      await failing(grid(floor.bounds, anchors, z)),
      await failing(perimeter(floor.bounds, anchors, z)),
    ];
    const ofDilution = await failing(leastDilution(sampleOf(floor, 300), spreadOver(mounts, 200), anchors));
    target(
      `on ${name}, ${anchors} anchors leave a third less failing than a grid or a perimeter`,
      ours <= (2 / 3) * Math.min(ofGrid, ofPerimeter),
      `${percent(ours)} fails, against ${percent(ofGrid)} and ${percent(ofPerimeter)}`,
    );
    target('and less than dilution of precision alone', ours < ofDilution, `against ${percent(ofDilution)}`);
  }
};

export default validate;
