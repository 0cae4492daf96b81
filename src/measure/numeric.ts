export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Null for no values. */
export const mean = (values: readonly number[]): number | null =>
  values.length > 0 ? sum(values) / values.length : null;

/** Null for no values. */
export function median(values: readonly number[]): number | null {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted.length > 0 ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}

/** The index of the first of the largest values. */
export function strongest(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The first peak within `rangeDb` of the highest. The range has to stop short of the pulse's sidelobes. */
export function firstPeak(power: ArrayLike<number>, rangeDb: number): number {
  const floor = power[strongest(power)] * 10 ** (-rangeDb / 10);
  let i = 0;
  while (power[i] < floor || power[i + 1] > power[i]) i++;
  return i;
}

/** An rrc pulse's first sidelobe is 17 dB down. */
export const FIRST_PATH_RANGE_DB = 15;

/** Where between its neighbours a sampled peak lies, by the parabola through their logarithms. */
export function peakPlace(power: ArrayLike<number>, index: number): number {
  const [left, top, right] = [index - 1, index, index + 1].map((i) => Math.log(power[i]));
  const shift = (right - left) / (2 * (2 * top - left - right));
  return Math.abs(shift) <= 0.5 ? index + shift : index;
}
