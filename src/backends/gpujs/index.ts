import { BackendError } from '../../errors.ts';
import type { LoadedScene } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import type { Pool } from '../cpu/pool.ts';
import type { Backend } from '../types.ts';

/** Rejects with a BackendError that says why, when gpu.js cannot run here. */
export function openGpujs(_pool: Pool): Promise<Backend> {
  return Promise.reject(new BackendError('it is not built yet'));
}

/** The gpujs backend if it would do this job faster than the CPU, for `auto`. */
export async function gpujsIfFaster(
  _pool: Pool,
  _scene: LoadedScene,
  _settings: Settings,
): Promise<Backend | undefined> {
  return undefined;
}
