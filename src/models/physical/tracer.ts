import { traceTailOnGpu, type TailWork } from '../../backends/webgpu/tail.ts';
import type { Run } from '../types.ts';

/** Traces batches on the run's backend, and gives each one's fine bins, in order. */
export function traceBatches(run: Run, work: TailWork): AsyncGenerator<Float64Array> {
  const { gpu, pool } = run.backend;
  if (gpu) return traceTailOnGpu(gpu, work, run);
  const { stage, known, count, batchAt } = work;
  return pool.inOrder(
    count,
    (index) => pool.run('traceTail', { ...stage, known }, { batch: batchAt(index) }),
    run.signal,
  );
}
