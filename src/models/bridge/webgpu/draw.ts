import { packRecords, type RecordOf } from '../../../backends/records.ts';
import type { Bindings, GpuJob, Range } from '../../../backends/webgpu/job.ts';
import { itemsOf, MOST_PATHS, recordWordsOf, type Share, type Span } from '../job.ts';
import { Effort, Pending, Queue, Wait, WORKGROUP_SIZE } from '../layouts.ts';
import { byItem, checkSurvivors } from '../survivors.ts';

/**
 * The most hops that a dispatch can try, even if every attempt fails at its last. A slow integrated GPU in a large
 * mesh needs a small part of a driver's two seconds for them.
 */
export const dispatchHops = (isSlow: boolean): number => (isSlow ? 2 ** 19 : 2 ** 22);
/** Leaves a dispatch 2,048 workgroups. */
const THREAD_HOPS = 32;
const MOST_RECORD_BYTES = 2 ** 24;
/** A trial measures an acceptance from a few dozen paths, so tries are planned for this share of it. */
const CAUTION = 0.7;
/** Tries are planned until no more than this many items are expected to be left. */
const FEW_LEFT = 0.01;
const MOST_LANES = 2 ** 15;

/** What a share's paths are drawn with. */
export interface Kit {
  pipeline: GPUComputePipeline;
  /** The scene, the materials and the sampler's tables. */
  tables: Bindings;
  share: Share;
}

/** One order's paths in one wave. The device is given a round of work, and then tells one count. */
export abstract class Draw {
  /** Where the records end up. */
  records!: GPUBuffer;
  protected readonly job: GpuJob;
  protected readonly kit: Kit;
  protected readonly span: Span;
  protected readonly items: number;
  protected readonly recordBytes: number;
  protected readonly queue: GPUBuffer;
  protected readonly own: Bindings;
  private readonly effort: GPUBuffer;

  constructor(job: GpuJob, kit: Kit, span: Span, jobRecord: Uint8Array, isQueued = false) {
    this.job = job;
    this.kit = kit;
    this.span = span;
    this.items = itemsOf(kit.share, span);
    this.recordBytes = 4 * recordWordsOf(kit.share, span);
    this.effort = job.buffer('bridge effort', Effort.bytes, 'uniform');
    this.queue = job.buffer('bridge queue', Queue.bytes + Pending.bytes * (isQueued ? this.items : 1));
    this.own = { 1: job.buffer('bridge job', jobRecord, 'uniform'), 6: this.effort, 7: this.queue };
  }

  get count(): Range {
    return [this.queue, Queue.bytes];
  }

  get output(): Range {
    return [this.records, this.items * this.recordBytes];
  }

  /** Dispatches about this many hops at most, and tells whether that is likely to finish the job. */
  abstract advance(hops: number): boolean;

  /** Hears the count at the end of a round, and tells whether the records are whole. */
  abstract hear(count: number): boolean;

  /** The records by ascending item, from the bytes of `output`. */
  survivors(bytes: ArrayBuffer): Uint32Array {
    return new Uint32Array(bytes);
  }

  protected mostThreads(attemptsPerLane: number): number {
    return Math.floor(dispatchHops(this.job.gpu.isSlow) / (attemptsPerLane * (this.kit.share.order + 1)));
  }

  /** Returns the most hops that it can take. */
  protected dispatch(effort: RecordOf<typeof Effort> & { slots: number }, drawn: GPUBuffer): number {
    const { slots, lanes = 1, attemptsPerLane = 1 } = effort;
    const { pipeline, tables, share } = this.kit;
    this.job.write(this.effort, packRecords(Effort, [{ ...effort, lanes, attemptsPerLane }]));
    this.job.dispatch(
      pipeline,
      { ...tables, ...this.own, 8: drawn },
      Math.ceil((slots * lanes) / WORKGROUP_SIZE),
    );
    return slots * lanes * attemptsPerLane * (share.order + 1);
  }
}

/** One attempt for each item, and every one valid. */
export class FreeDraw extends Draw {
  protected next = 0;
  protected room = this.items;

  advance(hops: number): boolean {
    this.records ??= this.job.buffer('bridge survivors', this.room * this.recordBytes);
    while (hops > 0 && this.next < this.items) {
      const left = this.items - this.next;
      const slots = Math.ceil(left / Math.ceil(left / this.mostThreads(1)));
      hops -= this.dispatch({ slots, firstItem: this.next, room: this.room }, this.records);
      this.next += slots;
    }
    return this.next === this.items;
  }

  hear(_count: number): boolean {
    return this.next === this.items;
  }
}

/** One attempt for each item, of which few survive. Their room is read with their count, so that one wait does. */
export class RejectionDraw extends FreeDraw {
  private found = 0;

  /** Makes room for this share of the items, and to spare. */
  expecting(share: number, mostBytes = MOST_RECORD_BYTES): this {
    const allowed = MOST_PATHS * (this.span.to - this.span.from);
    const most = Math.min(this.items, allowed, Math.floor(mostBytes / this.recordBytes));
    this.room = Math.min(most, Math.ceil(1.5 * share * this.items) + 1024);
    return this;
  }

  override get output(): Range {
    return [this.records, this.room * this.recordBytes];
  }

  override hear(count: number): boolean {
    checkSurvivors((this.found = count), this.span.to - this.span.from);
    if (count <= this.room) return this.next === this.items;
    this.expecting(count / this.next, Infinity);
    this.job.release(this.records);
    this.records = this.job.buffer('bridge survivors', this.room * this.recordBytes);
    this.job.clear(this.queue);
    this.next = 0;
    return false;
  }

  override survivors(bytes: ArrayBuffer): Uint32Array {
    return byItem(new Uint32Array(bytes, 0, (this.found * this.recordBytes) / 4), this.recordBytes / 4);
  }
}

/** Attempts for each item until one is valid. The acceptance says how many dispatches that will take. */
export class ExactDraw extends Draw {
  private readonly settle: GPUComputePipeline;
  private readonly waits: GPUBuffer;
  /** The items that are expected to have no path yet. */
  private left = this.items;
  private isQueued = 0;

  constructor(job: GpuJob, kit: Kit, span: Span, jobRecord: Uint8Array, settle: GPUComputePipeline) {
    super(job, kit, span, jobRecord, true);
    this.settle = settle;
    this.records = job.buffer('bridge survivors', this.items * this.recordBytes);
    this.waits = job.buffer('bridge waits', this.items * Wait.bytes);
  }

  advance(hops: number): boolean {
    const { job, items, recordBytes } = this;
    const { order, acceptance } = this.kit.share;
    const attemptsPerLane = Math.max(1, Math.floor(Math.min(THREAD_HOPS / (order + 1), 3 / acceptance)));
    const perLane = -attemptsPerLane * Math.log1p(-CAUTION * acceptance);
    const threads = Math.min(this.mostThreads(attemptsPerLane), Math.floor(MOST_RECORD_BYTES / recordBytes));
    // Threads that would stand idle try further attempts, and so save dispatches.
    const idle = job.gpu.isSlow ? 2 ** 9 : 2 ** 16;
    while (hops > 0 && this.left > FEW_LEFT) {
      const { left, isQueued } = this;
      const queued = Math.min(items, Math.ceil(left + 4 * Math.sqrt(left) + 2));
      const enough = Math.log((2 * left) / FEW_LEFT) / perLane;
      const wanted = Math.max(1 / (attemptsPerLane * acceptance), Math.min(enough, idle / queued));
      const lanes = Math.min(threads, MOST_LANES, Math.ceil(wanted));
      const slots = Math.ceil(queued / Math.ceil(queued / Math.floor(threads / lanes)));
      const drawn = job.buffer('bridge tries', slots * lanes * recordBytes);
      hops -= this.dispatch({ slots, lanes, attemptsPerLane, isQueued, room: items }, drawn);
      job.clear(this.queue, 0, Queue.bytes);
      const bindings = { ...this.own, 8: drawn, 9: this.records, 10: this.waits };
      job.dispatch(this.settle, bindings, Math.ceil(items / WORKGROUP_SIZE));
      job.release(drawn);
      this.left += Math.min(left, slots) * Math.expm1(-lanes * perLane);
      this.isQueued = 1;
    }
    return this.left <= FEW_LEFT;
  }

  hear(count: number): boolean {
    this.left = count;
    return count === 0;
  }
}
