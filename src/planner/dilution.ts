import type { Vec3 } from '../math/vector.ts';

/** The Fisher information of ranges about x, y and a shared offset: the sums of w·(ux², ux·uy, uy², ux, uy, 1). */
export const INFORMATION_FLOATS = 6;

/** Adds a range from `anchor` to a tag at (x, y, z), with a weight of one over its variance. */
export function addRange(
  sums: Float32Array | Float64Array,
  at: number,
  anchor: Vec3,
  [x, y, z]: Vec3,
  weight: number,
): void {
  const distance = Math.hypot(x - anchor[0], y - anchor[1], z - anchor[2]) || 1;
  const [ux, uy] = [(x - anchor[0]) / distance, (y - anchor[1]) / distance];
  sums[at] += weight * ux * ux;
  sums[at + 1] += weight * ux * uy;
  sums[at + 2] += weight * uy * uy;
  sums[at + 3] += weight * ux;
  sums[at + 4] += weight * uy;
  sums[at + 5] += weight;
}

/** The least mean square of the horizontal error. `prior` is information that is had in every direction. */
export function leastVariance(sums: Float64Array, differences: boolean, prior = 0): number {
  const lost = differences ? 1 / (sums[5] + 1e-9) : 0;
  const xx = sums[0] - lost * sums[3] * sums[3] + prior;
  const xy = sums[1] - lost * sums[3] * sums[4];
  const yy = sums[2] - lost * sums[4] * sums[4] + prior;
  const determinant = xx * yy - xy * xy;
  return determinant > 1e-12 ? (xx + yy) / determinant : Infinity;
}

/** The horizontal dilution of precision: the position error for each metre of range error. */
export function dilutionOf(anchors: readonly Vec3[], tag: Vec3, differences: boolean): number {
  const sums = new Float64Array(INFORMATION_FLOATS);
  for (const anchor of anchors) addRange(sums, 0, anchor, tag, 1);
  return Math.sqrt(leastVariance(sums, differences));
}
