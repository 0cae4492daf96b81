import type { Locate } from '../core/messages.ts';
import { checkLimit } from '../scene/limits.ts';
import type { Settings } from '../settings/index.ts';
import { type Plan, SWEEP_LIMITS } from './plan.ts';

/** The rays for a channel's tail, unless the plan or the scene gives `samples` or `accuracyDb`. */
export const DATASET_RAYS = 4096;

/** What a dataset does differently from a single run, unless it is told otherwise. */
function withDatasetDefaults(given: Partial<Settings>, ofScene: Partial<Settings>): Partial<Settings> {
  const all = { ...ofScene, ...given };
  const hasNoBudget = all.model === 'physical' && all.samples === undefined && all.accuracyDb === undefined;
  return {
    // The taps are those of one realization, so the labels should be too.
    realizations: 1,
    ...(hasNoBudget && { samples: DATASET_RAYS }),
    ...given,
    // `auto` could differ from one machine to the next, and backends round differently.
    backend: all.backend === undefined || all.backend === 'auto' ? 'cpu' : all.backend,
  };
}

/** The settings for every combination of the values in `vary`. Its last list changes fastest. */
export function variantsOf(plan: Plan, ofScene: Partial<Settings>, at: Locate): Partial<Settings>[] {
  const lists = Object.entries(plan.vary);
  const count = lists.reduce((product, [, values]) => product * values.length, 1);
  if (count > SWEEP_LIMITS.variants) checkLimit(count, SWEEP_LIMITS.variants, 'combinations', at('vary'));
  let variants = [plan.settings];
  for (const [name, values] of lists) {
    variants = variants.flatMap((variant) => values.map((value) => ({ ...variant, [name]: value })));
  }
  return variants.map((variant) => withDatasetDefaults(variant, ofScene));
}
