// Real chips as plain data. docs/ranging.md gives each value's source.
import type { ChannelNumber } from './channels.ts';

export type DataRateKbps = 110 | 850 | 6800;

export interface Chip {
  label: string;
  channels: readonly ChannelNumber[];
  /** The true level at which 1% of frames are lost, in dBm. A rate that the part lacks is absent. */
  sensitivityDbm: Partial<Record<DataRateKbps, number>>;
  /** How much more it needs from `UPPER_BAND_GHZ` up. */
  upperBandPenaltyDb: number;
  /** How far the level that it reports lies under the true one, well short of saturation. */
  levelLossDb: number;
  /** The most that it reports. Null for a part that adds its gain steps back in. */
  saturationDbm: number | null;
  /** At full saturation, the size of the inverted copy of the signal that adds to the pulse's ringing. */
  saturatedRinging: number;
  /** The noise in its taps over that of eq. 2. */
  noiseExcessDb: number;
  /** The gain control keeps the noise no further than this under the strongest peak. */
  dynamicRangeDb: number;
  /** The default of `detectorThresholdDb`. */
  thresholdDb: number;
  /** Added to the range, by the true level: item i is at `firstDbm + i * stepDb`, and the ends hold beyond. */
  bias: { firstDbm: number; stepDb: number; metres: readonly number[] };
  /** The standard deviation that clocks add to a range. */
  scatterM: number;
  /** The power of two in the manual's formula for the total level. */
  cirPowerBits: number;
}

const DW1000: Chip = {
  label: 'DW1000',
  channels: [1, 2, 3, 4, 5, 7],
  sensitivityDbm: { 110: -102, 850: -101, 6800: -93 },
  upperBandPenaltyDb: 0,
  levelLossDb: 12,
  saturationDbm: -78.8,
  saturatedRinging: 0.3,
  noiseExcessDb: 2,
  dynamicRangeDb: 40.5,
  thresholdDb: 18.3,
  bias: {
    firstDbm: -95,
    stepDb: 2,
    // APS011's table up to -61 dBm. The last three carry it on to what links under a metre measure.
    metres: [
      86, 81, 76, 71, 62, 49, 42, 35, 21, 0, -27, -51, -69, -82, -93, -100, -105, -110, -150, -190, -230,
    ].map((mm) => mm / 1000),
  },
  scatterM: 0.022,
  cirPowerBits: 17,
};

const DW3000: Chip = {
  ...DW1000,
  label: 'DW3000',
  channels: [5, 9],
  sensitivityDbm: { 850: -100, 6800: -93 },
  upperBandPenaltyDb: 2,
  saturationDbm: null,
  bias: { firstDbm: -95, stepDb: 2, metres: [0, 0] },
  scatterM: 0.03,
  cirPowerBits: 21,
};

export const CHIPS = { dw1000: DW1000, dw3000: DW3000 };

export type ChipName = 'ideal' | keyof typeof CHIPS;

/** Null for the ideal receiver. */
export const chipOf = (name: ChipName | undefined): Chip | null =>
  name === undefined || name === 'ideal' ? null : CHIPS[name];

export const UPPER_BAND_GHZ = 7.2;
