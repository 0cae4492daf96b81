/** Linear energy by delay. Bin i starts at `startNs + i * stepNs`. */
export interface Profile {
  startNs: number;
  stepNs: number;
  power: number[];
  standardError?: number[];
}

export interface DelayStatistics {
  totalPower: number | null;
  meanExcessDelayNs: number | null;
  rmsDelaySpreadNs: number | null;
  np10dB: number | null;
  np85Percent: number | null;
}

/** The part of a link's result that comes from its echoes and the pulse. */
export interface LinkSignal {
  pdp: Profile;
  stats: DelayStatistics;
}
