import type { Observation } from './types.ts';

/** A normal distribution's 90th percentile, in standard deviations. */
const P90 = 1.2816;
const WITHIN = 0.8;

/** The share of the measured ranges that lie within their predictions' intervals. */
export function coveredShare(measured: Observation[], predicted: Observation[]): number | null {
  const covered = measured.flatMap(({ rangeM }, i) => {
    const [low, high] = predicted[i].rangeIntervalM ?? [NaN, NaN];
    return rangeM === undefined ? [] : [rangeM >= low && rangeM <= high];
  });
  return covered.length > 0 ? covered.filter(Boolean).length / covered.length : null;
}

/**
 * The scatter between links that would put four in five measured ranges between their p10 and p90. `predicted` has
 * neither that scatter nor the offset. Spreads add as squares, which for a skewed error is only roughly so.
 */
export function scatterToCover(measured: Observation[], predicted: Observation[], offsetM: number): number {
  const needed = measured.flatMap(({ rangeM: found }, i) => {
    const { rangeM: middle, rangeIntervalM } = predicted[i];
    if (found === undefined || middle === undefined || !rangeIntervalM) return [];
    const error = found - offsetM - middle;
    const reach = rangeIntervalM[error < 0 ? 0 : 1] - middle;
    return [Math.sqrt(Math.max(0, error ** 2 - reach ** 2)) / P90];
  });
  return needed.sort((a, b) => a - b)[Math.ceil(WITHIN * needed.length) - 1] ?? 0;
}
