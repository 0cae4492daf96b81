import { InputError } from '../core/errors.ts';
import type { Result } from '../result/link.ts';
import type { MapResult } from '../result/map.ts';
import { mapLoaded } from '../run/map.ts';
import { simulateLoaded } from '../run/simulate.ts';
import type { RunOptions } from '../run/state.ts';
import type { LoadedScene } from '../scene/types.ts';
import { familyOf, type Settings } from '../settings/index.ts';
import { agreementOf, mapAgreementOf } from './agreement.ts';
import type { ComparedJob, ComparedRun } from './types.ts';

export type Outcome = Result | MapResult;

export function jobOf({ model }: Settings, isMap: boolean): ComparedJob {
  if (model === 'physical') return isMap ? 'map' : 'link';
  if (isMap) throw new InputError('model', `a map needs the model physical, and not ${model}.`);
  if (familyOf(model) === 'bridge') return 'ensemble';
  throw new InputError('model', `backends are compared on physical, bbbm or bbm, and not on ${model}.`);
}

export function runJob(
  job: ComparedJob,
  scene: LoadedScene,
  size: number,
  settings: Partial<Settings>,
  options: RunOptions,
): Promise<Outcome> {
  if (job === 'ensemble') return simulateLoaded(scene, { ...settings, realizations: size }, options);
  if (job === 'link') return simulateLoaded(scene, { ...settings, samples: size }, options);
  const { min, max } = scene.surfaces;
  const stepM = Math.sqrt(((max[0] - min[0]) * (max[1] - min[1])) / size) || 1;
  return mapLoaded(scene, { heightM: scene.receivers[0].position[2], stepM }, settings, options);
}

/** A run's size, the work that its speed counts, and how it agrees with the same run on `cpu`. */
function tally(outcome: Outcome, reference?: Outcome) {
  if ('layers' in outcome) {
    const size = outcome.x.length * outcome.y.length;
    const mapAgreement =
      reference && 'layers' in reference && mapAgreementOf(outcome.layers[0], reference.layers[0]);
    return { size, work: size, paths: 0, ...(mapAgreement && { mapAgreement }) };
  }
  const [link] = outcome.links;
  const agreement = reference && 'links' in reference && agreementOf(link, reference.links[0]);
  const counts = link.sampling
    ? { size: outcome.settings.realizations, work: link.sampling.valid, paths: link.sampling.valid }
    : { size: outcome.settings.samples ?? 0, work: link.samples ?? 0, paths: link.paths.length };
  return { ...counts, ...(agreement && { agreement }) };
}

export function measured(outcome: Outcome, reference?: Outcome): ComparedRun {
  const { computeMs: totalMs, setupMs, readbackMs, deviceMs } = outcome.timing;
  const { work, ...counts } = tally(outcome, reference);
  const seconds = Math.max(totalMs, 0.1) / 1000;
  return {
    ...counts,
    perSecond: work / seconds,
    realizations: outcome.settings.realizations,
    pathsPerSecond: counts.paths / seconds,
    totalMs,
    setupMs,
    computeMs: Math.max(0, totalMs - setupMs - readbackMs),
    readbackMs,
    ...(deviceMs !== undefined && { deviceMs }),
  };
}
