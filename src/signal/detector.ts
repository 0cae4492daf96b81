import type { Pulse } from './pulse.ts';

/** Echoes that overlap can cancel in their peaks and not in their sidelobes, so a peak must clear twice the estimate. */
const SIDELOBE_MARGIN = 2;
/** The leading edge is timed where it passes this fraction of its peak's amplitude. */
const EDGE_FRACTION = 0.5;

const isPeak = (values: Float64Array, i: number) => values[i] > values[i - 1] && values[i] >= values[i + 1];

export interface FirstPath {
  /** The path's arrival, in samples. */
  place: number;
  amplitude: number;
}

/** Finds the first path in the magnitudes of evenly spaced samples of a received rrc pulse. */
export class LeadingEdgeDetector {
  /** By lag in samples: the most that a pulse of peak 1 shows as a sidelobe that long, or longer, before it. */
  readonly sidelobes: Float64Array;
  /** How many samples a lone pulse's edge comes before its peak. */
  readonly riseSamples: number;

  constructor(pulse: Pulse, stepNs: number) {
    const relative = (samples: number) => pulse.shape(samples * stepNs) / pulse.shape(0);
    const reach = Math.ceil(pulse.reachNs / stepNs);
    const fine = 1 / 16;
    let mainLobe = 0;
    while (relative(mainLobe) > 0) mainLobe += fine;
    this.sidelobes = new Float64Array(reach + 1);
    for (let lag = reach, most = 0; lag >= mainLobe; lag -= fine) {
      most = Math.max(most, Math.abs(relative(lag)));
      // The sample nearest to a sidelobe's peak and the one nearest to the path's can be a sample further apart.
      this.sidelobes[Math.min(reach, Math.floor(lag) + 1)] = most;
    }
    let [low, high] = [0, mainLobe];
    while (high - low > 1e-6) {
      if (relative((low + high) / 2) > EDGE_FRACTION) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    this.riseSamples = low;
  }

  /** The first peak that is `thresholdDb` above the noise, within `rangeDb` of the highest, and no later echo's sidelobe. */
  find(magnitude: Float64Array, noisePower: number, thresholdDb: number, rangeDb: number): FirstPath | null {
    const noiseFloor = Math.sqrt(noisePower) * 10 ** (thresholdDb / 20);
    let highest = 0;
    for (let i = 0; i < magnitude.length; i++) if (magnitude[i] > highest) highest = magnitude[i];
    const floor = Math.max(noiseFloor, highest * 10 ** (-rangeDb / 20));
    for (let i = 1; i + 1 < magnitude.length; i++) {
      const here = magnitude[i];
      if (here < floor || !isPeak(magnitude, i)) continue;
      if (here >= noiseFloor + SIDELOBE_MARGIN * this.sidelobeAt(magnitude, i))
        return this.time(magnitude, i, noisePower);
    }
    return null;
  }

  /** The sidelobes of all the later, higher peaks in phase; or of an echo on a slope, which makes no peak of its own. */
  private sidelobeAt(magnitude: Float64Array, index: number): number {
    const lags = Math.min(this.sidelobes.length, magnitude.length - index - 1);
    let sum = 0;
    let most = 0;
    for (let lag = 1; lag < lags; lag++) {
      const later = magnitude[index + lag];
      if (later <= magnitude[index]) continue;
      most = Math.max(most, later * this.sidelobes[lag]);
      if (isPeak(magnitude, index + lag)) sum += later * this.sidelobes[lag];
    }
    return Math.max(sum, most);
  }

  /** Timing at a fraction of the peak, and not at a fixed level, keeps the range from walking with the power. */
  private time(magnitude: Float64Array, peak: number, noisePower: number): FirstPath {
    const [left, top, right] = [magnitude[peak - 1], magnitude[peak], magnitude[peak + 1]];
    const amplitude = top + (left - right) ** 2 / (8 * (2 * top - left - right));
    // Noise adds noisePower/4a to a magnitude a, and so more to the edge than to the peak.
    const lift = (noisePower / (4 * amplitude)) * (1 / EDGE_FRACTION - EDGE_FRACTION);
    const level = Math.min(top, EDGE_FRACTION * amplitude + lift);
    let below = peak - 1;
    while (below > 0 && magnitude[below] >= level) below--;
    const rise = magnitude[below + 1] - magnitude[below];
    const edge = magnitude[below] < level ? below + (level - magnitude[below]) / rise : 0;
    return { place: edge + this.riseSamples, amplitude };
  }
}
