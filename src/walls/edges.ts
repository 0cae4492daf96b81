// Straight edges in a picture: pixels whose gradients agree are grown into regions, and a line is fitted to each.
import type { Segment } from './geometry.ts';
import type { Ink } from './ink.ts';

/** The least change of darkness from one pixel to the next that is an edge, and not the noise of a JPEG file. */
const LEAST_GRADIENT = 0.025;
/** The cosine of the largest angle between a pixel's gradient and its region's. */
const AGREEMENT = Math.cos(Math.PI / 7);
const LEVELS = 64;

interface Gradients {
  width: number;
  /** Unit vectors, towards the dark. */
  x: Float32Array;
  y: Float32Array;
  /** 0 where there is no edge, or once the pixel is in a region. */
  size: Float32Array;
}

function gradientsOf({ width, height, values: v }: Ink): Gradients {
  const [x, y, size] = [0, 1, 2].map(() => new Float32Array(v.length));
  for (let row = 1; row < height - 1; row++) {
    for (let i = row * width + 1; i < (row + 1) * width - 1; i++) {
      const rising = v[i + width + 1] - v[i - width - 1];
      const falling = v[i - width + 1] - v[i + width - 1];
      const gx = (2 * (v[i + 1] - v[i - 1]) + rising + falling) / 8;
      const gy = (2 * (v[i + width] - v[i - width]) + rising - falling) / 8;
      const length = Math.sqrt(gx * gx + gy * gy);
      if (length < LEAST_GRADIENT) continue;
      x[i] = gx / length;
      y[i] = gy / length;
      size[i] = length;
    }
  }
  return { width, x, y, size };
}

/** The pixels that are on an edge, sharpest first, by a counting sort. */
function sharpestFirst(size: Float32Array): Uint32Array {
  const levelOf = (i: number) => Math.max(0, LEVELS - 1 - Math.floor(size[i] * 2 * LEVELS));
  const starts = new Uint32Array(LEVELS + 1);
  for (let i = 0; i < size.length; i++) if (size[i] > 0) starts[levelOf(i) + 1]++;
  for (let level = 0; level < LEVELS; level++) starts[level + 1] += starts[level];
  const order = new Uint32Array(starts[LEVELS]);
  for (let i = 0; i < size.length; i++) if (size[i] > 0) order[starts[levelOf(i)]++] = i;
  return order;
}

interface EdgePixel {
  x: number;
  y: number;
  weight: number;
}

function grow(seed: number, { width, x, y, size }: Gradients): { pixels: EdgePixel[]; dark: number[] } {
  const pixels: EdgePixel[] = [];
  const queue: number[] = [];
  let [sumX, sumY] = [0, 0];
  const take = (i: number) => {
    pixels.push({ x: (i % width) + 0.5, y: Math.floor(i / width) + 0.5, weight: size[i] });
    sumX += x[i] * size[i];
    sumY += y[i] * size[i];
    size[i] = 0;
    queue.push(i);
  };
  take(seed);
  for (const from of queue) {
    const least = AGREEMENT * Math.sqrt(sumX * sumX + sumY * sumY);
    for (let row = from - width; row <= from + width; row += width)
      for (let i = row - 1; i <= row + 1; i++) if (size[i] > 0 && x[i] * sumX + y[i] * sumY > least) take(i);
  }
  return { pixels, dark: [sumX, sumY] };
}

/** Fits a line to a region, or to each half of one that bends. */
function fit(pixels: EdgePixel[], dark: number[], grain: number, edges: Segment[]): void {
  if (pixels.length < 4 * grain * grain) return;
  let [total, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (const pixel of pixels) {
    total += pixel.weight;
    x += pixel.weight * pixel.x;
    y += pixel.weight * pixel.y;
  }
  [x, y] = [x / total, y / total];
  for (const pixel of pixels) {
    xx += pixel.weight * (pixel.x - x) ** 2;
    xy += pixel.weight * (pixel.x - x) * (pixel.y - y);
    yy += pixel.weight * (pixel.y - y) ** 2;
  }
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const side = (dark[1] * Math.cos(angle) - dark[0] * Math.sin(angle)) / Math.hypot(dark[0], dark[1]);
  if (Math.abs(side) < 0.7) return;
  const [u, v] = [Math.cos(angle) * Math.sign(side), Math.sin(angle) * Math.sign(side)];
  const along = (pixel: EdgePixel) => (pixel.x - x) * u + (pixel.y - y) * v;
  let [start, end] = [Infinity, -Infinity];
  for (const pixel of pixels) {
    start = Math.min(start, along(pixel));
    end = Math.max(end, along(pixel));
  }
  if (end - start < 2.5 * grain) return;
  const count = Math.min(8, Math.floor((end - start) / (4 * grain)));
  const stretches = Array.from({ length: count }, () => ({ weight: 0, across: 0 }));
  for (const pixel of count > 2 ? pixels : []) {
    const stretch =
      stretches[Math.min(count - 1, Math.floor((count * (along(pixel) - start)) / (end - start)))];
    stretch.weight += pixel.weight;
    stretch.across += pixel.weight * ((pixel.y - y) * u - (pixel.x - x) * v);
  }
  if (stretches.some(({ weight, across }) => Math.abs(across) > 0.6 * grain * weight)) {
    for (const isFirst of [true, false])
      fit(
        pixels.filter((pixel) => along(pixel) < (start + end) / 2 === isFirst),
        dark,
        grain,
        edges,
      );
    return;
  }
  edges.push({
    from: [x + (start - 0.5) * u, y + (start - 0.5) * v],
    to: [x + (end + 0.5) * u, y + (end + 0.5) * v],
  });
}

/** A picture's straight edges in pixels, with the dark on the left. `grain` is the size of its finest detail. */
export function edgesOf(ink: Ink, grain: number): Segment[] {
  const gradients = gradientsOf(ink);
  const edges: Segment[] = [];
  for (const seed of sharpestFirst(gradients.size)) {
    if (gradients.size[seed] === 0) continue;
    const { pixels, dark } = grow(seed, gradients);
    fit(pixels, dark, grain, edges);
  }
  return edges;
}
