import type { Result } from './link.ts';

/** What a map shows for one transmitter. Cells go row by row, x first; null is a cell that has no value. */
export interface MapLayer {
  tx: string;
  pathGainDb: (number | null)[];
  /** The standard error of `pathGainDb`. Null too in a shadow that no ray reached, where the level may be higher. */
  pathGainErrorDb: (number | null)[];
  rmsDelaySpreadNs: (number | null)[];
  /** The standard error of `rmsDelaySpreadNs`. */
  rmsDelaySpreadErrorNs: (number | null)[];
  lineOfSight: boolean[];
  /** With `channel`: the reported range less the true distance. */
  rangeErrorM?: (number | null)[];
  /** With `channel`: its quantiles over the realizations that were detected, and the share that were. */
  rangeErrorQuantilesM?: Record<'p10' | 'p50' | 'p90', (number | null)[]>;
  detectedShare?: number[];
}

export interface MapGrid {
  /** The height of the cells' antennas: their z coordinate. */
  heightM: number;
  stepM: number;
}

export interface MapResult extends Omit<Result, 'links'>, MapGrid {
  /** The centres of the columns and of the rows. */
  x: number[];
  y: number[];
  layers: MapLayer[];
  /** With `channel` and three or more transmitters: the horizontal error of a least-squares fix. */
  positionErrorM?: (number | null)[];
}
