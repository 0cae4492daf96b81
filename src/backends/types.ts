import type { BackendName } from '../settings/index.ts';
import type { Pool } from './cpu/pool.ts';
import type { TaskTable } from './cpu/protocol.ts';
import type { AdapterInfo, Gpu } from './webgpu/device.ts';

/** Where a run's work goes. Every backend has the workers, for the parts that stay on the CPU. */
export interface Backend<Tasks extends TaskTable> {
  name: BackendName;
  pool: Pool<Tasks>;
  /** With `webgpu`. */
  gpu?: Gpu;
  adapter?: AdapterInfo;
}
