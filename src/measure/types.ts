import type { ReadSettings } from '../io/measured/reading.ts';
import type { Measured, RangeSeries, Skipped } from '../io/measured/types.ts';
import type { ChannelNumber } from '../signal/channels.ts';
import type { DelayStatistics, Profile } from '../signal/types.ts';
import type { Noise } from './noise.ts';

export interface AnalysisSettings extends ReadSettings {
  /** Statistics leave out bins this far below the peak. 25 by default, since a measurement has noise. */
  thresholdDb: number;
  /** Where the profile ends. By default 200 ns for frames, and else where the data end. */
  maxDelayNs?: number;
  /** A sweep is seen through this HRP channel's pulse, in place of a Hann window. */
  channel?: ChannelNumber;
}

/** A measured profile, with `pdp` and `stats` as in a simulated link. */
export interface MeasuredLink {
  name: string;
  /** What the profile's zero is: the first path, or the zero of the file's own delays. */
  zero: 'firstPath' | 'file';
  /** Whether `pdp` is a path gain, as a simulation's is. If not, only its shape compares. */
  absolute: boolean;
  /** Sweeps: the delay of the first path. */
  referenceNs?: number;
  /** Frames: how many were averaged. */
  frames?: number;
  /** The mean noise, from the peak, if the profile has a floor. */
  noiseFloorDb?: number;
  /** The threshold of `stats`, when the noise left less room than was asked for. */
  thresholdDb?: number;
  /** The HRP channel that a log names. */
  channel?: number;
  /** Logs: medians of what the chip reported. */
  ranging?: { rangeM: number | null; firstPathDbm: number | null; totalDbm: number | null };
  pdp: Profile;
  /** All null when there is no signal. */
  stats: DelayStatistics;
}

/** A link before its statistics. `doubt` is a sentence on what else its noise could be. */
export type Profiled = Omit<MeasuredLink, 'stats'> & { noise?: Noise; doubt?: string };

/** The median of the ranges between an anchor and a tag, and their standard deviation without outliers. */
export interface MeasuredRange extends Omit<RangeSeries, 'rangesM'> {
  rangeM: number;
  spreadM: number;
  count: number;
}

export interface Analysis {
  version: 1;
  bridgewave: string;
  /** The file's name. */
  source: string;
  format: Measured['format'];
  /** How the file was understood, in words. */
  readAs: string;
  settings: AnalysisSettings;
  warnings: string[];
  /** The frames that were left out. */
  skipped: Skipped[];
  /** Empty for a log of ranges. */
  links: MeasuredLink[];
  ranges?: MeasuredRange[];
}
