// The level of a stretch of a profile, and how it changes along the profile.
import { middle } from '../io/measured/evidence.ts';

const BLOCKS = 24;

export const average = (values: Float64Array) =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The cube roots of a stretch of powers, without its echoes: their mean and deviation, and the error of that mean. */
export function levelOf(power: Float64Array) {
  const roots = power.map(Math.cbrt);
  const centre = middle(roots);
  const limit = centre + 5.5 * middle(roots.map((root) => Math.abs(root - centre)));
  const kept = roots.filter((root) => root <= limit);
  const level = average(kept);
  const covariance = (lag: number) =>
    kept.reduce((sum, root, i) => (i < lag ? sum : sum + (root - level) * (kept[i - lag] - level)), 0) /
    kept.length;
  const variance = covariance(0);
  // Samples closer than a pulse's width are not independent.
  let lag = 1;
  while (lag < kept.length && covariance(lag) > variance / 2) lag = Math.ceil(1.4 * lag);
  const independent = kept.length / (2 * lag - 1);
  return {
    kept,
    level,
    deviation: Math.sqrt(variance),
    independent,
    error: Math.sqrt(variance / independent),
  };
}

/** The least-squares line through points: its slope, that slope's weight, and the squares that it leaves. */
function lineThrough(x: Float64Array, y: Float64Array) {
  const [meanX, meanY] = [average(x), average(y)];
  const weight = x.reduce((sum, value) => sum + (value - meanX) ** 2, 0);
  const slope = x.reduce((sum, value, i) => sum + (value - meanX) * (y[i] - meanY), 0) / weight;
  return {
    slope,
    weight,
    squares: y.reduce((sum, value, i) => sum + (value - meanY - slope * (x[i] - meanX)) ** 2, 0),
  };
}

/**
 * How a profile goes on from its peak. `fall` is the slope of its level, in standard errors. It `fallsToTheEnd` if it
 * falls, and a decay that stops at a floor fits little better than one that does not.
 */
export function decayOf(fromPeak: ArrayLike<number>): { fall: number; fallsToTheEnd: boolean } {
  const power = Float64Array.from(fromPeak);
  const count = Math.min(BLOCKS, power.length >> 2);
  if (count < BLOCKS / 2) return { fall: 0, fallsToTheEnd: false };
  const levels = Float64Array.from({ length: count }, (_, k) =>
    Math.log(levelOf(power.subarray((k * power.length) / count, ((k + 1) * power.length) / count)).level),
  );
  // The first blocks hold the strong echoes, which fall faster than a tail.
  const y = levels.subarray(count >> 3);
  const x = y.map((_, k) => k);
  const line = lineThrough(x, y);
  const floored = Array.from({ length: Math.floor(0.7 * y.length) }, (_, k) =>
    lineThrough(
      x.map((place) => Math.min(place, k + 1)),
      y,
    ),
  )
    .filter(({ slope }) => slope < 0)
    .reduce((least, { squares }) => Math.min(least, squares), line.squares);
  const variance = floored / (y.length - 3);
  const errors = ({ slope, weight }: typeof line) => -slope * Math.sqrt(weight / variance);
  const late = lineThrough(x.subarray(y.length >> 1), y.subarray(y.length >> 1));
  return {
    fall: errors(
      lineThrough(
        levels.map((_, k) => k),
        levels,
      ),
    ),
    fallsToTheEnd: errors(late) > 3.5 || (errors(line) > 3.5 && line.squares - floored < 7 * variance),
  };
}
