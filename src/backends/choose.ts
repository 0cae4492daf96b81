import { BackendError, InputError } from '../core/errors.ts';
import type { LoadedScene } from '../scene/types.ts';
import { familyOf, type Settings } from '../settings/index.ts';
import { Pool } from './cpu/pool.ts';
import { gpujsIfFaster, openGpujs } from './gpujs/index.ts';
import type { Backend } from './types.ts';
import { openGpu } from './webgpu/device.ts';

/** Each worker has its own copy of the geometry, so a large scene gets fewer of them. */
const TRIANGLES_IN_ALL_WORKERS = 8_000_000;

async function openWebgpu(pool: Pool, hardwareOnly: boolean): Promise<Backend> {
  const gpu = await openGpu({ hardwareOnly });
  return { name: 'webgpu', pool, gpu, adapter: gpu.info };
}

/** The backend that the settings ask for. `auto` tells through `warn` why it did not take a GPU. */
export async function chooseBackend(
  scene: LoadedScene,
  settings: Settings,
  warn: (message: string) => void,
  signal?: AbortSignal,
): Promise<Backend> {
  const affordable = Math.max(1, Math.floor(TRIANGLES_IN_ALL_WORKERS / scene.surfaces.material.length));
  const pool = await Pool.open(Math.min(settings.threads, affordable), signal);
  const cpu: Backend = { name: 'cpu', pool };
  const { backend, model } = settings;
  if (backend === 'cpu') return cpu;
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
