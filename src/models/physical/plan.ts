// How a link's rays are shared out. docs/physical-model.md gives the reasons.
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { combine } from '../../math/random.ts';
import type { Settings } from '../../settings/index.ts';
import type { Band } from './band.ts';
import type { Tone } from './materials.ts';
import { reachOf, type Ends, type Job } from './records.ts';
import type { Scales } from './scales.ts';

/** Sixteen glows of 64 bytes, and an address for each: see kernels/physical/glows.ts. */
export const GLOW_BYTES_PER_RAY = 16 * (64 + 4);
/** The fewest independent batches that a standard error is taken from. */
export const LEAST_BATCHES = 8;
/** A pass's two walks meet as the product of their sizes, so larger is better until the glows outgrow the cache. */
const MOST_RAYS_PER_PASS = 32768;
const LEAST_RAYS_PER_PASS = 2048;
const GATHERED_SHARE = 0.5;
const SEARCH_SHARE = 0.4;
const MOST_SEARCH_RAYS = 400_000;
/** Roulette starts this far below a ray's first power. */
const FAINT = 3e-3;
const LEVELLING = 0.8;
const JOIN_ORDER = 1;
/** Rays that a furnished room needs for a noise of 1 dB, roughly, and the most that are spent on getting there. */
const USUAL_RAYS_AT_1_DB = 16_000;
const MOST_RAYS_AT_1_DB = 1_000_000;
const MOST_RAYS = 200_000_000;

/** One walk from each end, at one frequency. */
export interface Pass extends Tone {
  key: number;
}

/** One independent estimate of the tail. */
export interface Batch {
  job: Job;
  passes: Pass[];
}

export interface RayPlan {
  /** For finding mirror paths to solve. */
  searched: number;
  raysPerPass: number;
  /** The batches to start with, and the most that `accuracyDb` may add up to. */
  batches: number;
  mostBatches: number;
}

/** The rays that the settings ask for, or that their accuracy usually takes. */
export const expectedRays = ({ samples, accuracyDb = 1 }: Settings): number =>
  samples ?? USUAL_RAYS_AT_1_DB / accuracyDb ** 2;

export function planRays(settings: Settings, band: Band, mayNeedSearch: boolean): RayPlan {
  const { samples, accuracyDb = 1 } = settings;
  const expected = expectedRays(settings);
  const searched = mayNeedSearch ? Math.min(MOST_SEARCH_RAYS, Math.floor(expected * SEARCH_SHARE)) : 0;
  const perTone = (expected - searched) / band.toneCount;
  const batches = Math.max(LEAST_BATCHES, 2 * Math.ceil(perTone / MOST_RAYS_PER_PASS / 2));
  if (samples !== undefined) {
    return {
      searched,
      raysPerPass: Math.max(2, Math.ceil(perTone / batches)),
      batches,
      mostBatches: batches,
    };
  }
  const raysPerPass = Math.max(LEAST_RAYS_PER_PASS, Math.ceil(perTone / batches));
  const most = Math.min(MOST_RAYS, MOST_RAYS_AT_1_DB / accuracyDb ** 2);
  const mostBatches = Math.max(LEAST_BATCHES, Math.floor(most / (raysPerPass * band.toneCount)));
  return { searched, raysPerPass, batches: LEAST_BATCHES, mostBatches };
}

export interface JobRequest {
  settings: Settings;
  band: Band;
  ends: Ends;
  scales: Scales;
  exactOrder: number;
  rays: number;
  /** Whether any material scatters; if none does, the transmitter's rays have nothing to leave. */
  scatters: boolean;
  known: Uint32Array;
}

export function linkJob({
  settings,
  band,
  ends,
  scales,
  exactOrder,
  rays,
  scatters,
  known,
}: JobRequest): Job {
  const emitted = scatters ? Math.ceil(rays * (1 - GATHERED_SHARE) - 0.5) : 1;
  const gathered = rays - emitted;
  return {
    ...scales,
    key: 0,
    emitted,
    gathered,
    maxOrder: settings.maxOrder,
    exactOrder,
    joinOrder: JOIN_ORDER,
    binCount: band.fineCount,
    knownMask: known.length - 1,
    cellMask: 2 ** Math.ceil(Math.log2(8 * emitted)) - 1,
    binsPerMetre: 1 / (band.fineStepNs * LIGHT_M_PER_NS),
    reach: reachOf(ends, band.fineCount * band.fineStepNs),
    faint: FAINT,
    levelling: LEVELLING,
  };
}

export function batchOf(job: Job, band: Band, linkKey: number, index: number): Batch {
  const key = combine(combine(linkKey, 1), index);
  const tones = band.tones(band.toneCount, (key + 0.5) / 2 ** 32);
  return { job, passes: tones.map((tone, i) => ({ ...tone, key: combine(key, i) })) };
}

/** What turns a pass's sums into its share of the batch's power. */
export const powerScale = ({ frequencyGhz, weight }: Pass, job: Job): number =>
  (weight * (LIGHT_M_PER_NS / frequencyGhz) ** 2) / job.emitted;
