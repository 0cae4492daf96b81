import drawShader from '../../../../shaders/bridge/draw.wgsl?raw';
import exactShader from '../../../../shaders/bridge/exact.wgsl?raw';
import freeShader from '../../../../shaders/bridge/free.wgsl?raw';
import jobShader from '../../../../shaders/bridge/job.wgsl?raw';
import pathShader from '../../../../shaders/bridge/path.wgsl?raw';
import streamShader from '../../../../shaders/bridge/stream.wgsl?raw';
import surfaceShader from '../../../../shaders/bridge/surface.wgsl?raw';
import randomShader from '../../../../shaders/random.wgsl?raw';
import traceShader from '../../../../shaders/trace.wgsl?raw';
import {
  fragmentsOf,
  objectsOf,
  packJob,
  packMaterials,
  samplerOf,
  SAMPLERS,
  type Plan,
  type Source,
  type Span,
  type Venue,
} from '../job.ts';
import type { Run } from '../../types.ts';
import { DrawPass, inStep, WORKGROUP_SIZE } from './pass.ts';
import type { Gpu } from '../../../backends/webgpu/device.ts';

const SHADER = [
  randomShader,
  traceShader,
  jobShader,
  streamShader,
  surfaceShader,
  pathShader,
  freeShader,
  exactShader,
  drawShader,
].join('\n');

/** The kernels' limit on the surfaces that one path passes through. */
const MOST_PASSES = 64;
const POINT_CAPACITIES = [5, 9, 32];

const uploaded = new WeakMap<Gpu, WeakMap<Uint32Array, GPUBuffer>>();

/** A table of the scene, which is uploaded once and lives as long as its words do. */
function sceneTable(gpu: Gpu, label: string, words: Uint32Array): GPUBuffer {
  const buffers = uploaded.get(gpu) ?? new WeakMap<Uint32Array, GPUBuffer>();
  const buffer = buffers.get(words) ?? gpu.buffer(label, words);
  uploaded.set(gpu, buffers.set(words, buffer));
  return buffer;
}

/** Draws a link's paths, and tests them, in compute shaders. */
export async function webgpuSource(gpu: Gpu, run: Run, venue: Venue, plan: Plan): Promise<Source> {
  const began = performance.now();
  const sampler = samplerOf(venue.settings);
  const points = POINT_CAPACITIES.find((capacity) => plan.shares.every(({ order }) => order + 2 <= capacity));
  const passesKept = objectsOf(venue).length > 0 ? MOST_PASSES : 1;
  const hasFragments = fragmentsOf(venue).length > 0;
  const pipeline = await gpu.pipeline(
    `bridge ${sampler}, ${points} points, ${passesKept} passes${hasFragments ? ', fragments' : ''}`,
    `const MOST_POINTS = ${points};\nconst MOST_PASSES = ${passesKept}u;\n${SHADER}`,
    'bridgeDraw',
    { SAMPLER: SAMPLERS.indexOf(sampler), HAS_FRAGMENTS: Number(hasFragments), WORKGROUP_SIZE },
  );
  const tables = {
    0: gpu.sceneBuffer(venue.geometry),
    3: sceneTable(gpu, 'bridge objects', objectsOf(venue)),
    4: sceneTable(gpu, 'bridge fragments', fragmentsOf(venue)),
    2: gpu.buffer('bridge materials', packMaterials(venue.materials)),
  };
  const chains = new Map<Uint32Array | undefined, GPUBuffer>();
  const passes = plan.shares.map((share) => {
    const chain = chains.get(share.chain) ?? gpu.buffer('bridge chain', share.chain ?? 0);
    chains.set(share.chain, chain);
    return new DrawPass(gpu, sampler, pipeline, { ...tables, 5: chain }, share);
  });
  run.timing.setupMs += performance.now() - began;

  const draw = (span: Span) =>
    inStep(
      gpu,
      run,
      passes.map((pass, i) => pass.draw(packJob(venue, plan, plan.shares[i], span), span)),
    );
  const close = () => {
    for (const owned of [...passes, ...chains.values(), tables[2]]) owned.destroy();
  };
  return Object.assign(draw, { close });
}
