import type { ValueKind } from '../io/measured/columns.ts';
import type { Measured, Skipped } from '../io/measured/types.ts';
import type { ChannelNumber } from '../signal/channels.ts';
import type { DelayStatistics, Profile } from '../signal/types.ts';

export interface AnalysisSettings {
  /** Statistics leave out bins this far below the peak. 25 by default, since a measurement has noise. */
  thresholdDb: number;
  /** Where the profile ends. By default 200 ns for frames, and else where the data end. */
  maxDelayNs?: number;
  /** A sweep is seen through this HRP channel's pulse, in place of a Hann window. */
  channel?: ChannelNumber;
  /** The S-parameter of a Touchstone file, as [to, from]. [2, 1] by default. */
  ports?: number[];
  /** What the columns of a table hold, when their titles do not say. */
  values?: ValueKind;
  /** The spacing of a table's taps, when it has no delays. */
  stepNs?: number;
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
  /** Frames: how many were averaged, and the noise that was taken off, from the peak. */
  frames?: number;
  noiseFloorDb?: number;
  /** Logs: medians of what the chip reported. */
  ranging?: { rangeM: number | null; firstPathDbm: number | null; totalDbm: number | null };
  pdp: Profile;
  stats: DelayStatistics;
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
  links: MeasuredLink[];
}
