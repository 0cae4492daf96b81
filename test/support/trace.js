import traceShader from '../../shaders/trace.wgsl?raw';
import { Kernels } from '../../src/backends/cpu/memory.ts';
import { kernelModule } from '../../src/backends/cpu/module.ts';
import { openGpu } from '../../src/backends/webgpu/device.ts';

const ENTRY = `
@group(0) @binding(1) var<storage, read> rays: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> hits: array<vec2f>;
@compute @workgroup_size(64) fn traceRays(@builtin(global_invocation_id) id: vec3u) {
  if (2u * id.x >= arrayLength(&rays)) { return; }
  let slot = closestHit(rays[2u * id.x].xyz, rays[2u * id.x + 1u].xyz, 1e30, 0.0);
  hits[id.x] = vec2f(select(-1.0, f32(facetOf(slot)), slot != 0u), hitDistance);
}`;

let kernels;

/** Each takes rays of eight floats (origin, 0, direction, 0), and gives a facet, or -1, and a distance for each. */
export const tracers = {
  async cpu(geometry, rays) {
    kernels ??= new Kernels(await kernelModule());
    kernels.begin(geometry);
    const hits = kernels.reserve(rays.length);
    kernels.core.traceRays(kernels.put(rays), rays.length / 8, hits);
    return kernels.view(Float32Array, hits, rays.length / 4).slice();
  },

  async webgpu(geometry, rays) {
    const gpu = await openGpu();
    const pipeline = await gpu.pipeline('trace rays', traceShader + ENTRY, 'traceRays');
    const input = gpu.buffer('rays', rays);
    const output = gpu.buffer('hits', rays.length);
    const encoder = gpu.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, gpu.bind(pipeline, [gpu.sceneBuffer(geometry), input, output]));
    pass.dispatchWorkgroups(Math.ceil(rays.length / 8 / 64));
    pass.end();
    gpu.device.queue.submit([encoder.finish()]);
    const hits = new Float32Array(await gpu.read(output, rays.length));
    input.destroy();
    output.destroy();
    return hits;
  },
};
