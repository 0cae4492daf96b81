import { BackendError } from '../../../core/errors.ts';
import { attemptsOf, cpuSource } from '../cpu-source.ts';
import type { Source } from '../job.ts';
import { planLink, venueOf } from '../plan.ts';
import type { Backend, Pool, Run } from '../../types.ts';
import type { LoadedScene } from '../../../scene/types.ts';
import type { Settings } from '../../../settings/index.ts';
import { gpujsSource } from './source.ts';
import { openObstacleTest, openWebgl } from '../../../backends/gpujs/obstacles.ts';

/** A job with fewer attempts than this ends before gpu.js could be loaded and timed. */
const LEAST_JOB_ATTEMPTS = 2e7;
const RACE_ATTEMPTS = 2 ** 19;
/** gpu.js must win by more than timings wander. */
const WINNING_SHARE = 0.8;

/** Rejects with a BackendError that says why, when gpu.js cannot run here. */
export async function openGpujs(pool: Pool): Promise<Backend> {
  await openObstacleTest();
  return { name: 'gpujs', pool, adapter: openWebgl().info };
}

/** Times a sample of the first link's paths on both backends. */
async function winsRace(pool: Pool, scene: LoadedScene, settings: Settings): Promise<boolean> {
  const timing = { computeMs: 0, setupMs: 0, readbackMs: 0 };
  const run: Run = { scene, settings, backend: { name: 'cpu', pool }, timing, warn() {} };
  const venue = venueOf(run);
  const { plan } = await planLink(run, venue, { tx: scene.transmitters[0], rx: scene.receivers[0], key: 0 });
  const attempts = attemptsOf(plan);
  const links = scene.transmitters.length * scene.receivers.length;
  if (attempts * settings.realizations * links < LEAST_JOB_ATTEMPTS) return false;
  const scaled = (count: number) => Math.ceil((count * RACE_ATTEMPTS) / attempts);
  const sample = { ...plan, shares: plan.shares.map((share) => ({ ...share, count: scaled(share.count) })) };
  const warmMs = async (source: Source) => {
    await source({ from: 1, to: 2 });
    const began = performance.now();
    await source({ from: 2, to: 3 });
    return performance.now() - began;
  };
  const cpuMs = await warmMs(cpuSource(run, venue, sample));
  return (await warmMs(await gpujsSource(run, venue, sample))) < WINNING_SHARE * cpuMs;
}

/** The gpujs backend if it would do this job faster than the CPU, for `auto`. */
export async function gpujsIfFaster(
  pool: Pool,
  scene: LoadedScene,
  settings: Settings,
): Promise<Backend | undefined> {
  // Even at an acceptance of 1%, these are too few.
  const items = settings.sampler === 'exact' ? 100 * settings.paths : settings.candidates;
  if (settings.model !== 'bbbm' || items * settings.realizations < LEAST_JOB_ATTEMPTS) return undefined;
  try {
    return !openWebgl().info.software && (await winsRace(pool, scene, settings))
      ? await openGpujs(pool)
      : undefined;
  } catch (error) {
    if (error instanceof BackendError) return undefined;
    throw error;
  }
}
