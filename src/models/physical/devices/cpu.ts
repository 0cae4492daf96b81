import type { Kernels } from '../../../backends/cpu/memory.ts';
import { BUFFERS, Hit, KERNELS } from '../layouts.ts';
import type { World } from '../world.ts';
import { bytesIn, type BufferName, type Device, type KernelName } from './device.ts';

/** What kernels/physical exports. */
interface Exports {
  bindBuffer(binding: number, address: number): void;
  runKernel(kernel: number, threads: number): void;
  confirmPaths(ends: number, listed: number, room: number, used: number): number;
}

const KERNEL_NAMES = Object.keys(KERNELS);

/** Runs the kernels in a worker, one thread after another. It lasts for one task. */
export class CpuDevice implements Device {
  readonly isParallel = false;
  private readonly memory: Kernels;
  private readonly call: Exports;
  private readonly buffers = new Map<BufferName, { address: number; bytes: number }>();

  constructor(memory: Kernels, { geometry, shapes }: World) {
    this.memory = memory;
    this.call = memory.begin<Exports>(geometry, [shapes.planes, shapes.edges]);
    for (const name of ['planes', 'edges'] as const)
      this.call.bindBuffer(BUFFERS[name].binding, memory.addressOf(shapes[name]));
  }

  put(name: BufferName, parts: ArrayBufferView[], bytes = bytesIn(parts)): void {
    let address = this.bind(name, bytes);
    for (const { buffer, byteOffset, byteLength } of parts) {
      this.memory.view(Uint8Array, address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
      address += byteLength;
    }
  }

  zeros(name: BufferName, bytes: number): void {
    const address = this.bind(name, bytes);
    this.memory.view(Uint8Array, address, bytes).fill(0);
  }

  run(kernel: KernelName, threads: number): void {
    this.call.runKernel(KERNEL_NAMES.indexOf(kernel), threads);
  }

  read<Name extends BufferName>(wanted: Partial<Record<Name, number>>) {
    const entries = (Object.entries(wanted) as [Name, number][]).map(([name, bytes]) => [
      name,
      this.copy(this.buffers.get(name)?.address ?? 0, bytes),
    ]);
    return Promise.resolve(Object.fromEntries(entries) as Record<Name, ArrayBuffer>);
  }

  /**
   * What takes the place of `solvePaths` when mirror paths are wanted in double precision. `ends` has the
   * transmitter and then the receivers. The paths' hits are kept if there is `room` for them all.
   */
  confirmer(ends: Float64Array, room: number) {
    const [endsAt, listed] = [this.memory.put(ends), room > 0 ? this.memory.reserve(room * Hit.bytes) : 0];
    let used = 0;
    return {
      confirm: () => void (used = this.call.confirmPaths(endsAt, listed, room, used)),
      hits: () => (used <= room ? this.copy(listed, used * Hit.bytes) : undefined),
    };
  }

  private copy(address: number, bytes: number): ArrayBuffer {
    return this.memory.view(Uint8Array, address, bytes).slice().buffer;
  }

  /** A buffer keeps its place while it is large enough. */
  private bind(name: BufferName, bytes: number): number {
    const old = this.buffers.get(name);
    if (old && old.bytes >= bytes) return old.address;
    const address = this.memory.reserve(bytes);
    this.buffers.set(name, { address, bytes });
    this.call.bindBuffer(BUFFERS[name].binding, address);
    return address;
  }
}
