import type { Vec3 } from '../../math/vector.ts';

/** One received frame's taps. */
export interface Frame {
  real: Float32Array | Float64Array;
  imaginary: Float32Array | Float64Array;
  /** Where the chip put the first path, in taps. */
  firstPathIndex?: number;
  /** What a table gives for that, in a unit and from an origin that have yet to be found. */
  stated?: { index: number; firstTap: number; line: number };
}

/** What the chip itself reported, a value for each frame or exchange. */
export interface ChipReports {
  rangeM: number[];
  firstPathDbm: number[];
  totalDbm: number[];
}

/** Frames of one link, each with its own time origin. */
export interface FrameSeries {
  kind: 'frames';
  name: string;
  stepNs: number;
  frames: Frame[];
  reports?: ChipReports;
  channel?: number;
}

/** Linear power at rising delays. */
export interface PowerSeries {
  kind: 'power';
  name: string;
  delayNs: number[];
  power: number[];
  /** Whether the file gives the delays, rather than only the order of the taps. */
  timed: boolean;
  /** A simulation's, so that nothing in it is noise. */
  simulated?: boolean;
}

/** A complex gain at rising frequencies. */
export interface Sweep {
  kind: 'sweep';
  name: string;
  frequencyGhz: number[];
  real: number[];
  imaginary: number[];
}

export type Series = FrameSeries | PowerSeries | Sweep;

/** The ranges between one anchor and one tag. */
export interface RangeSeries {
  anchor: string;
  tag?: string;
  anchorPosition?: Vec3;
  /** Where the tag really was. Its own estimates are not read. */
  tagPosition?: Vec3;
  rangesM: number[];
}

/** A frame that was left out. In an array, `line` is its number, from 1. */
export interface Skipped {
  line: number;
  reason: string;
}

export interface Measured {
  format: 'decaranging' | 'csv' | 'touchstone' | 'npy' | 'npz' | 'mat' | 'json' | 'ranges';
  /** How the file was understood, in words. */
  readAs: string;
  series: Series[];
  ranges?: RangeSeries[];
  skipped: Skipped[];
}

export const MEASURED_LIMITS = {
  /** About 19,000 frames. */
  logBytes: 200_000_000,
  tapsInFrame: 16_384,
  /** Links in one file. */
  series: 10_000,
  /** The bins of all a file's profiles. */
  bins: 20_000_000,
  /** The numbers in a table or in a file of arrays, and the bytes that they unpack to. */
  values: 25_000_000,
  unpackedBytes: 200_000_000,
  columns: 100_000,
  ports: 64,
  frequencies: 250_000,
  unevenFrequencies: 4096,
  /** Keeps squares and sums finite. */
  magnitude: 1e30,
} as const;
