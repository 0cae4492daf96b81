// npm run bench:planner: what placing anchors, and moving one, cost in assessments of the same floor.
import { loadScene } from '../src/load/scene.ts';
import { Assessor } from '../src/planner/assess.ts';
import { placeLoaded } from '../src/planner/place/place.ts';
import { antennaAt } from '../src/scene/antennas.ts';
import { officeFloor } from '../validation/planner/floors.ts';
import { machine, median, table } from './report.ts';

const PLANNING = { withinM: 0.3, heightM: 1.2, stepM: 0.5 };
const ANCHORS = 12;

/** Seconds on the clock, and of all the threads' CPU. */
async function costOf(work: () => Promise<unknown>): Promise<number[]> {
  const [began, usage] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(usage);
  return [(performance.now() - began) / 1000, (user + system) / 1e6];
}

const empty = { ...(await loadScene(officeFloor())), transmitters: [] };
let anchors: { name: string; position: [number, number, number] }[] = [];
const placing = await costOf(
  async () => ({ anchors } = await placeLoaded(empty, { ...PLANNING, anchors: ANCHORS })),
);

let scene = {
  ...empty,
  transmitters: anchors.map(({ position, name }) => antennaAt(position, undefined, name)),
};
const assessor = new Assessor();
const assessing = await costOf(() => assessor.assess(scene, PLANNING));

const moves: number[][] = [];
for (const i of [0, 3, 5, 8, 11]) {
  const {
    position: [x, y, z],
    name,
  } = anchors[i];
  scene = {
    ...scene,
    transmitters: scene.transmitters.with(i, antennaAt([x + (x < 30 ? 1 : -1), y, z], undefined, name)),
  };
  moves.push(await costOf(() => assessor.assess(scene, PLANNING)));
}
const moving = [0, 1].map((kind) => median(moves.map((cost) => cost[kind])));

const row = (job: string, cost: number[]) => [
  job,
  ...cost,
  ...cost.map((seconds, kind) => seconds / assessing[kind]),
];
console.log(`${machine()}\n`);
console.log(
  table(
    ['Job', 'Seconds', 'CPU seconds', 'In assessments', 'By CPU'],
    [
      row(`Assessing ${ANCHORS} anchors`, assessing),
      row('Moving one', moving),
      row(`Placing ${ANCHORS}, from a cold start`, placing),
    ],
  ),
);
