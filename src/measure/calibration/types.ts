import type { RunOptions } from '../../run/state.ts';
import type { SceneFile } from '../../scene/schema.ts';
import type { Settings } from '../../settings/index.ts';
import type { Profile } from '../../signal/types.ts';

/** What is known of a link, by measurement or by simulation. */
export interface Observation {
  rmsDelaySpreadNs?: number;
  rangeM?: number;
  pathGainDb?: number;
  totalDbm?: number;
  firstPathDbm?: number;
  /** Of a simulation: the 10th and 90th percentiles of the range. */
  rangeIntervalM?: [number, number];
  pdp?: Profile;
}

export interface CalibrationLink extends Observation {
  name: string;
  /** [x, y, z], or [x, y] at the height of the scene's first transmitter or receiver. */
  tx: number[];
  rx: number[];
  /** Names the tag's position. Links that share it are left out of a fit together. */
  tag?: string;
  /** The channel that it was measured on, if that is known. */
  channel?: number;
  /** The threshold of its delay spread, when noise left less room than the setting's. */
  thresholdDb?: number;
}

export type Target = 'spread' | 'range' | 'profile' | 'gain' | 'level' | 'firstPath';

/** What the links that are left out together have in common. */
export type LeftOut = 'tag' | 'receiver' | 'transmitter' | 'link';

export interface CalibrationOptions extends Omit<RunOptions, 'onProgress'> {
  /** The parameters to fit, such as `concrete.conductivity`, `brick+wood.scattering`, `racks.albedo` or `sigma`. */
  fit?: string[];
  /** What to match. By default all that the links give, but for the two levels with the ideal receiver. */
  targets?: Target[];
  /** The tag's positions are dealt into this many groups, and each group is scored by a fit to the others. */
  folds?: number;
  /** Laid over the scene's, and written to the new one. `samples` and `realizations` are the fit's alone. */
  settings?: Partial<Settings>;
  /** The scene file's name, for messages. */
  source?: string;
  onProgress?: (fraction: number) => void;
}

/** Mean absolute errors. Null where nothing was predicted. */
export interface Errors {
  unit: string;
  /** Whether the fit tried to match this. */
  fitted: boolean;
  /** The links that have the measurement, and how many of them a fit to the others gave no prediction for. */
  links: number;
  missed: number;
  /** Of the scene as it came. */
  before: number | null;
  /** Of each link under the fit that left it out. */
  heldOut: number | null;
  /** Of the median of the same fit's links. */
  constant: number | null;
  /** Of the new scene, on the links that it was fitted to. */
  inSample: number | null;
  /** Range: the share of the links that lie between their held-out 10th and 90th percentiles. */
  covered?: number | null;
}

export interface Calibration {
  version: 1;
  bridgewave: string;
  /** Fitted to all the links. */
  scene: SceneFile;
  folds: number;
  leftOut: LeftOut;
  /** How many such groups of links there are. */
  groups: number;
  /** `byFold` holds each fold's value: a wide scatter means that the links do not settle the parameter. */
  parameters: { name: string; before: number; after: number; byFold: number[] }[];
  errors: Partial<Record<Target, Errors>>;
  links: { name: string; fold: number; before: Observation; heldOut: Observation; inSample: Observation }[];
  /** How many times one link was simulated. */
  simulations: number;
  warnings: string[];
}
