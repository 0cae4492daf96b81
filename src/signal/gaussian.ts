// Circular complex Gaussians of mean power 1 from 24 random bits and two tables. None is over 10.2 dB above the mean.
import type { Random } from '../math/random.ts';

export const RADII = 2 ** 14;
export const TURN_BITS = 10;
export const TURN_STEPS = 2 ** TURN_BITS;

let tables: { radius: Float32Array; cos: Float32Array; sin: Float32Array } | undefined;

const around = (of: (angle: number) => number) =>
  Float32Array.from({ length: TURN_STEPS }, (_, i) => of((2 * Math.PI * i) / TURN_STEPS));

/** Equally likely magnitudes, and equal steps round the circle. */
export const gaussianTables = () =>
  (tables ??= {
    radius: Float32Array.from({ length: RADII }, (_, i) => Math.sqrt(-Math.log((i + 0.5) / RADII))),
    cos: around(Math.cos),
    sin: around(Math.sin),
  });

/** Writes `count` of them, as real and imaginary parts by turns. */
export function fillGaussians(pairs: Float64Array, count: number, random: Random): Float64Array {
  const { radius, cos, sin } = gaussianTables();
  for (let i = 0; i < count; i++) {
    const bits = (random.uniform() * RADII * TURN_STEPS) | 0;
    const size = radius[bits >> TURN_BITS];
    pairs[2 * i] = size * cos[bits & (TURN_STEPS - 1)];
    pairs[2 * i + 1] = size * sin[bits & (TURN_STEPS - 1)];
  }
  return pairs;
}
