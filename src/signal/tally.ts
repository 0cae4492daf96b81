import type { Distribution } from './types.ts';

/** Quantiles are exact up to this many values. */
const LEVEL_SIZE = 4096;
const QUANTILE_STEPS = 20;

/** A running summary of one quantity, as plain data. It holds at most 16 levels, for 100 million values. */
export interface Tally {
  count: number;
  mean: number;
  /** The sum of squared deviations from the mean. */
  squares: number;
  least: number;
  most: number;
  /** Each value in level k stands for 2^k of the originals (Manku, Rajagopalan and Lindsay). */
  levels: number[][];
  halvings: number[];
}

export const newTally = (): Tally => ({
  count: 0,
  mean: 0,
  squares: 0,
  least: Infinity,
  most: -Infinity,
  levels: [[]],
  halvings: [],
});

/** Sorts a full level and passes every other value up, odd and even ones by turns so that no bias builds. */
function insert(tally: Tally, level: number, value: number): void {
  const values = (tally.levels[level] ??= []);
  if (values.length === LEVEL_SIZE) {
    const sorted = Float64Array.from(values).sort();
    values.length = 0;
    tally.halvings[level] = (tally.halvings[level] ?? 0) + 1;
    for (let i = tally.halvings[level] % 2; i < LEVEL_SIZE; i += 2) insert(tally, level + 1, sorted[i]);
  }
  values.push(value);
}

export function addValue(tally: Tally, value: number): void {
  const shift = value - tally.mean;
  tally.mean += shift / ++tally.count;
  tally.squares += shift * (value - tally.mean);
  if (value < tally.least) tally.least = value;
  if (value > tally.most) tally.most = value;
  insert(tally, 0, value);
}

export function mergeTally(tally: Tally, other: Tally): void {
  if (other.count === 0) return;
  const shift = other.mean - tally.mean;
  const share = other.count / (tally.count + other.count);
  tally.squares += other.squares + shift * shift * tally.count * share;
  tally.mean += shift * share;
  tally.count += other.count;
  tally.least = Math.min(tally.least, other.least);
  tally.most = Math.max(tally.most, other.most);
  other.levels.forEach((values, level) => values.forEach((value) => insert(tally, level, value)));
}

/** Gives the quantile at a fraction, interpolated between ranks. The tally must not be empty. */
export function quantileOf(tally: Tally): (fraction: number) => number {
  const levels = tally.levels.map((values) => Float64Array.from(values).sort());
  const all = levels.length === 1 ? levels[0] : Float64Array.from(tally.levels.flat()).sort();
  const countUpTo = (value: number) =>
    levels.reduce((sum, values, level) => sum + 2 ** level * firstWhere(values, (v) => v > value), 0);
  const atRank = (rank: number) => all[firstWhere(all, (value) => countUpTo(value) > rank)];
  return (fraction) => {
    if (fraction === 0 || fraction === 1) return fraction ? tally.most : tally.least;
    const rank = fraction * (tally.count - 1);
    const below = atRank(Math.floor(rank));
    return below + (rank % 1) * (atRank(Math.ceil(rank)) - below);
  };
}

/** Bisects for the first index at which `holds` is true, as it is from there on. */
function firstWhere(sorted: Float64Array, holds: (value: number) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(sorted[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The 97.5% point of Student's t: tabled where its series in 1/freedom is poor. */
function studentT(freedom: number): number {
  const series =
    1.959964 + 2.372272 / freedom + 2.822499 / freedom ** 2 + 2.55585 / freedom ** 3 + 1.5895 / freedom ** 4;
  return [12.7062, 4.3027, 3.1824, 2.7764][freedom - 1] ?? series;
}

export function distributionOf(tally: Tally): Distribution | null {
  const { count, mean, squares } = tally;
  if (count === 0) return null;
  const quantile = quantileOf(tally);
  const quantiles = Array.from({ length: QUANTILE_STEPS + 1 }, (_, i) => quantile(i / QUANTILE_STEPS));
  if (count === 1) return { count, standardDeviation: null, confidence95: null, quantiles };
  const standardDeviation = Math.sqrt(Math.max(0, squares) / (count - 1));
  const margin = (studentT(count - 1) * standardDeviation) / Math.sqrt(count);
  return { count, standardDeviation, confidence95: [mean - margin, mean + margin], quantiles };
}
