import type { Vec3 } from '../math/vector.ts';

/** Linear energy by delay. Bin i starts at `startNs + i * stepNs`, and counts at its centre. */
export interface Profile<Power extends ArrayLike<number> = number[]> {
  startNs: number;
  stepNs: number;
  power: Power;
  standardError?: number[];
  /** How wide one echo is, when a pulse spreads it over several bins. */
  resolutionNs?: number;
}

/** Every statistic, in the order to show them. `unit` is empty for a ratio or a count. */
export const STATISTICS = {
  totalPower: { label: 'Total power', unit: '', help: 'The sum of all bins, linear.' },
  meanExcessDelayNs: {
    label: 'Mean excess delay',
    unit: 'ns',
    help: "The power-weighted mean delay, from the profile's zero.",
  },
  rmsDelaySpreadNs: {
    label: 'RMS delay spread',
    unit: 'ns',
    help: 'The power-weighted standard deviation of the delay.',
  },
  np10dB: { label: 'NP10dB', unit: '', help: 'The bins within 10 dB of the strongest.' },
  np85Percent: { label: 'NP85%', unit: '', help: 'The fewest bins that hold 85% of the energy.' },
  delayWindowNs: {
    label: 'Delay window (90%)',
    unit: 'ns',
    help: 'The span that holds the middle 90% of the energy.',
  },
  coherenceBandwidthMhz: {
    label: 'Coherence bandwidth (50%)',
    unit: 'MHz',
    help: 'The frequency shift at which the correlation first falls to a half.',
  },
  kFactorDb: { label: 'K-factor', unit: 'dB', help: 'The strongest echo over all the rest.' },
  decayConstantNs: {
    label: 'Decay constant',
    unit: 'ns',
    help: 'The time in which the energy after the strongest echo falls by 1/e.',
  },
} as const;

export type StatisticName = keyof typeof STATISTICS;
export const STATISTIC_NAMES = Object.keys(STATISTICS) as StatisticName[];

/** All are null with no power. The last three are also null where they do not exist, as for a lone echo. */
export type DelayStatistics = Record<StatisticName, number | null>;

/** How one quantity varies over the realizations. */
export interface Distribution {
  /** The realizations that have a value. */
  count: number;
  /** Null for a single value. */
  standardDeviation: number | null;
  /** The 95% confidence interval of the mean. Null for a single value. */
  confidence95: [number, number] | null;
  /** 21 quantiles, at 0, 5, ... 100%: the least value first, the median at index 10. */
  quantiles: number[];
}

/** Complex samples. Sample i is at `startNs + i * stepNs` from the profile's zero. */
export interface Waveform<Values extends ArrayLike<number> = number[]> {
  startNs: number;
  stepNs: number;
  real: Values;
  imaginary: Values;
}

/** H(f)·exp(+j2πf·referenceNs), without the pulse. Sample i is at `startGhz + i * stepGhz`. */
export interface FrequencyResponse {
  startGhz: number;
  stepGhz: number;
  real: number[];
  imaginary: number[];
}

/** The 10th, 50th and 90th percentiles. */
export interface Quantiles {
  p10: number;
  p50: number;
  p90: number;
}

/** What the chip reports: medians over the realizations in which it detects a path. */
export interface Ranging {
  rangeM: number;
  /** The range less the straight-line distance. */
  errorM: number;
  errorQuantilesM: Quantiles;
  firstPathDbm: number;
  totalDbm: number;
  /** The fraction of the realizations with a detection. */
  detectedShare: number;
  /** With an array: the second element's phase less the first's at the first path, from -180 to 180. */
  phaseDifferenceDeg?: number;
  /** The angle from broadside which that gives, positive towards the second element. */
  angleDeg?: number;
  angleQuantilesDeg?: Quantiles;
}

/** What a real chip's registers hold after one frame. Amplitudes are in the units of its own taps, not rounded. */
export interface ChipDiagnostics {
  /** The manual's two estimates, from the registers below. */
  firstPathDbm: number;
  totalDbm: number;
  /** F1, F2 and F3: the three taps after the first-path index. */
  firstPathAmplitudes: [number, number, number];
  /** C, the taps' power. */
  cirPower: number;
  /** N, the symbols that were summed. */
  preambleCount: number;
  /** D, the steps of 6 dB by which a DW3000 lowered its gain. 0 for a DW1000. */
  gainStep: number;
  /** The root mean square of the noise in a tap. */
  noiseAmplitude: number;
  /** What the first path had to pass. */
  threshold: number;
  peakIndex: number;
  peakAmplitude: number;
}

/** The chip's 992 or 1016 taps, noise included. A tap's squared magnitude is in mW. */
export interface ChipTaps<Values extends ArrayLike<number> = number[]> extends Waveform<Values> {
  /**
   * Where the detector puts the first path, in taps: a real chip's leading edge, from 743 to 751, or the ideal
   * receiver's pulse centre, from 746 to 747. Null when it finds none.
   */
  firstPathIndex: number | null;
  /** The mean noise power in a tap. */
  noiseDbm: number;
  /** The range error of this one frame. Null when no first path is found. */
  errorM?: number | null;
  /** With a real chip that finds a first path. */
  diagnostics?: ChipDiagnostics;
}

/** The first realization between one element of the transmitter and one of the receiver. */
export interface ElementSignal {
  txElement: number;
  rxElement: number;
  waveform: Waveform;
  frequencyResponse: FrequencyResponse;
  /** With `channel`. Every element's taps are aligned on the first element's first path. */
  cir?: ChipTaps;
}

/** Where on a track a link is. */
export interface TrackPlace {
  antenna: string;
  index: number;
  timeS: number;
  position: Vec3;
}

/** The part of a link's result that comes from its echoes and the pulse. */
export interface LinkSignal {
  pdp: Profile;
  /** Means over the realizations; for the physical model, the statistics of `pdp`. */
  stats: DelayStatistics;
  /** With two or more realizations of a bridge or statistical model. Null where `stats` is. */
  distributions?: Record<StatisticName, Distribution | null>;
  /** The first realization with the pulse. It has no samples when there is no path. */
  waveform: Waveform;
  /** Of the first realization, across the pulse's band. */
  frequencyResponse: FrequencyResponse;
  /** With `channel`. Null when nothing is detected. */
  ranging?: Ranging | null;
  /** With `channel`: the first realization. */
  cir?: ChipTaps;
  /** With an array, in the physical model: by the transmitter's element, then the receiver's. The link's own signals are the first's. */
  elements?: ElementSignal[];
  /** With a track. */
  track?: TrackPlace;
}

/** One realization of a channel: the first `count` items of each array, in any order. */
export interface Rays {
  count: number;
  /** Absolute. The earliest is the profile's zero. */
  delayNs: Float64Array | Float32Array;
  real: Float64Array | Float32Array;
  imaginary: Float64Array | Float32Array;
}
