import { platform } from '#platform';
import { agreementOf, type Agreement } from './agreement.ts';
import { BackendError, InputError } from '../core/errors.ts';
import { EXAMPLES } from '../scene/examples.ts';
import type { LinkResult, Result } from '../result/link.ts';
import { settingsFor, type RunOptions } from '../run/state.ts';
import { loadScene } from '../load/scene.ts';
import type { SceneFile } from '../scene/schema.ts';
import { checkSettings } from '../settings/check.ts';
import { familyOf, type BackendName, type Settings } from '../settings/index.ts';
import { simulateLoaded } from '../run/simulate.ts';
import { VERSION } from '../core/version.ts';

export interface ComparedRun {
  realizations: number;
  /** Valid paths, over all realizations, and the same over `totalMs`. */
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
}

export interface ComparedBackend {
  name: BackendName;
  /** Why it did not run, or stopped. */
  unavailable?: string;
  adapter?: { name: string; software: boolean };
  /** One realization before the timed runs, which starts the workers and compiles the kernels. */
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
  /** The job's, but for `backend` and `realizations`. */
  settings: Partial<Settings>;
  backends: ComparedBackend[];
  notes: string[];
}

export interface CompareOptions extends Omit<RunOptions, 'onProgress'> {
  /** Realizations for each run. */
  sizes?: number[];
  backends?: BackendName[];
  /** The paper's corridor, unless given. Its first link is run. */
  scene?: SceneFile;
  settings?: Partial<Settings>;
  /** A size that would take a backend longer than this is skipped. */
  limitMs?: number;
  /** `report` is the comparison so far. */
  onProgress?: (progress: {
    fraction: number;
    backend: BackendName;
    realizations: number;
    report: Comparison;
  }) => void;
}

export type { Agreement };
export { describeComparison } from './text.ts';

function measured({ timing, settings, links: [link] }: Result, reference?: LinkResult): ComparedRun {
  const { computeMs: totalMs, setupMs, readbackMs, deviceMs } = timing;
  const paths = link.sampling?.valid ?? 0;
  return {
    realizations: settings.realizations,
    paths,
    pathsPerSecond: (1000 * paths) / Math.max(totalMs, 0.1),
    totalMs,
    setupMs,
    computeMs: Math.max(0, totalMs - setupMs - readbackMs),
    readbackMs,
    ...(deviceMs !== undefined && { deviceMs }),
    ...(reference && { agreement: agreementOf(link, reference) }),
  };
}

/** How long a size would take, from the slope between the last two runs. */
function predictedMs({ runs }: ComparedBackend, size: number): number {
  if (runs.length < 2) return 0;
  const [before, last] = runs.slice(-2);
  const slope = (last.totalMs - before.totalMs) / (last.realizations - before.realizations);
  return last.totalMs + Math.max(0, slope) * (size - last.realizations);
}

/** Runs one bridge job on each backend of this machine, at growing sizes, and reports their speed and agreement. */
export async function compareBackends(options: CompareOptions = {}): Promise<Comparison> {
  const { signal, onProgress, limitMs = 5000, readFile = platform.readFile } = options;
  const sizes = [...new Set(options.sizes ?? [1, 10, 100, 1000, 10_000])].sort((a, b) => a - b);
  for (const realizations of sizes) checkSettings({ realizations }, () => 'sizes');
  const asked = options.backends ?? ['cpu', 'webgpu', 'gpujs'];
  const names = (['cpu', 'webgpu', 'gpujs'] as const).filter((name) => asked.includes(name));
  if (asked.some((name) => !names.includes(name)))
    throw new InputError('backends', 'use cpu, webgpu or gpujs.');

  const whole = await loadScene(options.scene ?? EXAMPLES.corridor, { readFile });
  const scene = {
    ...whole,
    transmitters: whole.transmitters.slice(0, 1),
    receivers: whole.receivers.slice(0, 1),
  };
  const {
    backend: _backend,
    realizations: _realizations,
    ...settings
  } = settingsFor(scene, options.settings);
  if (familyOf(settings.model) !== 'bridge')
    throw new InputError('model', `backends are compared on bbbm or bbm, and not on ${settings.model}.`);

  const userAgent = globalThis.navigator?.userAgent;
  const report: Comparison = {
    version: 1,
    bridgewave: VERSION,
    machine: { platform: platform.name, cores: platform.cores, ...(userAgent && { userAgent }) },
    scene: scene.name ?? 'Unnamed scene',
    settings,
    backends: [],
    notes: [],
  };
  const references = new Map<number, LinkResult>();
  for (const [index, name] of names.entries()) {
    const entry: ComparedBackend = { name, runs: [], skipped: [] };
    report.backends.push(entry);
    const tell = (step: number, realizations: number) =>
      onProgress?.({
        fraction: (index + step / (sizes.length + 1)) / names.length,
        backend: name,
        realizations,
        report,
      });
    const run = (realizations: number, step: number) => {
      tell(step, realizations);
      const progress = {
        signal,
        onProgress: ({ fraction }: { fraction: number }) => tell(step + fraction, realizations),
      };
      return simulateLoaded(scene, { ...options.settings, backend: name, realizations }, progress);
    };
    try {
      const { adapter, timing } = await run(1, 0);
      Object.assign(entry, { firstRunMs: timing.computeMs }, adapter && { adapter });
      if (adapter?.software)
        report.notes.push(
          `${name} ran on a software adapter. That shows that it is right, and says nothing of a GPU's speed.`,
        );
      for (const [step, size] of sizes.entries()) {
        if (predictedMs(entry, size) > limitMs) {
          entry.skipped.push(size);
          continue;
        }
        const result = await run(size, step + 1);
        entry.runs.push(measured(result, references.get(size)));
        if (name === 'cpu') references.set(size, result.links[0]);
      }
    } catch (error) {
      if (!(error instanceof BackendError)) throw error;
      entry.unavailable = error.message.replace(/ Use the backend .*$/, '');
    }
    tell(sizes.length + 1, sizes.at(-1) ?? 1);
  }
  return report;
}
