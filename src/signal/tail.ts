import type { BinLayout } from './grid.ts';
import { memoize } from './memo.ts';
import type { Pulse } from './pulse.ts';

/** Mean power in fine bins: bin i runs from `i * stepNs` of excess delay, and its power is even across it. */
export interface Tail {
  stepNs: number;
  power: ArrayLike<number>;
}

const TABLE_STEPS = 4096;
/** Fine bins whose places in a profile bin agree to one part in this many share a kernel. */
const PHASES = 256;

/** The integral over time of the share of the pulse's energy that has passed. With no pulse, a ramp. */
function rampOf(pulse: Pulse | null): (timeNs: number) => number {
  if (!pulse) return (timeNs) => Math.max(0, timeNs);
  const { reachNs } = pulse;
  const stepNs = (2 * reachNs) / TABLE_STEPS;
  const energy = Array.from(
    { length: TABLE_STEPS },
    (_, i) => pulse.shape((i + 0.5) * stepNs - reachNs) ** 2,
  );
  const total = energy.reduce((sum, part) => sum + part);
  const passed = new Float64Array(TABLE_STEPS + 1);
  const ramp = new Float64Array(TABLE_STEPS + 1);
  for (let i = 0; i < TABLE_STEPS; i++) {
    passed[i + 1] = passed[i] + energy[i] / total;
    ramp[i + 1] = ramp[i] + (stepNs * (passed[i] + passed[i + 1])) / 2;
  }
  return (timeNs) => {
    const place = (timeNs + reachNs) / stepNs;
    if (place <= 0 || place >= TABLE_STEPS) return Math.max(0, timeNs);
    const i = Math.floor(place);
    const x = place - i;
    return ramp[i] + stepNs * x * (passed[i] + (x * (passed[i + 1] - passed[i])) / 2);
  };
}

/** Spreads a tail's power by |pulse|² into a profile's bins. Made once, used for many tails. */
export class TailSpreader {
  private readonly bins: BinLayout;
  private readonly stepNs: number;
  private readonly ramp: (timeNs: number) => number;
  /** The bins that the pulse reaches on either side. */
  private readonly reach: number;
  private readonly kernels: Float64Array[] = [];

  constructor(pulse: Pulse | null, stepNs: number, bins: BinLayout) {
    this.bins = bins;
    this.stepNs = stepNs;
    this.ramp = rampOf(pulse);
    this.reach = Math.ceil((pulse?.reachNs ?? 0) / bins.stepNs);
  }

  /** Adds the fine bins `tail`, times `scale`, to the profile's `power`. What passes its end is lost. */
  add(tail: ArrayLike<number>, power: Float64Array, scale = 1): void {
    const { bins, stepNs, reach, kernels } = this;
    for (let i = 0; i < tail.length; i++) {
      const energy = scale * tail[i];
      if (energy === 0) continue;
      const place = (i * stepNs - bins.startNs) / bins.stepNs;
      const bin = Math.floor(place + 1e-9);
      const kernel = (kernels[Math.round((place - bin) * PHASES)] ??= this.kernelAt(place - bin));
      const first = bin - reach;
      const end = Math.min(kernel.length, bins.count - first);
      for (let k = Math.max(0, -first); k < end; k++) power[first + k] += energy * kernel[k];
    }
  }

  /** The shares of a fine bin that starts `phase` of the way through a profile bin. */
  private kernelAt(phase: number): Float64Array {
    const { ramp, reach, stepNs } = this;
    const binNs = this.bins.stepNs;
    const passedBy = (k: number) => {
      const timeNs = (k - reach - phase) * binNs;
      return (ramp(timeNs) - ramp(timeNs - stepNs)) / stepNs;
    };
    const length = 2 * reach + Math.ceil(phase + stepNs / binNs - 1e-9);
    return Float64Array.from({ length }, (_, k) => Math.max(0, passedBy(k + 1) - passedBy(k)));
  }
}

export const tailSpreader = memoize(
  (pulse: Pulse | null, stepNs: number, bins: BinLayout) =>
    `${pulse?.id} ${stepNs} ${bins.startNs} ${bins.stepNs} ${bins.count}`,
  (pulse, stepNs, bins) => new TailSpreader(pulse, stepNs, bins),
);
