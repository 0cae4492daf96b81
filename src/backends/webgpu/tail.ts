import antenna from '../../../shaders/physical/antenna.wgsl?raw';
import bins from '../../../shaders/physical/bins.wgsl?raw';
import emit from '../../../shaders/physical/emit.wgsl?raw';
import field from '../../../shaders/physical/field.wgsl?raw';
import gather from '../../../shaders/physical/gather.wgsl?raw';
import glows from '../../../shaders/physical/glows.wgsl?raw';
import job from '../../../shaders/physical/job.wgsl?raw';
import join from '../../../shaders/physical/join.wgsl?raw';
import knownChains from '../../../shaders/physical/known.wgsl?raw';
import ray from '../../../shaders/physical/ray.wgsl?raw';
import slab from '../../../shaders/physical/slab.wgsl?raw';
import sphere from '../../../shaders/physical/sphere.wgsl?raw';
import random from '../../../shaders/random.wgsl?raw';
import trace from '../../../shaders/trace.wgsl?raw';
import { sheetsAt } from '../../models/physical/materials.ts';
import { GLOW_BYTES_PER_RAY, powerScale, type Batch } from '../../models/physical/plan.ts';
import { JOB_BYTES, jobRecord, patternsOf, type Stage } from '../../models/physical/records.ts';
import type { Run } from '../../models/types.ts';
import type { Gpu } from './device.ts';

const CODE = [
  random,
  trace,
  job,
  antenna,
  slab,
  field,
  knownChains,
  ray,
  bins,
  glows,
  sphere,
  join,
  emit,
  gather,
].join('\n');
const WORKGROUP_SIZE = 64;
/** A bin is a fixed-point number of this many 32-bit words, whose lowest bit is 2^LOWEST_BIT: see bins.wgsl. */
const BIN_WORDS = 4;
const LOWEST_BIT = -96;
/** Batches are read back together, as many as take about this long, so that progress shows and a cancel acts. */
const ROUND_MS = 100;
const MOST_BATCHES_PER_ROUND = 64;
const MOST_BYTES_PER_ROUND = 2 ** 25;

export interface TailWork {
  stage: Stage;
  known: Uint32Array;
  count: number;
  batchAt(index: number): Batch;
}

/** The buffers and pipelines for one link's batches, which all have the same sizes. */
class TailPasses {
  readonly binBytes: number;
  private readonly gpu: Gpu;
  private readonly stage: Stage;
  private readonly pipelines: GPUComputePipeline[];
  private readonly groups: GPUBindGroup[];
  private readonly buffers: Record<
    'job' | 'sheets' | 'patterns' | 'known' | 'glows' | 'heads' | 'bins',
    GPUBuffer
  >;

  constructor(gpu: Gpu, pipelines: GPUComputePipeline[], { stage, known, batchAt }: TailWork) {
    const { emitted, cellMask, binCount } = batchAt(0).job;
    this.gpu = gpu;
    this.stage = stage;
    this.pipelines = pipelines;
    this.binBytes = 4 * BIN_WORDS * (binCount + 1);
    const scene = gpu.sceneBuffer(stage.geometry);
    const buffers = (this.buffers = {
      job: gpu.buffer('tail job', JOB_BYTES, 'uniform'),
      sheets: gpu.buffer('sheets', 32 * stage.materials.length),
      patterns: gpu.buffer('antenna patterns', patternsOf(stage.ends)),
      known: gpu.buffer('known chains', known),
      glows: gpu.buffer('glows', emitted * GLOW_BYTES_PER_RAY),
      heads: gpu.buffer('glow buckets', 4 * (cellMask + 1)),
      bins: gpu.buffer('tail bins', this.binBytes),
    });
    const shared = {
      0: scene,
      1: buffers.job,
      2: buffers.sheets,
      3: buffers.patterns,
      4: buffers.glows,
      5: buffers.heads,
      6: buffers.bins,
    };
    this.groups = [gpu.bind(pipelines[0], shared), gpu.bind(pipelines[1], { ...shared, 7: buffers.known })];
  }

  /** Submits each pass on its own, which keeps far inside a driver's time-out, and copies its bins to `results`. */
  submit({ job, passes }: Batch, results: GPUBuffer, offset: number): void {
    const { gpu, buffers, stage } = this;
    passes.forEach(({ key, frequencyGhz }, index) => {
      gpu.write(buffers.job, jobRecord({ ...job, key }, stage));
      gpu.write(buffers.sheets, sheetsAt(stage.materials, frequencyGhz));
      const encoder = gpu.device.createCommandEncoder({ label: 'tail pass' });
      encoder.clearBuffer(buffers.heads);
      encoder.clearBuffer(buffers.bins);
      const pass = encoder.beginComputePass({
        label: 'emit and gather',
        timestampWrites: gpu.clock.nextPass(),
      });
      [job.emitted, job.gathered].forEach((rays, walk) => {
        if (rays === 0) return;
        pass.setPipeline(this.pipelines[walk]);
        pass.setBindGroup(0, this.groups[walk]);
        pass.dispatchWorkgroups(Math.ceil(rays / WORKGROUP_SIZE));
      });
      pass.end();
      encoder.copyBufferToBuffer(buffers.bins, 0, results, offset + index * this.binBytes, this.binBytes);
      gpu.device.queue.submit([encoder.finish()]);
    });
  }

  destroy(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }
}

function decode({ job, passes }: Batch, words: Uint32Array): Float64Array {
  const estimate = new Float64Array(job.binCount + 1);
  let at = 0;
  for (const pass of passes) {
    const scales = Array.from(
      { length: BIN_WORDS },
      (_, word) => powerScale(pass, job) * 2 ** (LOWEST_BIT + 32 * word),
    );
    for (let bin = 0; bin < estimate.length; bin++)
      for (const scale of scales) estimate[bin] += scale * words[at++];
  }
  return estimate;
}

/** The twin of the task `traceTail`, for a run of batches. */
export async function* traceTailOnGpu(
  gpu: Gpu,
  work: TailWork,
  { signal, timing }: Run,
): AsyncGenerator<Float64Array> {
  const setupBegan = performance.now();
  const pipelines = await Promise.all(
    ['emit', 'gather'].map((entry) => gpu.pipeline(`tail ${entry}`, CODE, entry, { WORKGROUP_SIZE })),
  );
  const passes = new TailPasses(gpu, pipelines, work);
  const batchBytes = passes.binBytes * work.batchAt(0).passes.length;
  const most = Math.max(
    1,
    Math.min(work.count, MOST_BATCHES_PER_ROUND, Math.floor(MOST_BYTES_PER_ROUND / batchBytes)),
  );
  const results = gpu.buffer('tail results', most * batchBytes);
  timing.setupMs += performance.now() - setupBegan;
  try {
    for (let done = 0, size = gpu.info.software ? 1 : 4; done < work.count;) {
      signal?.throwIfAborted();
      const began = performance.now();
      const batches = Array.from({ length: Math.min(size, most, work.count - done) }, () =>
        work.batchAt(done++),
      );
      batches.forEach((batch, i) => passes.submit(batch, results, i * batchBytes));
      const bytes = await gpu.read(results, batches.length * batchBytes, timing);
      size = Math.ceil((batches.length * ROUND_MS) / (performance.now() - began + 1));
      for (const [i, batch] of batches.entries()) yield decode(batch, new Uint32Array(bytes, i * batchBytes));
    }
  } finally {
    passes.destroy();
    results.destroy();
  }
}
