import type { Moments } from '../../../signal/statistics.ts';
import { DB_PER_NEPER_OF_POWER } from '../estimate.ts';

/** A batch's record for a cell: Σp, Σp·t and Σp·t² of its whole tail, and then of the mirror paths in it. */
export const MOMENT_FLOATS = 6;

/**
 * A map has no search for long mirror paths, so a cell gets their mean over a sphere. A few discrete paths make up
 * that power, and their sum at the centre is taken to be uncertain by this share of the mean.
 */
const SPHERE_UNCERTAINTY = 0.3;

/** The standard errors of a cell's path gain and delay spread, to first order in the tail's moments. */
export function cellErrors(
  batches: Float32Array[],
  cell: number,
  whole: Moments,
): [gainDb: number, spreadNs: number] {
  const { totalPower, meanDelayNs: mean, rmsSpreadNs: spread } = whole;
  const errorOf = (ofPower: number, ofFirst: number, ofSecond: number) => {
    const effect = (m: Float32Array, at: number) =>
      (ofPower * m[at] + ofFirst * m[at + 1] + ofSecond * m[at + 2]) / totalPower;
    let [sum, squares, blurred] = [0, 0, 0];
    for (const moments of batches) {
      const value = effect(moments, MOMENT_FLOATS * cell);
      sum += value;
      squares += value * value;
      blurred += effect(moments, MOMENT_FLOATS * cell + 3);
    }
    const count = batches.length;
    if (count < 2) return 0;
    const variance = Math.max(0, squares - (sum * sum) / count) / (count * (count - 1));
    return Math.sqrt(variance + ((SPHERE_UNCERTAINTY * blurred) / count) ** 2);
  };
  return [
    DB_PER_NEPER_OF_POWER * errorOf(1, 0, 0),
    spread > 0 ? errorOf(mean * mean - spread * spread, -2 * mean, 1) / (2 * spread) : 0,
  ];
}
