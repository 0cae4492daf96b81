import { MEASURED_LIMITS, type PowerSeries } from '../io/measured/types.ts';
import type { Reading } from '../io/measured/reading.ts';
import { checkLimit } from '../scene/limits.ts';
import { firstPathRangeDb, noiseOf } from './noise.ts';
import { firstPeak } from './numeric.ts';
import type { Profiled } from './types.ts';

/** Steps to try for taps at any delays, which are usually round numbers. */
const ROUND_STEPS_NS = [1, 0.5, 0.1, 0.05, 0.01];
const MOST_SPARSE_BINS = 100_000;

/** Whether every delay is within `tolerance` steps of a multiple of the step. */
const liesOn = (offsets: number[], stepNs: number, tolerance: number) =>
  offsets.every((offset) => Math.abs(offset / stepNs - Math.round(offset / stepNs)) <= tolerance);

/** A profile with each sample at the centre of a bin. Without delays of its own, its zero is its first path. */
export function sampledProfile(
  { name, delayNs, power, timed, simulated }: PowerSeries,
  { fileName, warn }: Reading,
): Profiled {
  const offsets = delayNs.map((delay) => delay - delayNs[0]);
  const spanNs = offsets[offsets.length - 1];
  let stepNs = spanNs / (offsets.length - 1) || 1;
  // Delays are rounded when they are written, so a long even grid is only nearly even.
  const tolerance = offsets.length > 32 ? 0.2 : 0.005;
  if (offsets.some((offset, i) => Math.abs(offset / stepNs - i) > tolerance)) {
    const round = ROUND_STEPS_NS.find((step) => liesOn(offsets, step, 1e-6)) ?? 0.01;
    stepNs = Math.max(round, spanNs / MOST_SPARSE_BINS);
    warn(`${fileName}: the delays are unevenly spaced, so each row was taken as one echo.`);
  }
  const count = Math.round(spanNs / stepNs) + 1;
  checkLimit(count, MEASURED_LIMITS.bins, 'bins', fileName);
  const bins = Array.from({ length: count }, () => 0);
  offsets.forEach((offset, i) => (bins[Math.round(offset / stepNs)] += power[i]));
  const noise = simulated ? undefined : noiseOf(bins);
  const firstNs = timed ? delayNs[0] : -firstPeak(bins, firstPathRangeDb(bins, noise)) * stepNs;
  return {
    name,
    zero: timed ? 'file' : 'firstPath',
    absolute: false,
    noise,
    pdp: { startNs: firstNs - stepNs / 2, stepNs, power: bins },
  };
}
