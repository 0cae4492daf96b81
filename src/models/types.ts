import type { Backend as BackendOf } from '../backends/types.ts';
import type { LinkResult, Timing } from '../result/link.ts';
import type { Antenna, LoadedScene } from '../scene/types.ts';
import type { Settings } from '../settings/index.ts';
import type { TASKS } from './tasks.ts';

export type Backend = BackendOf<typeof TASKS>;
export type Pool = Backend['pool'];

/** What a model is given for one run. */
export interface Run {
  /** For a statistical model with no scene, this has no surfaces and one nameless pair of antennas. */
  scene: LoadedScene;
  settings: Settings;
  /** Changes to the CPU if a device is lost under `auto`; the link in hand then starts again. */
  backend: Backend;
  signal?: AbortSignal;
  /** Add to `setupMs` and `readbackMs`. */
  timing: Timing;
  /** The same message is given once. */
  warn(message: string): void;
}

export interface Link {
  tx: Antenna;
  rx: Antenna;
  /** The root of the link's random numbers: from the seed and these two antennas alone. */
  key: number;
}

/** Tells how much of a link is done, from 0 to 1, and how to make its estimate so far. */
export type Report = (fraction: number, preview?: () => LinkResult) => void;

export interface ChannelModel {
  /** Refuses settings that do not go together, and fills in the defaults that depend on the scene. */
  complete(settings: Settings, scene: LoadedScene): Settings;
  /** Roughly how long one core would take over what a device is given at once. `auto` keeps a short job on the CPU. */
  cpuMs?(settings: Settings, scene: LoadedScene): number;
  simulateLink(run: Run, link: Link, report: Report): Promise<LinkResult>;
}
