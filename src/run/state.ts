import { platform } from '#platform';
import { chooseBackend } from '../models/backend.ts';
import { BackendError } from '../core/errors.ts';
import { combine, hashText } from '../math/random.ts';
import type { ChannelModel, Link, Run } from '../models/types.ts';
import type { Progress, Result } from '../result/link.ts';
import type { Antenna, LoadedScene, ReadFile } from '../scene/types.ts';
import { checkSettings } from '../settings/check.ts';
import type { Settings } from '../settings/index.ts';
import { inDeclaredOrder, resolveSettings } from '../settings/resolve.ts';
import { VERSION } from '../core/version.ts';
import type { Track } from './track.ts';

export interface RunOptions {
  /** Aborting rejects the run with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Reads the meshes and gain tables that a scene names. In Node it defaults to the working directory's files. */
  readFile?: ReadFile;
  /** `simulate` walks an antenna along this, and gives a link for each place. */
  track?: Track;
}

/** The caller's settings, checked, over the scene's, over the defaults. */
export function settingsFor(scene: LoadedScene | null, given: unknown): Settings {
  return resolveSettings(scene?.settings ?? {}, checkSettings(given), platform.cores);
}

/** The root of a transmitter's random numbers. */
export const transmitterKey = (tx: Antenna, seed: number): number =>
  combine(combine(0, seed), hashText(tx.key));

export function linkOf(tx: Antenna, rx: Antenna, seed: number): Link {
  return { tx, rx, key: combine(transmitterKey(tx, seed), hashText(rx.key)) };
}

/** A run under way: its backend, its warnings and its clock. */
export class RunState implements Run {
  readonly scene: LoadedScene;
  readonly settings: Settings;
  readonly signal?: AbortSignal;
  readonly timing = { computeMs: 0, setupMs: 0, readbackMs: 0 };
  backend!: Run['backend'];
  private readonly warnings: Set<string>;
  private readonly began = performance.now();

  private constructor(scene: LoadedScene, settings: Settings, signal?: AbortSignal) {
    this.scene = scene;
    this.settings = settings;
    this.signal = signal;
    this.warnings = new Set(scene.warnings);
  }

  static async start(model: ChannelModel, scene: LoadedScene, settings: Settings, signal?: AbortSignal) {
    signal?.throwIfAborted();
    const run = new RunState(scene, inDeclaredOrder(model.complete(settings, scene)), signal);
    run.backend = await chooseBackend(
      scene,
      run.settings,
      run.warn,
      signal,
      model.cpuMs?.(run.settings, scene),
    );
    run.timing.setupMs = performance.now() - run.began;
    return run;
  }

  readonly warn = (message: string): void => void this.warnings.add(message);

  /** Does `work`, and under `auto` does it again on the CPU if the device fails. */
  async withFallback<T>(work: () => Promise<T>): Promise<T> {
    this.signal?.throwIfAborted();
    const { name, pool } = this.backend;
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof BackendError) || name === 'cpu') throw error;
      if (this.settings.backend !== 'auto')
        throw new BackendError(`The ${name} backend failed: ${error.message}.`);
      this.warn(`The ${name} backend failed, so the CPU finished the job: ${error.message}.`);
      this.backend = { name: 'cpu', pool };
      return work();
    }
  }

  /** What every kind of result starts with. */
  finish(): Omit<Result, 'links'> {
    this.signal?.throwIfAborted();
    const { name, adapter } = this.backend;
    return {
      version: 1,
      bridgewave: VERSION,
      backend: name,
      ...(adapter && { adapter }),
      settings: this.settings,
      timing: { ...this.timing, computeMs: performance.now() - this.began },
      warnings: [...this.warnings],
    };
  }
}
