import { platform } from '#platform';
import { BackendError, messageOf } from '../../core/errors.ts';
import type { Timing } from '../../result/link.ts';
import type { Geometry } from '../../scene/packed/index.ts';
import { elapsedMs, PassClock } from './clock.ts';

/** The flags of GPUBufferUsage and GPUMapMode, which Node does not have as globals. */
const MAP_READ = 0x1;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;

export interface AdapterInfo {
  name: string;
  software: boolean;
}

/** A WebGPU device, with the pipelines and the scene that it keeps between runs. */
export class Gpu {
  readonly device: GPUDevice;
  readonly info: AdapterInfo;
  readonly clock: PassClock;
  /** Why the device is of no more use, once it is not. */
  failure?: string;
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();
  private scene?: { geometry: Geometry; buffer: GPUBuffer };

  constructor(device: GPUDevice, info: AdapterInfo) {
    this.device = device;
    this.info = info;
    this.clock = new PassClock(device);
    void device.lost.then(({ message }) => (this.failure ??= `the device was lost (${message})`));
    device.addEventListener('uncapturederror', ({ error }) => (this.failure ??= error.message));
  }

  /** Compiles once for each label. The bind group layouts are those of the entry point. */
  pipeline(label: string, code: string, entryPoint: string, constants?: Record<string, number>) {
    const pipeline =
      this.pipelines.get(label) ??
      this.guard(
        this.device.createComputePipelineAsync({
          label,
          layout: 'auto',
          compute: { module: this.device.createShaderModule({ label, code }), entryPoint, constants },
        }),
      );
    this.pipelines.set(label, pipeline);
    return pipeline;
  }

  /** A buffer that holds `contents`, or that many zero bytes. The caller destroys it. */
  buffer(
    label: string,
    contents: ArrayBufferView | number,
    kind: 'storage' | 'uniform' = 'storage',
  ): GPUBuffer {
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    if (bytes > this.device.limits.maxStorageBufferBindingSize) {
      throw new BackendError(
        `the buffer "${label}" needs ${Math.ceil(bytes / 1e6)} MB, more than this device allows`,
      );
    }
    const size = Math.max(64, Math.ceil(bytes / 16) * 16);
    const usage = (kind === 'storage' ? STORAGE : UNIFORM) | COPY_SRC | COPY_DST;
    const buffer = this.device.createBuffer({ label, size, usage });
    if (typeof contents !== 'number') this.write(buffer, contents);
    return buffer;
  }

  write(buffer: GPUBuffer, contents: ArrayBufferView, offset = 0): void {
    this.device.queue.writeBuffer(
      buffer,
      offset,
      contents.buffer as ArrayBuffer,
      contents.byteOffset,
      contents.byteLength,
    );
  }

  /** The `scene` of shaders/trace.wgsl. The last one is kept; others are left to the garbage collector. */
  sceneBuffer(geometry: Geometry): GPUBuffer {
    if (this.scene?.geometry !== geometry) {
      const { nodes, packets, skin } = geometry;
      const buffer = this.buffer('scene', 16 + nodes.byteLength + packets.byteLength);
      this.write(buffer, Uint32Array.of(nodes.length / 4));
      this.write(buffer, Float32Array.of(skin), 4);
      this.write(buffer, nodes, 16);
      this.write(buffer, packets, 16 + nodes.byteLength);
      this.scene = { geometry, buffer };
    }
    return this.scene.buffer;
  }

  /** Group 0 of a pipeline, from buffers by their binding numbers. */
  bind(pipeline: GPUComputePipeline, buffers: Record<number, GPUBuffer | GPUBufferBinding>): GPUBindGroup {
    return this.device.createBindGroup({
      label: pipeline.label,
      layout: pipeline.getBindGroupLayout(0),
      entries: Object.entries(buffers).map(([binding, entry]) => ({
        binding: Number(binding),
        resource: 'buffer' in entry ? entry : { buffer: entry },
      })),
    });
  }

  /** Waits for the work submitted so far, and reads back the start of a buffer. */
  async read(buffer: GPUBuffer, bytes: number, timing?: Timing): Promise<ArrayBuffer> {
    await this.guard(this.device.queue.onSubmittedWorkDone());
    const began = performance.now();
    const staging = this.device.createBuffer({
      label: `${buffer.label} read-back`,
      size: bytes + this.clock.bytes,
      usage: MAP_READ | COPY_DST,
    });
    try {
      const encoder = this.device.createCommandEncoder({ label: staging.label });
      encoder.copyBufferToBuffer(buffer, 0, staging, 0, bytes);
      this.clock.copyTo(encoder, staging, bytes);
      this.device.queue.submit([encoder.finish()]);
      await this.guard(staging.mapAsync(MAP_READ));
      const mapped = staging.getMappedRange();
      if (timing && mapped.byteLength > bytes)
        timing.deviceMs = (timing.deviceMs ?? 0) + elapsedMs(mapped.slice(bytes));
      return mapped.slice(0, bytes);
    } finally {
      staging.destroy();
      if (timing) timing.readbackMs += performance.now() - began;
    }
  }

  /** Turns any failure of the device, up to the end of `work`, into a BackendError. */
  private async guard<T>(work: Promise<T>): Promise<T> {
    const value = await work.catch((error: unknown) => void (this.failure ??= messageOf(error)));
    if (this.failure !== undefined) throw new BackendError(this.failure);
    return value as T;
  }
}

async function findAdapter(): Promise<{ adapter: GPUAdapter; info: AdapterInfo }> {
  const adapter = await (await platform.webgpu()).requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new BackendError('there is no WebGPU adapter');
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || 'unnamed adapter';
  const software =
    isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render/i.test(`${name} ${architecture}`);
  return { adapter, info: { name, software } };
}

let current: Gpu | undefined;

/** The device, opened on first use and again after a failure. Rejects with a BackendError that says why not. */
export async function openGpu({ hardwareOnly = false } = {}): Promise<Gpu> {
  if (hardwareOnly && !platform.mayHaveGpu()) throw new BackendError('this machine has no GPU');
  const refuseSoftware = ({ software, name }: AdapterInfo) => {
    if (hardwareOnly && software)
      throw new BackendError(`the only WebGPU adapter is a software one (${name})`);
  };
  if (!current || current.failure !== undefined) {
    const { adapter, info } = await findAdapter();
    refuseSoftware(info);
    const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
    const device = await adapter
      .requestDevice({
        label: 'bridgewave',
        requiredLimits: { maxStorageBufferBindingSize, maxBufferSize },
        requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
      })
      .catch((error: unknown) => Promise.reject(new BackendError(messageOf(error))));
    current = new Gpu(device, info);
  }
  refuseSoftware(current.info);
  return current;
}
