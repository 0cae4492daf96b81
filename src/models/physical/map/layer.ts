import { LIGHT_M_PER_NS } from '../../../math/constants.ts';
import { combine } from '../../../math/random.ts';
import { distance } from '../../../math/vector.ts';
import type { Link, Run } from '../../types.ts';
import { Band } from '../band.ts';
import type { Stage } from '../records.ts';
import { expectedRays, LEAST_BATCHES, linkJob, type Batch } from '../plan.ts';
import { exhaustiveOrder, tryEveryChain } from '../search.ts';
import { stageOf, warnOfLimits } from '../stage.ts';
import { MOMENT_FLOATS } from './errors.ts';
import { bandsOf, gridRecord, type Grid } from './grid.ts';
import type { Cell } from './tasks.ts';

/** The cells that share one walk from the transmitter, and those that one task finishes. */
const CELLS_PER_WALK = 4096;
const CELLS_PER_TASK = 200;
/** A cell's tail is kept in about this many bins. */
const TAIL_BINS = 100;
/** Of the rays that a single link would get, the transmitter sends this share, and each cell this one. */
const EMITTED_SHARE = 0.25;
const CELL_SHARE = 1 / 4000;
const MOST_EMITTED_PER_BATCH = 32768;
/** A cell has few rays, so they gather from wider squares than a link's, and spread more evenly. */
const CELL_WIDENING = 3;
const LEVELLING = 0.5;
/** The first bounces crowd near the transmitter, where few of a cell's rays would land. */
const JOIN_ORDER = 2;
const MOST_BATCHES = 256;

/** The batches that every band of a map's cells gets. Each is at its own frequency in the pulse's band. */
async function planBatches(run: Run, link: Link, stage: Stage, band: Band, grid: Grid, exactOrder: number) {
  const { settings } = run;
  const stepNs = settings.binNs * Math.ceil(settings.maxDelayNs / TAIL_BINS / settings.binNs);
  const binCount = Math.ceil(settings.maxDelayNs / stepNs - 1e-9);
  const rays = expectedRays(settings);
  if (rays === 0 || settings.maxOrder === 0) return { stepNs, binCount, batches: [] };
  const count = Math.min(
    MOST_BATCHES,
    Math.max(LEAST_BATCHES, Math.ceil((rays * EMITTED_SHARE) / MOST_EMITTED_PER_BATCH)),
  );
  const emitted = Math.min(MOST_EMITTED_PER_BATCH, Math.max(2, Math.ceil((rays * EMITTED_SHARE) / count)));
  const scales = await run.backend.pool.run('surveyLink', stage, {});
  const [x, y, z] = grid.corner;
  const farthest = Math.max(
    ...[0, grid.columns].flatMap((i) =>
      [0, grid.rows].map((j) => distance(stage.ends.tx.position, [x + i * grid.step, y + j * grid.step, z])),
    ),
  );
  const job = {
    ...linkJob({
      settings,
      band,
      ends: stage.ends,
      scales,
      exactOrder,
      rays: emitted,
      scatters: true,
      known: new Uint32Array(1),
    }),
    emitted,
    gathered: Math.ceil((emitted * CELL_SHARE) / EMITTED_SHARE),
    cellSize: CELL_WIDENING * scales.cellSize,
    joinOrder: JOIN_ORDER,
    levelling: LEVELLING,
    binCount,
    binsPerMetre: 1 / (stepNs * LIGHT_M_PER_NS),
    reach: farthest + binCount * stepNs * LIGHT_M_PER_NS,
  };
  const tones = band.tones(count);
  const batches = Array.from({ length: count }, (_, i): Batch => {
    const { frequencyGhz, weight } = tones[i % tones.length];
    return {
      job,
      passes: [{ frequencyGhz, weight: weight * tones.length, key: combine(combine(link.key, 3), i) }],
    };
  });
  return { stepNs, binCount, batches };
}

/** Every cell's channel from one transmitter. `link.rx` is the antenna that the cells have, at the map's middle. */
export async function mapLayer(
  run: Run,
  link: Link,
  whole: Grid,
  report: (fraction: number) => void,
): Promise<Cell[]> {
  const { settings, signal } = run;
  const { pool } = run.backend;
  const band = new Band(settings);
  const stage = stageOf(run, link);
  const planes = stage.geometry.planes.count;
  const exactOrder = exhaustiveOrder(planes, settings.specularOrder);
  warnOfLimits(run, band, planes, exactOrder, 'count in the tail, as powers.');
  const [chains, { stepNs, binCount, batches }] = await Promise.all([
    tryEveryChain(run, stage, band, exactOrder, gridRecord(whole)),
    planBatches(run, link, stage, band, whole, exactOrder),
  ]);

  const cells: Cell[] = [];
  let done = 0;
  const advance = (count: number) => report((done += count / 2) / (whole.columns * whole.rows));
  for (const grid of bandsOf(whole, CELLS_PER_WALK)) {
    const count = grid.columns * grid.rows;
    const power = new Float32Array(count * binCount);
    const moments: Float32Array[] = [];
    const trace = (index: number) => pool.run('traceCells', stage, { grid, batch: batches[index], stepNs });
    for await (const tails of pool.inOrder(batches.length, trace, signal)) {
      for (let i = 0; i < power.length; i++) power[i] += tails.power[i] / batches.length;
      moments.push(tails.moments);
      advance(count / batches.length);
    }

    const parts = bandsOf(grid, CELLS_PER_TASK);
    const finish = (index: number) => {
      const part = parts[index];
      const first = part.firstIndex - grid.firstIndex;
      const cut = (values: Float32Array, stride: number) =>
        values.slice(first * stride, (first + part.columns * part.rows) * stride);
      const tail = {
        power: cut(power, binCount),
        stepNs,
        moments: moments.map((values) => cut(values, MOMENT_FLOATS)),
      };
      return pool.run('finishCells', { ...stage, chains }, { settings, grid: part, key: link.key, tail });
    };
    for await (const some of pool.inOrder(parts.length, finish, signal)) {
      for (const cell of some) cells.push(cell);
      advance(some.length);
    }
  }
  return cells;
}
