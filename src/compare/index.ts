import { platform } from '#platform';
import { BackendError, InputError } from '../core/errors.ts';
import { VERSION } from '../core/version.ts';
import { loadScene } from '../load/scene.ts';
import { settingsFor } from '../run/state.ts';
import { EXAMPLES } from '../scene/examples.ts';
import { checkSettings } from '../settings/check.ts';
import type { Settings } from '../settings/index.ts';
import { jobOf, measured, runJob, type Outcome } from './jobs.ts';
import { JOBS } from './labels.ts';
import type { ComparedBackend, CompareOptions, Comparison } from './types.ts';

export type { Agreement, MapAgreement } from './agreement.ts';
export { describeComparison } from './text.ts';
export type * from './types.ts';

const BACKENDS = ['cpu', 'webgpu', 'gpujs'] as const;

/** How long a size would take, from the slope between the last two runs. */
function predictedMs({ runs }: ComparedBackend, size: number): number {
  if (runs.length < 2) return 0;
  const [before, last] = runs.slice(-2);
  const slope = (last.totalMs - before.totalMs) / Math.max(1, last.size - before.size);
  return last.totalMs + Math.max(0, slope) * (size - last.size);
}

/** Runs one job on each backend of this machine, at growing sizes, and reports their speed and agreement. */
export async function compareBackends(options: CompareOptions = {}): Promise<Comparison> {
  const { signal, onProgress, map = false, limitMs = 5000, readFile = platform.readFile } = options;
  for (const realizations of options.sizes ?? []) checkSettings({ realizations }, () => 'sizes');
  if (options.backends?.some((name) => !BACKENDS.some((known) => known === name)))
    throw new InputError('backends', 'use cpu, webgpu or gpujs.');

  const given: Partial<Settings> = { ...options.settings };
  if (map) given.model ??= 'physical';
  const example = given.model === 'physical' ? EXAMPLES.office : EXAMPLES.corridor;
  const whole = await loadScene(options.scene ?? example, { readFile });
  const scene = {
    ...whole,
    transmitters: whole.transmitters.slice(0, 1),
    receivers: whole.receivers.slice(0, 1),
  };
  const resolved = settingsFor(scene, given);
  const job = jobOf(resolved, map);
  const varied = [
    'backend',
    ...{ ensemble: ['realizations'], link: ['samples', 'accuracyDb'], map: [] }[job],
  ];
  const sizes = [...new Set(options.sizes ?? JOBS[job].sizes)].sort((a, b) => a - b);
  const names = BACKENDS.filter(
    (name) => options.backends?.includes(name) ?? (name !== 'gpujs' || job === 'ensemble'),
  );

  const userAgent = globalThis.navigator?.userAgent;
  const report: Comparison = {
    version: 1,
    bridgewave: VERSION,
    machine: { platform: platform.name, cores: platform.cores, ...(userAgent && { userAgent }) },
    scene: scene.name ?? 'Unnamed scene',
    job,
    settings: Object.fromEntries(Object.entries(resolved).filter(([name]) => !varied.includes(name))),
    backends: [],
    notes: [],
  };
  const references = new Map<number, Outcome>();
  for (const [index, backend] of names.entries()) {
    const entry: ComparedBackend = { name: backend, runs: [], skipped: [] };
    report.backends.push(entry);
    const tell = (step: number, size: number) =>
      onProgress?.({
        fraction: (index + step / (sizes.length + 1)) / names.length,
        backend,
        size,
        realizations: job === 'ensemble' ? size : resolved.realizations,
        report,
      });
    const run = (size: number, step: number) => {
      tell(step, size);
      const progress = ({ fraction }: { fraction: number }) => tell(step + fraction, size);
      return runJob(job, scene, size, { ...given, backend }, { signal, onProgress: progress });
    };
    try {
      const { adapter, timing } = await run(JOBS[job].firstSize, 0);
      Object.assign(entry, { firstRunMs: timing.computeMs }, adapter && { adapter });
      if (adapter?.software)
        report.notes.push(
          `${backend} ran on a software adapter. That shows that it is right, and says nothing of a GPU's speed.`,
        );
      for (const [step, size] of sizes.entries()) {
        if (predictedMs(entry, size) > limitMs) {
          entry.skipped.push(size);
          continue;
        }
        const outcome = await run(size, step + 1);
        if (outcome.backend !== backend) throw new BackendError(`This job does not run on ${backend}.`);
        entry.runs.push(measured(outcome, references.get(size)));
        if (backend === 'cpu') references.set(size, outcome);
      }
    } catch (error) {
      if (!(error instanceof BackendError)) throw error;
      entry.unavailable = error.message.replace(/ Use the backend .*$/, '');
    }
    tell(sizes.length + 1, sizes.at(-1) ?? 1);
  }
  return report;
}
