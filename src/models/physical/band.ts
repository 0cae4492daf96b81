import type { Settings } from '../../settings/index.ts';
import { type BinLayout, binsFor } from '../../signal/grid.ts';
import { channelPulse, type Pulse, pulseOf } from '../../signal/pulse.ts';

/** A frequency, and what a path's power at it counts for. */
export interface Tone {
  frequencyGhz: number;
  weight: number;
}

const BAND_STEPS = 256;
/** The tail's own bins are no wider than this when a pulse or a chip is to see them. */
const WIDEST_FINE_BIN_NS = 0.5;

/** The frequencies and delays that a run's settings cover. */
export class Band {
  readonly pulse: Pulse | null;
  readonly bins: BinLayout;
  /** The tail is summed in these bins, from zero excess delay, before the pulse spreads it. */
  readonly fineStepNs: number;
  readonly fineCount: number;
  /** The lowest and highest frequencies that matter to the profile or the chip. */
  readonly lowGhz: number;
  readonly highGhz: number;
  /** The tones that one estimate of the tail averages over. */
  readonly toneCount: number;
  /** Where paths' amplitudes are listed. */
  readonly centreGhz: number;
  /** The running integral, across the band, of the pulse's energy over f²; and the integral of its energy. */
  private readonly cumulative = new Float64Array(BAND_STEPS + 1);
  private readonly energy: number = 0;

  constructor(settings: Settings) {
    const { binNs, maxDelayNs, frequencyGhz, channel } = settings;
    const pulse = (this.pulse = pulseOf(settings));
    const chip = channel === undefined ? null : channelPulse(channel);
    this.bins = binsFor(pulse, binNs, maxDelayNs);
    const widest = Math.min(
      pulse || chip ? WIDEST_FINE_BIN_NS : binNs,
      (pulse?.resolutionNs ?? Infinity) / 4,
    );
    this.fineStepNs = binNs / Math.ceil(binNs / widest - 1e-9);
    this.fineCount = Math.ceil(maxDelayNs / this.fineStepNs - 1e-9);
    this.centreGhz = pulse?.centreGhz ?? frequencyGhz;
    this.lowGhz = Math.min(pulse?.lowGhz ?? frequencyGhz, chip?.lowGhz ?? Infinity);
    this.highGhz = Math.max(pulse?.highGhz ?? frequencyGhz, chip?.highGhz ?? 0);
    this.toneCount = !pulse ? 1 : pulse.highGhz < 1.5 * pulse.lowGhz ? 2 : 4;
    for (let i = 0; pulse && i < BAND_STEPS; i++) {
      const frequency = this.frequencyAt(pulse, i + 0.5);
      const density = pulse.spectrum(frequency) ** 2;
      this.energy += density;
      this.cumulative[i + 1] = this.cumulative[i] + density / frequency ** 2;
    }
  }

  /**
   * Tones whose weighted sum of a path's power is its mean over the pulse's spectrum. Each stands for an equal
   * share of the energy that arrives in free space, and lies `offset`, from 0 to 1, of the way through it.
   */
  tones(count: number, offset = 0.5): Tone[] {
    const { pulse, cumulative } = this;
    if (!pulse) return [{ frequencyGhz: this.centreGhz, weight: 1 }];
    const total = cumulative[BAND_STEPS];
    return Array.from({ length: count }, (_, k) => {
      // Every other tone is mirrored in its share, which cancels a steady slope across the band.
      const level = (total * (k + (k % 2 ? 1 - offset : offset))) / count;
      const step = cumulative.findIndex((sum) => sum >= level) - 1;
      const frequencyGhz = this.frequencyAt(
        pulse,
        step + (level - cumulative[step]) / (cumulative[step + 1] - cumulative[step]),
      );
      return { frequencyGhz, weight: (total * frequencyGhz ** 2) / (this.energy * count) };
    });
  }

  private frequencyAt({ lowGhz, highGhz }: Pulse, step: number): number {
    return lowGhz + ((highGhz - lowGhz) * step) / BAND_STEPS;
  }
}
