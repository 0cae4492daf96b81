import { average, decayOf, levelOf } from './decay.ts';
import { FIRST_PATH_RANGE_DB, strongest } from './numeric.ts';

/** In the unit of the profile. */
export interface Noise {
  mean: number;
  /** What noise alone stays below, throughout the profile, 99 times in 100. */
  ceiling: number;
}

const FALSE_ALARMS = 0.01;
const LEAST_SAMPLES = 16;
const LEAST_INDEPENDENT = 10;

/** The standard deviations that one of `count` normal values passes once in `1 / FALSE_ALARMS` tries, to within 0.1. */
const deviationsFor = (count: number) => Math.sqrt(2 * Math.log(count / FALSE_ALARMS)) - 0.53;

/** The ceiling of a mean of so many frames' noise, over that mean. Its cube root is nearly normal (Wilson and Hilferty). */
export const ceilingOfMean = (frames: number, bins: number): number =>
  (1 - 1 / (9 * frames) + deviationsFor(bins) / (3 * Math.sqrt(frames))) ** 3;

/** The noise in a stretch of a profile that has `bins` in all, if the stretch is ragged and level, as noise is. */
function steadyNoise(power: Float64Array, bins: number): Noise | undefined {
  if (power.length < LEAST_SAMPLES) return undefined;
  const { kept, level, deviation, independent, error } = levelOf(power);
  const half = kept.length >> 1;
  const drift = Math.abs(average(kept.subarray(0, half)) - average(kept.subarray(half)));
  const isRagged = deviation > 0.004 * level && deviation < 0.7 * level && independent >= LEAST_INDEPENDENT;
  if (!isRagged || drift > Math.max(6 * error, 0.03 * level)) return undefined;
  // An oversampled profile has fewer chances to pass a level than it has bins.
  const chances = bins * Math.min(1, (2 * independent) / kept.length);
  const margin = deviationsFor(chances) * (deviation + error / 2);
  return { mean: average(kept.map((root) => root ** 3)), ceiling: (level + margin) ** 3 };
}

/** A profile's noise: from before its first path, from all of it, or from its end. Nothing if it has no level floor. */
export function noiseOf(profile: ArrayLike<number>): Noise | undefined {
  const whole = Float64Array.from(profile);
  const power = whole.subarray(0, whole.findLastIndex((value) => value > 0) + 1);
  const { length } = power;
  const edge = power[strongest(power)] * 10 ** (-FIRST_PATH_RANGE_DB / 10);
  const onset = power.findIndex((value) => value >= edge);
  const lead = power.subarray(0, Math.max(0, onset - 2));
  const ends = [2, 4]
    .map((share) => power.subarray(length - Math.floor(length / share)))
    .filter((end) => end.length >= 2 * LEAST_SAMPLES);
  const after = decayOf(power.subarray(strongest(power))).fallsToTheEnd ? [] : [power, ...ends];
  const stretches = lead.length >= Math.max(64, length / 4) ? [lead, ...after] : [...after, lead];
  // Noise is everywhere, so what is far above the start or the end is a tail of echoes.
  const most = Math.min(
    onset >= 5 ? 10 * average(power.subarray(0, Math.floor(0.6 * onset))) : Infinity,
    (length >= 128 ? 2.2 : 10) * average(power.subarray(-Math.max(6, length >> 2))),
  );
  const floors = stretches
    .flatMap((stretch) => steadyNoise(stretch, length) ?? [])
    .filter(({ mean }) => mean < most);
  // The longest stretch is the surest, unless another shows that it still has echoes in it.
  return floors.find(({ mean }) => floors.every((other) => other.mean > mean / 2));
}

/** How far below the peak a first path can be told from the noise, and from sidelobes that are `rangeDb` down. */
export function firstPathRangeDb(
  power: ArrayLike<number>,
  noise: Noise | undefined,
  rangeDb = FIRST_PATH_RANGE_DB,
): number {
  return noise
    ? Math.max(0, Math.min(rangeDb, 10 * Math.log10(power[strongest(power)] / noise.ceiling)))
    : rangeDb;
}
