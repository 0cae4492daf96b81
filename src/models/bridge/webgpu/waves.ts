import type { Gpu } from '../../../backends/webgpu/device.ts';
import type { GpuJob, Range } from '../../../backends/webgpu/job.ts';
import type { Run } from '../../types.ts';
import { attemptsOf } from '../cpu-source.ts';
import {
  fragmentsOf,
  itemsOf,
  objectsOf,
  packJob,
  packMaterials,
  recordWordsOf,
  samplerOf,
  SAMPLERS,
  type Plan,
  type Span,
  type Venue,
} from '../job.ts';
import type { Waves } from '../schedule.ts';
import { dispatchHops, ExactDraw, FreeDraw, RejectionDraw, type Draw } from './draw.ts';
import { DeviceEnsemble } from './ensemble.ts';
import { drawShader, MOST_PASSES, POINT_CAPACITIES, SETTLE_SHADER } from './shaders.ts';

/**
 * Sizes come from the plan and never from a clock, so a browser that is slow to poll its device cannot shrink them.
 * Several waves are under way at once, which keeps the device busy meanwhile.
 */
const WAVES = {
  fast: { paths: 2 ** 20, attempts: 2 ** 23, atOnce: 4 },
  slow: { paths: 2 ** 14, attempts: 2 ** 16, atOnce: 2 },
};
/** Between two looks at whether the run is cancelled. */
const ROUND_DISPATCHES = 16;
/** The share of its candidates that `rejection` is taken to keep, until a wave has shown. */
const FIRST_YIELD = 0.05;

function drawPipeline(gpu: Gpu, venue: Venue, { shares }: Plan): Promise<GPUComputePipeline> {
  const sampler = samplerOf(venue.settings);
  const needed = 2 + Math.max(...shares.map(({ order }) => order));
  const points = Math.min(...POINT_CAPACITIES.filter((capacity) => capacity >= needed));
  const code = drawShader(points, objectsOf(venue).length > 0 ? MOST_PASSES : 1);
  const constants = {
    SAMPLER: SAMPLERS[sampler],
    HAS_FRAGMENTS: Number(fragmentsOf(venue).length > 0),
    HAS_SOLIDS: Number(venue.geometry.facets.depth.some(Boolean)),
  };
  return gpu.pipeline(`bridge ${sampler}`, code, 'bridgeDraw', constants);
}

/**
 * Gives the draws rounds of work until all are whole. `last` adds what follows them to a round that is likely to be
 * the last, so a wave nearly always waits for the device once.
 */
async function finish(
  job: GpuJob,
  draws: Draw[],
  last: () => Range[],
  check: () => void,
): Promise<ArrayBuffer[]> {
  const hops = (ROUND_DISPATCHES * dispatchHops(job.gpu.isSlow)) / draws.length;
  for (;;) {
    const mayEnd = draws.map((draw) => draw.advance(hops)).every(Boolean);
    const parts = await job.read(...draws.map(({ count }) => count), ...(mayEnd ? last() : []));
    check();
    const areWhole = draws.map((draw, i) => draw.hear(new Uint32Array(parts[i])[0])).every(Boolean);
    if (areWhole && mayEnd) return parts.slice(draws.length);
  }
}

/** Draws a link's paths in compute shaders, and convolves them there where it can. */
export async function webgpuWaves(gpu: Gpu, run: Run, venue: Venue, plan: Plan): Promise<Waves> {
  const began = performance.now();
  const { shares } = plan;
  const sampler = samplerOf(venue.settings);
  const attempts = attemptsOf(plan);
  const [pipeline, settle, ensemble] = await Promise.all([
    drawPipeline(gpu, venue, plan),
    sampler === 'exact' ? gpu.pipeline('bridge settle', SETTLE_SHADER, 'bridgeSettle') : undefined,
    DeviceEnsemble.open(gpu, run, plan, attempts),
  ]);
  const link = gpu.job(`bridge link ${plan.key}`);
  const tables = {
    0: gpu.sceneBuffer(venue.geometry),
    2: link.buffer('bridge materials', packMaterials(venue.materials)),
    3: gpu.table('bridge objects', objectsOf(venue)),
    4: gpu.table('bridge fragments', fragmentsOf(venue)),
  };
  const chains = new Map<Uint32Array | undefined, GPUBuffer>();
  const kits = shares.map((share) => {
    const chain = chains.get(share.chain) ?? link.buffer('bridge chain', share.chain ?? 0);
    chains.set(share.chain, chain);
    return { pipeline, share, tables: { ...tables, 5: chain } };
  });
  run.timing.setupMs += performance.now() - began;

  const yields = shares.map(() => FIRST_YIELD);
  let isClosed = false;
  const check = () => {
    run.signal?.throwIfAborted();
    if (isClosed) throw new Error('The link has ended.');
  };

  async function start(span: Span) {
    const job = gpu.job(`bridge link ${plan.key} from ${span.from}`, run.timing);
    try {
      const draws = kits.map((kit, i): Draw => {
        const record = packJob(venue, plan, kit.share, span);
        if (settle) return new ExactDraw(job, kit, span, record, settle);
        if (sampler === 'free') return new FreeDraw(job, kit, span, record);
        return new RejectionDraw(job, kit, span, record).expecting(yields[i]);
      });
      const records = () => draws.map(({ output }) => output);
      const survivors = (parts: ArrayBuffer[]) => parts.map((bytes, i) => draws[i].survivors(bytes));
      // The workers describe the paths of realization 0, in double precision.
      if (!ensemble || span.from === 0) return survivors(await finish(job, draws, records, check));
      const parts = await finish(job, draws, () => ensemble.dispatch(job, span, records()), check);
      return ensemble.outputOf(span, parts) ?? survivors(await job.read(...records()));
    } finally {
      job.close();
    }
  }

  const most = WAVES[gpu.isSlow ? 'slow' : 'fast'];
  const paths = sampler === 'rejection' ? 0 : shares.reduce((sum, { count }) => sum + count, 0);
  const size = Math.min(most.paths / paths, most.attempts / attempts, ensemble?.mostRealizations ?? Infinity);
  // Waves of one size, so that the last fills the device too.
  const rest = Math.max(1, venue.settings.realizations - 1);
  return {
    size: Math.ceil(rest / Math.ceil(rest / Math.max(1, Math.floor(size)))),
    atOnce: most.atOnce,
    start,
    learn(span, survivors) {
      for (const [i, share] of shares.entries())
        yields[i] = survivors[i].length / recordWordsOf(share, span) / itemsOf(share, span);
    },
    close() {
      isClosed = true;
      link.close();
    },
  };
}
