import { BackendError, messageOf } from '../../core/errors.ts';
import type { Timing } from '../../result/link.ts';
import type { AdapterInfo } from '../webgpu/device.ts';
import { OBSTACLE_KERNEL } from './kernel.ts';
import { BOX_FLOATS, type Tree } from './tree.ts';

/** The little of gpu.js that is used. */
interface Texture {
  toArray(): Float32Array;
}
interface Kernel {
  (points: Float32Array, boxes: Float32Array, packets: Float32Array, boxCount: number, skin: number): Texture;
  setOutput(size: [number]): void;
}
type Library = new (settings: object) => { createKernel(source: string, settings: object): Kernel };

export interface Webgl {
  canvas: OffscreenCanvas;
  context: WebGL2RenderingContext;
  info: AdapterInfo;
}

let webgl: Webgl | undefined;

/** A WebGL2 context that works in a worker too. It is cheap, and does not load gpu.js. */
export function openWebgl(): Webgl {
  if (webgl && !webgl.context.isContextLost()) return webgl;
  if (typeof OffscreenCanvas === 'undefined') throw new BackendError('it needs a browser with WebGL2');
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('webgl2', { alpha: false, depth: false, antialias: false });
  if (!context?.getExtension('EXT_color_buffer_float'))
    throw new BackendError('this browser has no WebGL2 that renders to floats');
  const unmasked = context.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL;
  const name = String(context.getParameter(unmasked ?? context.RENDERER));
  const software = /swiftshader|llvmpipe|softpipe|software|basic render/i.test(name);
  return (webgl = { canvas, context, info: { name, software } });
}

async function loadLibrary(): Promise<Library> {
  // The Node build drops this branch, and gpu.js with it.
  if (!import.meta.env.SSR) return ((await import('gpu.js')) as unknown as { default: Library }).default;
  throw new BackendError('it runs in a browser only');
}

async function compile({ canvas, context }: Webgl): Promise<Kernel> {
  try {
    const GPU = await loadLibrary();
    return new GPU({ mode: 'webgl2', canvas, context }).createKernel(OBSTACLE_KERNEL, {
      argumentTypes: { points: 'Array', boxes: 'Array', packets: 'Array', boxCount: 'Float', skin: 'Float' },
      output: [1],
      dynamicArguments: true,
      dynamicOutput: true,
      precision: 'single',
      tactic: 'precision',
      pipeline: true,
      loopMaxIterations: 2 ** 24,
    });
  } catch (error) {
    throw error instanceof BackendError
      ? error
      : new BackendError(`gpu.js does not load (${messageOf(error)})`);
  }
}

const kernels = new WeakMap<Webgl, Kernel>();

/** Tests hops on the graphics card. Each point is four floats, the last being 1 if a hop leaves it for the next. */
export type ObstacleTest = (tree: Tree, points: Float32Array, timing: Timing) => Float32Array;

export async function openObstacleTest(): Promise<ObstacleTest> {
  const gl = openWebgl();
  const kernel = kernels.get(gl) ?? (await compile(gl));
  kernels.set(gl, kernel);
  return ({ boxes, packets, skin }, points, timing) => {
    let verdicts: Float32Array;
    try {
      kernel.setOutput([points.length / 4]);
      const texture = kernel(points, boxes, packets, boxes.length / BOX_FLOATS, skin);
      // Reading one pixel waits for the drawing, which keeps that time out of the read-back's.
      gl.context.readPixels(0, 0, 1, 1, gl.context.RGBA, gl.context.FLOAT, new Float32Array(4));
      const began = performance.now();
      verdicts = texture.toArray();
      timing.readbackMs += performance.now() - began;
    } catch (error) {
      throw new BackendError(`gpu.js failed (${messageOf(error)})`);
    }
    if (gl.context.isContextLost()) throw new BackendError('the WebGL context was lost');
    return verdicts;
  };
}
