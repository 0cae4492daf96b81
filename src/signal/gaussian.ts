import type { Random } from '../math/random.ts';

const RADII = 2 ** 14;
const TURNS = 2 ** 10;

let tables: { radius: Float32Array; cos: Float32Array } | undefined;

const makeTables = () => ({
  radius: Float32Array.from({ length: RADII }, (_, i) => Math.sqrt(-Math.log((i + 0.5) / RADII))),
  cos: Float32Array.from({ length: TURNS }, (_, i) => Math.cos((2 * Math.PI * i) / TURNS)),
});

/**
 * Writes `count` circular complex Gaussians of mean power 1, as real and imaginary parts by turns. Each takes one
 * random number and two tables, so none is more than 10.2 dB over the mean.
 */
export function fillGaussians(pairs: Float64Array, count: number, random: Random): Float64Array {
  const { radius, cos } = (tables ??= makeTables());
  for (let i = 0; i < count; i++) {
    const bits = (random.uniform() * RADII * TURNS) | 0;
    const size = radius[bits >> 10];
    pairs[2 * i] = size * cos[bits & (TURNS - 1)];
    pairs[2 * i + 1] = size * cos[(bits - TURNS / 4) & (TURNS - 1)];
  }
  return pairs;
}
