// What numbers show of themselves, whatever their titles say. A trace is one frame's or one profile's numbers.

export type Trace = Float64Array;

/** The evidence of this many traces is enough. */
const MOST_TRACES = 64;

export function some<Item>(items: readonly Item[], most = MOST_TRACES): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}

/** The middle one of the values that are numbers, or NaN. */
export function middle(values: ArrayLike<number>): number {
  // NaN is sorted to the end.
  const sorted = new Float64Array(values).sort();
  return sorted[(sorted.findLastIndex((value) => !Number.isNaN(value)) + 1) >> 1] ?? NaN;
}

export const greatest = (trace: Trace): number =>
  trace.reduce((most, value) => (value > most ? value : most), -Infinity);

/** The share of the traces' values that pass a test. */
export function shareOf(traces: readonly Trace[], test: (value: number) => boolean): number {
  let [passed, count] = [0, 0];
  for (const trace of traces)
    for (const value of trace) [passed, count] = [passed + Number(test(value)), count + 1];
  return passed / count;
}

/** The share of the steps from one value to the next that pass a test. */
export const shareOfSteps = (values: Trace, test: (step: number) => boolean): number =>
  shareOf([values.subarray(1).map((value, i) => value - values[i])], test) || 0;

export const rises = (values: Trace): boolean => shareOfSteps(values, (step) => step > 0) === 1;

/** The step of values that rise evenly, but for rounding. */
export function evenStep(values: readonly number[]): number | undefined {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  return values.every((value, i) => Math.abs(value - values[0] - i * step) < 0.2 * step) ? step : undefined;
}

/** A trace's greatest size over its usual one. An echo makes this large, and noise or a steady reading does not. */
export function peakRatio(trace: Trace): number {
  const sizes = trace.map(Math.abs);
  const peak = greatest(sizes);
  return peak > 0 ? peak / Math.max(middle(sizes), 1e-6 * peak) : 1;
}

/** Levels that are nearly all negative can be nothing but decibels. */
export const areNegativeLevels = (traces: readonly Trace[]): boolean =>
  traces[0].length >= 8 &&
  shareOf(traces, (value) => value < 0) > 0.8 &&
  shareOf(traces, (value) => value < -3) > 0.6 &&
  shareOf(traces, (value) => Math.abs(value) > 400 && value > -Infinity) === 0;

export const fromDecibels = (trace: Trace): Trace => trace.map((level) => 10 ** (level / 20));

/** Which way a channel's peaks run through columns of numbers: along each row, or down each column. */
export function directionOf(all: readonly Trace[]): 'rows' | 'columns' | undefined {
  const columns = all.filter((column) => column.length < 8 || !rises(column));
  if (columns.length < 8) return 'columns';
  if (columns[0].length < 8) return 'rows';
  const rows = some([...columns[0].keys()]).map((row) => Float64Array.from(columns, (column) => column[row]));
  const bits = lostSignBits(rows);
  const linear = (trace: Trace) => (bits ? signed(trace, bits) : trace);
  const couldBeLevels =
    shareOf(rows, (value) => value < 200) > 0.9 && shareOf(rows, (value) => value < 0) < 0.1;
  for (const scale of areNegativeLevels(rows)
    ? [fromDecibels]
    : couldBeLevels
      ? [linear, fromDecibels]
      : [linear]) {
    const [along, down] = [rows, some(columns)].map((traces) =>
      middle(traces.map((trace) => peakRatio(scale(trace)))),
    );
    if (Math.max(along / down, down / along) > 2.5) return along > down ? 'rows' : 'columns';
  }
  return undefined;
}

/** The correlation of two traces, about their means. */
function correlation(a: Trace, b: Trace): number {
  const [meanA, meanB] = [a, b].map((trace) => trace.reduce((sum, value) => sum + value, 0) / trace.length);
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    const [x, y] = [a[i] - meanA, b[i] - meanB];
    [ab, aa, bb] = [ab + x * y, aa + x * x, bb + y * y];
  }
  return ab / Math.sqrt(aa * bb) || 0;
}

/** Whether traces of magnitudes have one shape, once their peaks or their leading edges are brought together. */
export function areAlike(traces: readonly Trace[]): boolean {
  return [1, 0.25].some((share) => {
    const [first, ...others] = some(traces).map((trace) => {
      const level = share * greatest(trace);
      const start = trace.findIndex((value) => value >= level);
      return trace.map((_, i) => trace[(i + start) % trace.length]);
    });
    return middle(others.map((other) => correlation(first, other))) > 0.8;
  });
}

/** How signed numbers are ordered: as complex parts by turns, as all of one part and then the other, or tap by tap. */
export function orderOfParts(all: readonly Trace[]): 'complex' | 'halves' | 'taps' | undefined {
  const traces = some(all).filter(({ length }) => length === all[0].length);
  const { length } = traces[0];
  if (length < 16) return undefined;
  const sizes = new Float64Array(length);
  /** The correlations at lags of 1 and 2, and the products of energies within and between would-be pairs. */
  let [next, second, within, between] = [0, 0, 0, 0];
  for (const trace of traces) {
    const energy = trace.reduce((sum, value) => sum + value * value, 0) || 1;
    trace.forEach((value, i) => {
      const [one, two] = [1, 2].map((lag) => (value * (trace[i + lag] ?? 0)) / energy);
      sizes[i] += (value * value) / energy;
      next += one / traces.length;
      second += two / traces.length;
      if (i % 2) between += one * one;
      else within += one * one;
    });
  }
  const half = length >> 1;
  const matchAt = (from: number, to: number) =>
    correlation(
      sizes.slice(from, from + half - 4).map(Math.sqrt),
      sizes.slice(to, to + half - 4).map(Math.sqrt),
    );
  // Stray columns at an end shift one half against the other.
  const matches = [0, 1, 2, 3, 4].flatMap((shift) => [matchAt(0, half + shift), matchAt(shift, half)]);
  const best = Math.max(...matches);
  // A pulse covers a few taps, so it is like itself one tap on. With parts by turns, that is two numbers on.
  const isSmooth = next > 0.3 && second < next * next;
  const alternates =
    second > 0.25 && (second > next || (within > 1.5 * between && second > 0.9 * next * next));
  if (!alternates && best > 0.7) {
    return best === matches[0] && length % 2 === 0 && (isSmooth || within < 3 * between)
      ? 'halves'
      : undefined;
  }
  if (!alternates && isSmooth) return 'taps';
  // A stray column at each end would pair every part with the wrong neighbour.
  if (between > 1.2 * within && between > 0.002 * traces.length) return undefined;
  return length % 2 === 0 && (alternates || within > 3 * between) ? 'complex' : undefined;
}

export const signed = (trace: Trace, bits: number): Trace =>
  trace.map((value) => (value >= 2 ** (bits - 1) ? value - 2 ** bits : value));

/** The width of the signed integers that were saved as unsigned ones, so that small negative values came out huge. */
export function lostSignBits(all: readonly Trace[]): number | undefined {
  const traces = some(all);
  if (
    traces.length * traces[0].length < 16 ||
    shareOf(traces, (value) => Number.isInteger(value) && value >= 0) < 0.85
  )
    return undefined;
  const peak = Math.max(...traces.map(greatest));
  return [16, 18, 24, 32].find((bits) => {
    const near = (end: number) => shareOf(traces, (value) => Math.abs(value / 2 ** bits - end) < 1 / 16);
    return peak < 2 ** bits && near(0) > 0.15 && near(1) > 0.15 && near(0) + near(1) > 0.6;
  });
}

/**
 * How the quiet samples scatter. The logarithm of the ratio of two powers of complex Gaussian noise is logistic with
 * a scale of 1, whatever their level, and that of two amplitudes with a scale of ½. A diffuse tail does the same.
 * Gives the log-likelihood of amplitudes over powers, or nothing if the samples scatter as neither does.
 */
export function amplitudeEvidence(traces: readonly Trace[]): number | undefined {
  const ratios: number[] = [];
  let count = 0;
  for (const whole of some(traces)) {
    const trace = whole.subarray(0, 4096);
    const loud = 6 * middle(trace);
    const isQuiet = (i: number) =>
      trace[i] > 0 && trace[i] < loud && !(trace[i - 1] >= loud || trace[i + 1] >= loud);
    trace.forEach((value, i) => {
      if (!isQuiet(i)) return;
      count++;
      // Neighbours share a receiver's filter, so the pairs are further apart.
      for (let lag = 3; lag < 7; lag++)
        if (isQuiet(i + lag)) ratios.push(Math.abs(Math.log(value / trace[i + lag])));
    });
  }
  if (count < 12 || ratios.length < count) return undefined;
  const logDensity = (ratio: number, scale: number) =>
    -ratio / scale - 2 * Math.log1p(Math.exp(-ratio / scale)) - Math.log(scale);
  const evidence =
    (count / ratios.length) * ratios.reduce((sum, r) => sum + logDensity(r, 0.5) - logDensity(r, 1), 0);
  const misfit = Math.abs(Math.log(middle(ratios) / (Math.log(3) * (evidence > 0 ? 0.5 : 1))));
  return misfit < 0.2 + 1.5 / Math.sqrt(count) ? evidence : undefined;
}
