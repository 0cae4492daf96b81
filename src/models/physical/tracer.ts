import { traceTailOnGpu, type TailWork } from '../../backends/webgpu/tail.ts';
import type { Run } from '../types.ts';

/** Traces batches on the run's backend, and gives each one's fine bins, in order. */
export function traceBatches(run: Run, work: TailWork): AsyncGenerator<Float64Array> {
  const { gpu, pool } = run.backend;
  if (gpu) return traceTailOnGpu(gpu, work, run);
  const { stage, known, count, batchAt } = work;
  const trace = async (index: number) => {
    const { job, passes } = batchAt(index);
    const shares = await Promise.all(
      passes.map((pass) => pool.run('traceTail', { ...stage, known }, { job, pass })),
    );
    return shares.reduce((total, share) => total.map((power, bin) => power + share[bin]));
  };
  return pool.inOrder(count, trace, run.signal);
}
