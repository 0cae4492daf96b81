// The physical model's work for the workers.
import type { Kernels } from '../../backends/cpu/memory.ts';
import { StagedKernels } from './kernels.ts';
import { GLOW_BYTES_PER_RAY, powerScale, type Pass } from './plan.ts';
import type { Job, Stage } from './records.ts';
import { scalesOf, type Scales } from './scales.ts';

export { measureMirrors, measurePaths } from './exact.ts';
export { finishCells, traceCells } from './map/tasks.ts';

export function surveyLink(stage: Stage, memory: Kernels): Scales {
  return scalesOf(new StagedKernels(memory, stage));
}

export function tryEveryChain(
  input: Stage & { lowGhz: number; deepest: number; part: number; parts: number; grid?: Float64Array },
  memory: Kernels,
): Int32Array {
  const { geometry, lowGhz, deepest, part, parts, grid } = input;
  const kernels = new StagedKernels(memory, input);
  kernels.prepareToSolve(lowGhz);
  if (grid) kernels.call.setGrid(memory.put(grid));
  return kernels.listChains(() =>
    kernels.call.tryEveryChain(part, parts, geometry.planes.count, deepest, !!grid),
  );
}

export interface SearchRequest {
  job: Partial<Job>;
  lowGhz: number;
  frequencyGhz: number;
  first: number;
  count: number;
  isBackward: boolean;
}

/** Gives the chains that have a path, and the hashes of all that were tried. */
export function searchChains(
  input: Stage & SearchRequest,
  memory: Kernels,
): { list: Int32Array; tried: Uint32Array } {
  const { job, first, count, isBackward } = input;
  const kernels = new StagedKernels(memory, input);
  kernels.prepareToSolve(input.lowGhz);
  kernels.tune(input.frequencyGhz);
  kernels.setJob(job);
  // The kernel stops trying chains if this table gets half full, at eight or more a ray.
  const size = 2 ** Math.ceil(Math.log2(16 * count + 1024));
  const tried = memory.reserve(4 * size);
  let tries = 0;
  const list = kernels.listChains(() => {
    tries = kernels.call.searchChains(first, count, isBackward, memory.zeros(4 * size), size - 1, tried);
  });
  return { list, tried: memory.view(Uint32Array, tried, tries).slice() };
}

/** One pass's share of a batch: power in the tail's fine bins, and in one more for what comes too late. */
export function traceTail(
  input: Stage & { known: Uint32Array; job: Job; pass: Pass },
  memory: Kernels,
): Float64Array {
  const { job, pass } = input;
  const kernels = new StagedKernels(memory, input);
  kernels.call.setKnown(memory.put(input.known));
  kernels.tune(pass.frequencyGhz);
  kernels.setJob({ ...job, key: pass.key });
  const glows = memory.reserve(job.emitted * GLOW_BYTES_PER_RAY);
  const heads = memory.reserve(4 * (job.cellMask + 1));
  const bins = memory.zeros(8 * (job.binCount + 1));
  kernels.call.traceLink(glows, heads, bins);
  const scale = powerScale(pass, job);
  return memory.view(Float64Array, bins, job.binCount + 1).map((sum) => scale * sum);
}
