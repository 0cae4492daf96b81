import { coherenceCycles } from './coherence.ts';
import { type DelayStatistics, type Profile, STATISTIC_NAMES } from './types.ts';

/** Equation numbers are those of docs/statistics.md. */
export interface Moments {
  /** All the power, and the part of it at or above the threshold. The delays are 0 when there is none. */
  totalPower: number;
  keptPower: number;
  peak: number;
  meanDelayNs: number;
  rmsSpreadNs: number;
}

export const newMoments = (): Moments => ({
  totalPower: 0,
  keptPower: 0,
  peak: 0,
  meanDelayNs: 0,
  rmsSpreadNs: 0,
});

const floorOf = (peak: number, thresholdDb?: number) =>
  thresholdDb === undefined ? 0 : peak * 10 ** (-thresholdDb / 10);

/** Eq. 5 and 6 of the first `count` bins, written to `out`. Allocates nothing. Negative bins count as empty. */
export function delayMoments(
  power: ArrayLike<number>,
  count: number,
  startNs: number,
  stepNs: number,
  thresholdDb: number | undefined,
  out: Moments,
): Moments {
  let total = 0;
  let peak = 0;
  let peakBin = 0;
  for (let i = 0; i < count; i++) {
    const p = power[i];
    if (p > 0) total += p;
    if (p > peak) {
      peak = p;
      peakBin = i;
    }
  }
  const floor = floorOf(peak, thresholdDb);
  let kept = 0;
  let first = 0;
  let second = 0;
  // Moments about the peak lose no digits to a late, narrow profile.
  for (let i = 0; i < count; i++) {
    const p = power[i];
    if (!(p >= floor)) continue;
    const offset = i - peakBin;
    kept += p;
    first += p * offset;
    second += p * offset * offset;
  }
  const mean = kept > 0 ? first / kept : 0;
  out.totalPower = total;
  out.keptPower = kept;
  out.peak = peak;
  out.meanDelayNs = kept > 0 ? startNs + (peakBin + 0.5 + mean) * stepNs : 0;
  out.rmsSpreadNs = kept > 0 ? Math.sqrt(Math.max(0, second / kept - mean * mean)) * stepNs : 0;
  return out;
}

/** Less than this share of the power is rounding. */
const NOTHING = 1e-12;
const DECAY_LEVELS = Array.from({ length: 15 }, (_, i) => 10 ** (-(i + 1) / 10));

const moments = newMoments();
/** The bins that pass the threshold, the energy before each bin, and room to reorder the bins in. */
let kept = new Float64Array(0);
let before = new Float64Array(1);
let shuffled = new Float64Array(0);

/** The place, in bins, by which `energy` has arrived. A bin's energy is spread evenly across it. */
function arrivalOf(energy: number, count: number): number {
  let low = 0;
  let high = count;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (before[middle] < energy) low = middle;
    else high = middle;
  }
  return low + (kept[low] > 0 ? Math.min(1, (energy - before[low]) / kept[low]) : 0);
}

/** The fewest of the first `count` values that sum to `wanted`, by quickselect. Reorders them. */
function fewestHolding(values: Float64Array, count: number, wanted: number): number {
  let taken = 0;
  let end = count;
  while (taken < end) {
    const pivot = values[(taken + end) >> 1];
    let larger = taken;
    let smaller = end;
    let sum = 0;
    for (let i = taken; i < smaller;) {
      const value = values[i];
      if (value > pivot) {
        sum += value;
        values[i++] = values[larger];
        values[larger++] = value;
      } else if (value < pivot) {
        values[i] = values[--smaller];
        values[smaller] = value;
      } else i++;
    }
    if (sum >= wanted) {
      end = larger;
      continue;
    }
    const equalsNeeded = Math.ceil((wanted - sum) / pivot);
    if (equalsNeeded <= smaller - larger) return larger + equalsNeeded;
    wanted -= sum + pivot * (smaller - larger);
    taken = smaller;
  }
  return taken;
}

/** The first bin of the run of `width` bins that holds the most energy. */
function strongestRun(width: number, count: number): number {
  let best = 0;
  let most = 0;
  for (let i = 0; i + width <= count; i++) {
    const energy = before[i + width] - before[i];
    if (energy > most) {
      most = energy;
      best = i;
    }
  }
  return best;
}

/** Eq. 10, in bins: a line through the times at which the energy still to come after `from` is 1 to 15 dB down. */
function decayBins(from: number, count: number): number | null {
  const total = before[count];
  const remaining = total - before[from];
  if (remaining <= NOTHING * total) return null;
  const middle = (DECAY_LEVELS.length - 1) / 2;
  let product = 0;
  let square = 0;
  for (let i = 0; i < DECAY_LEVELS.length; i++) {
    product += (i - middle) * arrivalOf(total - remaining * DECAY_LEVELS[i], count);
    square += (i - middle) ** 2;
  }
  return (product / square) * (10 / Math.LN10);
}

export const noStatistics = (): DelayStatistics =>
  Object.fromEntries(STATISTIC_NAMES.map((name) => [name, null])) as DelayStatistics;

/** A profile's statistics. Bins more than `thresholdDb` below the peak count towards `totalPower` alone. */
export function delayStatistics(profile: Profile<ArrayLike<number>>, thresholdDb?: number): DelayStatistics {
  const { power, startNs, stepNs, resolutionNs = 0 } = profile;
  const count = power.length;
  const { keptPower, peak, rmsSpreadNs } = delayMoments(power, count, startNs, stepNs, thresholdDb, moments);
  if (!(keptPower > 0)) return noStatistics();
  if (kept.length < count) {
    kept = new Float64Array(2 * count);
    before = new Float64Array(2 * count + 1);
    shuffled = new Float64Array(2 * count);
  }

  const floor = floorOf(peak, thresholdDb);
  // All the bins below this hold under 15% together, so NP85% has no need of them.
  const slight = (0.14 * keptPower) / count;
  let np10dB = 0;
  let candidates = 0;
  for (let i = 0, sum = 0; i < count; i++) {
    const p = power[i] >= floor ? power[i] : 0;
    kept[i] = p;
    before[i + 1] = sum += p;
    if (p >= 0.1 * peak) np10dB++;
    if (p > slight) shuffled[candidates++] = p;
  }

  // One bin more than the echo's width holds it wherever it falls.
  const width = Math.min(count, Math.ceil(resolutionNs / stepNs - 1e-9) + 1);
  const echo = strongestRun(width, count);
  const echoPower = before[echo + width] - before[echo];
  const rest = keptPower - echoPower;
  const decay = decayBins(echo + width, count);
  // One bin with over three quarters of the power keeps the correlation above a half.
  const cycles =
    peak > 0.75 * keptPower ? null : coherenceCycles(kept, count, keptPower, rmsSpreadNs / stepNs);
  return {
    totalPower: moments.totalPower,
    meanExcessDelayNs: moments.meanDelayNs,
    rmsDelaySpreadNs: rmsSpreadNs,
    np10dB,
    np85Percent: fewestHolding(shuffled, candidates, (0.85 - NOTHING) * keptPower),
    delayWindowNs: (arrivalOf(0.95 * keptPower, count) - arrivalOf(0.05 * keptPower, count)) * stepNs,
    coherenceBandwidthMhz: cycles === null ? null : (1000 * cycles) / stepNs,
    kFactorDb: rest > NOTHING * keptPower ? 10 * Math.log10(echoPower / rest) : null,
    decayConstantNs: decay === null ? null : decay * stepNs,
  };
}
