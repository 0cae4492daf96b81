import type { RunOptions } from '../run/state.ts';
import type { SceneFile } from '../scene/schema.ts';
import type { BackendName, Settings } from '../settings/index.ts';
import type { Agreement, MapAgreement } from './agreement.ts';

/** Realizations of a bridge model, a link of the physical model, or its map. */
export type ComparedJob = 'ensemble' | 'link' | 'map';

export interface ComparedRun {
  /** The job's realizations, rays or cells. */
  size: number;
  /** Its valid paths, rays or cells, over `totalMs`. */
  perSecond: number;
  realizations: number;
  /** An ensemble's valid paths, or a link's exact ones, and the same over `totalMs`. A map counts none. */
  paths: number;
  pathsPerSecond: number;
  /** The whole run, and its three parts. */
  totalMs: number;
  setupMs: number;
  computeMs: number;
  readbackMs: number;
  /** The time in compute passes by the device's own clock, where it has one. */
  deviceMs?: number;
  agreement?: Agreement;
  mapAgreement?: MapAgreement;
}

export interface ComparedBackend {
  name: BackendName;
  /** Why it did not run, or stopped. */
  unavailable?: string;
  adapter?: { name: string; software: boolean };
  /** A tiny job before the timed runs, which starts the workers and compiles the kernels. */
  firstRunMs?: number;
  runs: ComparedRun[];
  /** The sizes that would have taken longer than the limit. */
  skipped: number[];
}

export interface Comparison {
  version: 1;
  bridgewave: string;
  machine: { platform: 'node' | 'browser'; cores: number; userAgent?: string };
  scene: string;
  job: ComparedJob;
  /** The job's, but for `backend` and the one that the sizes set. */
  settings: Partial<Settings>;
  backends: ComparedBackend[];
  notes: string[];
}

export interface CompareOptions extends Omit<RunOptions, 'onProgress'> {
  /** For each run: a bridge model's realizations, the physical model's rays, or about how many cells a map has. */
  sizes?: number[];
  backends?: BackendName[];
  /** Its first link is run. Unless given, the paper's corridor, or the office for the physical model. */
  scene?: SceneFile;
  settings?: Partial<Settings>;
  /** Maps the first transmitter, at the height of the first receiver. */
  map?: boolean;
  /** A size that would take a backend longer than this is skipped. */
  limitMs?: number;
  /** `report` is the comparison so far. */
  onProgress?: (progress: {
    fraction: number;
    backend: BackendName;
    size: number;
    realizations: number;
    report: Comparison;
  }) => void;
}
