/** GPUBufferUsage's QUERY_RESOLVE and COPY_SRC. */
const RESOLVE_USAGE = 0x200 | 0x4;
const MOST_PASSES = 512;

/** Times compute passes on the device itself, where the adapter has timestamp queries. */
export class PassClock {
  private readonly queries?: { set: GPUQuerySet; resolved: GPUBuffer };
  private passes = 0;

  constructor(device: GPUDevice) {
    if (!device.features.has('timestamp-query')) return;
    const label = 'pass times';
    this.queries = {
      set: device.createQuerySet({ label, type: 'timestamp', count: 2 * MOST_PASSES }),
      resolved: device.createBuffer({ label, size: 16 * MOST_PASSES, usage: RESOLVE_USAGE }),
    };
  }

  /** The `timestampWrites` of the next pass, which has to be submitted before the next read-back. */
  nextPass(): GPUComputePassTimestampWrites | undefined {
    if (!this.queries || this.passes === MOST_PASSES) return undefined;
    const first = 2 * this.passes++;
    return { querySet: this.queries.set, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
  }

  reset(): void {
    this.passes = 0;
  }

  /** The size of the timestamps that wait to be copied. */
  get bytes(): number {
    return 16 * this.passes;
  }

  /** Copies the waiting timestamps into a buffer, and starts again. */
  copyTo(encoder: GPUCommandEncoder, buffer: GPUBuffer, offset: number): void {
    if (!this.queries || this.passes === 0) return;
    encoder.resolveQuerySet(this.queries.set, 0, 2 * this.passes, this.queries.resolved, 0);
    encoder.copyBufferToBuffer(this.queries.resolved, 0, buffer, offset, this.bytes);
    this.passes = 0;
  }
}

/** The milliseconds in copied timestamps. A pass that the device's clock went backwards in counts as none. */
export function elapsedMs(timestamps: ArrayBuffer): number {
  const times = new BigInt64Array(timestamps);
  let total = 0;
  for (let i = 0; i < times.length; i += 2) total += Math.max(0, Number(times[i + 1] - times[i]));
  return total / 1e6;
}
