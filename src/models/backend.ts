import { Pool as Workers } from '../backends/cpu/pool.ts';
import { openGpu } from '../backends/webgpu/device.ts';
import { BackendError, InputError } from '../core/errors.ts';
import type { LoadedScene } from '../scene/types.ts';
import { familyOf, type Settings } from '../settings/index.ts';
import { gpujsIfFaster, openGpujs } from './bridge/gpujs/race.ts';
import type { Backend, Pool } from './types.ts';
import script from './worker.ts?script';

/** Each worker has its own copy of the geometry, so a large scene gets fewer of them. */
const TRIANGLES_IN_ALL_WORKERS = 8_000_000;
/** A job that one core ends sooner than this gains nothing from a device, which a browser may poll every 100 ms. */
const SMALL_JOB_MS = 250;

/** Workers that know every model's tasks. */
export const openPool = (threads: number, signal?: AbortSignal): Promise<Pool> =>
  Workers.open(threads, script, signal);

async function openWebgpu(pool: Pool, hardwareOnly: boolean): Promise<Backend> {
  const gpu = await openGpu({ hardwareOnly });
  return { name: 'webgpu', pool, gpu, adapter: gpu.info };
}

/**
 * The backend that the settings ask for. `cpuMs` is roughly how long one core would take over the job. `auto` keeps
 * a small one on the CPU, and tells through `warn` why it took no GPU for a large one.
 */
export async function chooseBackend(
  scene: LoadedScene,
  settings: Settings,
  warn: (message: string) => void,
  signal?: AbortSignal,
  cpuMs = Infinity,
): Promise<Backend> {
  const affordable = Math.max(1, Math.floor(TRIANGLES_IN_ALL_WORKERS / scene.surfaces.material.length));
  const pool = await openPool(Math.min(settings.threads, affordable), signal);
  const cpu: Backend = { name: 'cpu', pool };
  const { backend, model } = settings;
  if (backend === 'cpu' || (backend === 'auto' && cpuMs < SMALL_JOB_MS)) return cpu;
  if (familyOf(model) === 'statistical') {
    if (backend !== 'auto')
      warn(`The model ${model} traces nothing, so it ran on the CPU and not on ${backend}.`);
    return cpu;
  }
  if (backend === 'gpujs' && model === 'physical') {
    throw new InputError(
      'backend',
      'gpujs runs the bridge models only. Use webgpu or cpu for the physical model.',
    );
  }
  try {
    return await (backend === 'gpujs' ? openGpujs(pool) : openWebgpu(pool, backend === 'auto'));
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    if (backend !== 'auto') {
      throw new BackendError(
        `The ${backend} backend is not available: ${error.message}. Use the backend cpu or auto.`,
      );
    }
    const chosen = (await gpujsIfFaster(pool, scene, settings)) ?? cpu;
    warn(`Running on ${chosen === cpu ? 'the CPU' : 'gpu.js'}, since ${error.message}.`);
    return chosen;
  }
}
