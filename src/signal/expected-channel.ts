import type { Settings } from '../settings/index.ts';
import { hasChannel } from './frame.ts';
import type { FrequencyGrid, Spectrum } from './grid.ts';
import { channelPulse, type Pulse, pulseOf } from './pulse.ts';
import type { Tail } from './tail.ts';

/** The exact paths that can differ between realizations or elements. Vectors are three numbers each. */
export interface ExpectedPaths {
  count: number;
  excessNs: Float64Array;
  /** Unit vectors: towards where the wave comes from, and along which it leaves. */
  arrival: Float32Array;
  departure: Float32Array;
  power: Float32Array;
  /** The standard deviation of the path's loss in clutter, whose mean is in its spectrum. 0 outside clutter. */
  spreadDb: Float32Array;
  /** The same for the same path as an antenna moves. */
  key: Uint32Array;
  /** One path's part of the sum, once for each receive polarization. The arrays are kept, and not changed. */
  spectrum(index: number, grid: FrequencyGrid): Spectrum[];
}

/** A channel known as an exact part and the mean power of the rest, up to `maxDelayNs`. */
export interface ExpectedChannel {
  /** The straight-line delay. */
  referenceNs: number;
  /** The sum of all exact paths, once for each receive polarization. The arrays are not changed. */
  spectrum(grid: FrequencyGrid): Spectrum[];
  /** A path that is in the sum and not here is the same in every realization and at every element. */
  paths?: ExpectedPaths;
  /** Summed over the polarizations. `direction` is each bin's power times its mean unit arrival vector. */
  tail: Tail & { direction?: Float32Array };
}

/** The pulse that a waveform is seen through. With `pulse: none` it is the channel's, or an rrc pulse of 2 ns. */
export function waveformPulse(settings: Settings): Pulse {
  const own = pulseOf(settings);
  if (own) return own;
  if (hasChannel(settings)) return channelPulse(settings.channel);
  return pulseOf({ ...settings, pulse: 'rrc', pulseNs: Math.max(2, 1 / settings.frequencyGhz) }) as Pulse;
}
