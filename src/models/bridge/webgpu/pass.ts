import { itemsOf, JOB_WORDS, recordWordsOf, type Share, type Span } from '../job.ts';
import { byItem, checkSurvivors, joined } from '../survivors.ts';
import type { Run } from '../../types.ts';
import type { Timing } from '../../../result/link.ts';
import type { Gpu } from '../../../backends/webgpu/device.ts';

export const WORKGROUP_SIZE = 64;
/**
 * The most hops that a dispatch can try, even if every attempt fails at its last. A slow integrated GPU in a large
 * mesh needs a small part of a driver's two seconds for them.
 */
const DISPATCH_HOPS = { hardware: 2 ** 22, software: 2 ** 19 };
const THREAD_HOPS = 64;
const MOST_RECORD_BYTES = 2 ** 24;
const HEADER_BYTES = 16;
/** Threads that a dispatch has at least, when only a few items are left. */
const FEWEST_THREADS = 1024;

/** Items from `first` on, or those listed. */
interface Batch {
  first: number;
  count: number;
  listed?: Uint32Array;
}

/** Each item has `lanes` threads, and each of those `perLane` attempts. */
interface Effort {
  firstAttempt: number;
  lanes: number;
  perLane: number;
}

/** Work that yields each buffer and length that it wants read, and is given the bytes. */
type Steps<T> = Generator<[GPUBuffer, number], T, ArrayBuffer>;

/** Runs pieces of work in step, so that they share each wait for the device. */
export async function inStep<T>(gpu: Gpu, { signal, timing }: Run, works: Steps<T>[]): Promise<T[]> {
  let states = works.map((work) => work.next());
  while (states.some(({ done }) => !done)) {
    const clocks = works.map((): Timing => ({ computeMs: 0, setupMs: 0, readbackMs: 0 }));
    const replies = await Promise.all(
      states.map((state, i) => (state.done ? undefined : gpu.read(...state.value, clocks[i]))),
    );
    timing.readbackMs += Math.max(...clocks.map(({ readbackMs }) => readbackMs));
    for (const { deviceMs } of clocks)
      if (deviceMs !== undefined) timing.deviceMs = (timing.deviceMs ?? 0) + deviceMs;
    signal?.throwIfAborted();
    states = replies.map((bytes, i) => (bytes ? works[i].next(bytes) : states[i]));
  }
  return states.map(({ value }) => value as T);
}

/** One order's paths on the device. Its dispatches follow one another, and share its buffers. */
export class DrawPass {
  private readonly gpu: Gpu;
  private readonly pipeline: GPUComputePipeline;
  private readonly tables: Record<number, GPUBuffer>;
  private readonly share: Share;
  private readonly isExact: boolean;
  private readonly isDense: boolean;
  private readonly job: GPUBuffer;
  private readonly grown: Record<string, GPUBuffer> = {};

  constructor(
    gpu: Gpu,
    sampler: string,
    pipeline: GPUComputePipeline,
    tables: Record<number, GPUBuffer>,
    share: Share,
  ) {
    this.gpu = gpu;
    this.pipeline = pipeline;
    this.tables = tables;
    this.share = share;
    this.isExact = sampler === 'exact';
    this.isDense = sampler !== 'rejection';
    this.job = gpu.buffer('bridge job', 4 * (JOB_WORDS + 8), 'uniform');
  }

  *draw(job: Uint32Array, span: Span): Steps<Uint32Array> {
    this.gpu.write(this.job, job);
    const words = recordWordsOf(this.share, span);
    const items = itemsOf(this.share, span);
    const perLane = this.isExact
      ? Math.ceil(Math.min(THREAD_HOPS / (this.share.order + 1), 8 / this.share.acceptance))
      : 1;
    const threads = this.mostThreads(perLane, words);
    const lanes = this.isExact ? Math.min(threads, Math.ceil(1 / (this.share.acceptance * perLane))) : 1;
    const size = Math.floor(threads / lanes);
    const parts: Uint32Array[] = [];
    for (let first = 0, found = 0; first < items; first += size) {
      const batch = { first, count: Math.min(size, items - first) };
      const effort = { firstAttempt: 0, lanes, perLane };
      const records = this.isExact
        ? yield* this.untilAllFound(batch, effort, words)
        : yield* this.dispatch(batch, effort, words);
      parts.push(byItem(records, words));
      checkSurvivors((found += parts[parts.length - 1].length / words), span.to - span.from);
    }
    return joined(parts);
  }

  destroy(): void {
    for (const buffer of [this.job, ...Object.values(this.grown)]) buffer.destroy();
  }

  private mostThreads(perLane: number, words: number): number {
    const { limits } = this.gpu.device;
    const hops = DISPATCH_HOPS[this.gpu.info.software ? 'software' : 'hardware'];
    const bytes = Math.min(MOST_RECORD_BYTES, limits.maxStorageBufferBindingSize - HEADER_BYTES);
    const ofWork = hops / (perLane * (this.share.order + 1));
    return Math.floor(
      Math.min(ofWork, bytes / (4 * words), limits.maxComputeWorkgroupsPerDimension * WORKGROUP_SIZE),
    );
  }

  /** Gives the items that are still without a path their next attempts, until none is. */
  private *untilAllFound(whole: Batch, first: Effort, words: number): Steps<Uint32Array> {
    const isFound = new Uint8Array(whole.count);
    const parts: Uint32Array[] = [];
    let pending = new Uint32Array(whole.count).map((_, i) => whole.first + i);
    for (let batch = whole, effort = first; pending.length > 0;) {
      const records = yield* this.dispatch(batch, effort, words);
      parts.push(records);
      for (let at = 0; at < records.length; at += words) isFound[records[at] - whole.first] = 1;
      pending = pending.filter((item) => !isFound[item - whole.first]);
      batch = { first: 0, count: pending.length, listed: pending };
      const lanes = Math.max(
        first.lanes,
        Math.min(8 * first.lanes, Math.floor(FEWEST_THREADS / pending.length)),
      );
      effort = { ...effort, firstAttempt: effort.firstAttempt + effort.lanes * effort.perLane, lanes };
    }
    return joined(parts);
  }

  private atLeast(label: string, bytes: number): GPUBuffer {
    if (!(this.grown[label]?.size >= bytes)) {
      this.grown[label]?.destroy();
      this.grown[label] = this.gpu.buffer(label, bytes);
    }
    return this.grown[label];
  }

  private *dispatch(
    { first, count, listed }: Batch,
    { firstAttempt, lanes, perLane }: Effort,
    words: number,
  ): Steps<Uint32Array> {
    const { gpu, pipeline } = this;
    const pending = this.atLeast('bridge pending items', listed?.byteLength ?? 0);
    const survivors = this.atLeast('bridge survivors', HEADER_BYTES + 4 * words * count * lanes);
    if (listed) gpu.write(pending, listed);
    gpu.write(
      this.job,
      Uint32Array.of(first, count, listed ? 1 : 0, lanes, firstAttempt, perLane),
      4 * JOB_WORDS,
    );
    const encoder = gpu.device.createCommandEncoder({ label: pipeline.label });
    encoder.clearBuffer(survivors, 0, HEADER_BYTES);
    const pass = encoder.beginComputePass({ label: pipeline.label, timestampWrites: gpu.clock.nextPass() });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, gpu.bind(pipeline, { ...this.tables, 1: this.job, 6: pending, 7: survivors }));
    pass.dispatchWorkgroups(Math.ceil((count * lanes) / WORKGROUP_SIZE));
    pass.end();
    gpu.device.queue.submit([encoder.finish()]);

    // Where nearly every thread has a survivor, their number and their records come back together.
    const read = (records: number): [GPUBuffer, number] => [survivors, HEADER_BYTES + 4 * words * records];
    let bytes = yield read(this.isDense ? count : 0);
    const [found] = new Uint32Array(bytes, 0, 1);
    if (bytes.byteLength < HEADER_BYTES + 4 * words * found) bytes = yield read(found);
    return new Uint32Array(bytes, HEADER_BYTES, words * found);
  }
}
