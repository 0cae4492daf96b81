import { tailSpreader, type Tail } from '../../signal/tail.ts';
import type { Profile } from '../../signal/types.ts';
import type { Band } from './band.ts';

export const DB_PER_NEPER_OF_POWER = 10 / Math.LN10;
/** `noiseDb` is taken over the bins within 40 dB of the peak. */
const NOISE_FLOOR = 1e-4;

/** The running mean of equal-length samples, and its standard error (Welford's method). */
class RunningMean {
  count = 0;
  readonly mean: Float64Array;
  private readonly squares: Float64Array;

  constructor(length: number) {
    this.mean = new Float64Array(length);
    this.squares = new Float64Array(length);
  }

  add(sample: Float64Array): void {
    const { mean, squares } = this;
    this.count++;
    for (let i = 0; i < mean.length; i++) {
      const offset = sample[i] - mean[i];
      mean[i] += offset / this.count;
      squares[i] += offset * (sample[i] - mean[i]);
    }
  }

  error(i: number): number {
    return this.count < 2 ? 0 : Math.sqrt(this.squares[i] / (this.count * (this.count - 1)));
  }
}

const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);

/** A link's expected profile: its exact part, and the mean of the tail's batches so far. */
export class Estimate {
  private readonly band: Band;
  private readonly solvedTail: Float64Array;
  /** What is known without error: the exact paths and the tail's solved ones. */
  private readonly certain: Float64Array;
  private readonly fine: RunningMean;
  /** The profile's bins, and their total. */
  private readonly spread: RunningMean;

  /** `exact` is in the profile's bins, and `solvedTail` in the tail's. */
  constructor(band: Band, exact: Float64Array, solvedTail: Float64Array) {
    this.band = band;
    this.solvedTail = solvedTail;
    this.certain = this.spreadOut(solvedTail).map((power, bin) => power + (exact[bin] ?? 0));
    this.fine = new RunningMean(band.fineCount + 1);
    this.spread = new RunningMean(band.bins.count + 1);
  }

  get batches(): number {
    return this.fine.count;
  }

  add(batch: Float64Array): void {
    const spread = this.spreadOut(batch);
    spread[this.band.bins.count] = sum(spread);
    this.fine.add(batch);
    this.spread.add(spread);
  }

  profile(): Required<Pick<Profile, 'standardError'>> & Profile {
    const { count, ...layout } = this.band.bins;
    const power: number[] = [];
    const standardError: number[] = [];
    for (let bin = 0; bin < count; bin++) {
      power.push(this.certain[bin] + this.spread.mean[bin]);
      standardError.push(this.spread.error(bin));
    }
    return { ...layout, power, standardError };
  }

  totalError(): number {
    return this.spread.error(this.band.bins.count);
  }

  /** Null when nothing has arrived. */
  noiseDb(): number | null {
    const { power, standardError } = this.profile();
    const peak = power.reduce((most, value) => Math.max(most, value), 0);
    if (peak === 0) return null;
    const ratios = power.flatMap((value, bin) =>
      value >= NOISE_FLOOR * peak ? [standardError[bin] / value] : [],
    );
    return (
      DB_PER_NEPER_OF_POWER *
      Math.sqrt(ratios.reduce((total, ratio) => total + ratio * ratio, 0) / ratios.length)
    );
  }

  tail(): Tail & { total: number; late: number } {
    const all = this.fine.mean.map((power, bin) => power + this.solvedTail[bin]);
    const power = all.subarray(0, -1);
    return { stepNs: this.band.fineStepNs, power, total: sum(power), late: all[power.length] };
  }

  /** Fine bins as the profile's, with one spare place. */
  private spreadOut(fine: Float64Array): Float64Array {
    const { pulse, fineStepNs, fineCount, bins } = this.band;
    const spread = new Float64Array(bins.count + 1);
    tailSpreader(pulse, fineStepNs, bins).add(fine.subarray(0, fineCount), spread);
    return spread;
  }
}
