import { placementWarnings } from '../../scene/placement.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { VERSION } from '../../core/version.ts';
import { mean } from '../numeric.ts';
import { fitter } from './fitter.ts';
import { MOST_ITERATIONS } from './least-squares.ts';
import { withValues } from './parameters.ts';
import { coveredShare } from './scatter.ts';
import { type Setup, setUp } from './setup.ts';
import { heldOutConstant, linkErrors, TARGETS, valuesOf } from './targets.ts';
import type {
  Calibration,
  CalibrationLink,
  CalibrationOptions,
  Errors,
  Observation,
  Target,
} from './types.ts';

type Predictions = Record<'before' | 'heldOut' | 'inSample', Observation[]>;

function errorsOf(
  target: Target,
  { given, measured, predictor, targets, foldOf }: Setup,
  predictions: Predictions,
): Errors {
  const errors = (observations: Observation[]) =>
    linkErrors(measured[target], valuesOf(target, observations, predictor.distancesM));
  const links = measured[target].filter(Boolean).length;
  return {
    unit: TARGETS[target].unit,
    fitted: targets.includes(target),
    links,
    missed: links - errors(predictions.heldOut).length,
    before: mean(errors(predictions.before)),
    heldOut: mean(errors(predictions.heldOut)),
    constant: mean(linkErrors(measured[target], heldOutConstant(measured[target], foldOf))),
    inSample: mean(errors(predictions.inSample)),
    ...(target === 'range' && { covered: coveredShare(given, predictions.heldOut) }),
  };
}

function doubtsAbout(
  { parameters, errors }: Pick<Calibration, 'parameters' | 'errors'>,
  setup: Setup,
): string[] {
  const doubts = parameters.flatMap(({ name, before, after }, i) => {
    if (after === +before.toPrecision(5))
      return [`${name} did not move: it was right, or these links do not depend on it.`];
    const { least, most } = setup.parameters[i];
    return after === least || after === most ? [`${name} ended at its limit of ${after}.`] : [];
  });
  for (const [target, { missed, links }] of Object.entries(errors)) {
    const { label } = TARGETS[target as Target];
    if (missed > 0)
      doubts.push(`${label}: ${missed} of ${links} links gave no prediction, and are not in the error.`);
  }
  return doubts;
}

/**
 * Fits a few parameters of a scene to measured links, and scores the fit by cross-validation: each tag position's
 * links are predicted by a fit that saw none of them. Bad input rejects with an `InputError`.
 */
export async function calibrate(
  input: SceneFile,
  links: CalibrationLink[],
  options: CalibrationOptions = {},
): Promise<Calibration> {
  const warnings: string[] = [];
  const setup = await setUp(input, links, options, (message) => void warnings.push(message));
  const { file, scene, predictor, parameters, folds, foldOf, leftOut, groups, scoring } = setup;
  const all = [...links.keys()];
  const fit = fitter(setup);
  const progress = (fits: number) => (done: number) =>
    options.onProgress?.((fits + done / (MOST_ITERATIONS + 1)) / (folds + 1));

  const before = await predictor.predict(file, scoring);
  const heldOut: Observation[] = [];
  const byFold: number[][] = [];
  for (let fold = 0; fold < folds; fold++) {
    const values = await fit(
      all.filter((link) => foldOf[link] !== fold),
      progress(fold),
    );
    const left = all.filter((link) => foldOf[link] === fold);
    const predicted = await predictor.predict(withValues(file, parameters, values), scoring, left);
    left.forEach((link, i) => (heldOut[link] = predicted[i]));
    byFold.push(values);
  }
  const after = await fit(all, progress(folds));
  const fitted = withValues(file, parameters, after);
  // What the trial values warned of does not hold for the scene that is written.
  predictor.warnings.clear();
  const inSample = await predictor.predict(fitted, scoring);
  options.onProgress?.(1);

  const outcome = {
    parameters: parameters.map(({ name, start }, i) => ({
      name,
      before: start,
      after: after[i],
      byFold: byFold.map((values) => values[i]),
    })),
    errors: Object.fromEntries(
      setup.compared.map((target) => [target, errorsOf(target, setup, { before, heldOut, inSample })]),
    ),
  };
  const named = (end: 'tx' | 'rx') =>
    predictor.ends.map((ends, i) => ({ ...ends[end], name: `link ${links[i].name}` }));
  const misplaced = placementWarnings(
    { surfaces: scene.surfaces, transmitters: named('tx'), receivers: named('rx') },
    file.objects,
  );
  return {
    version: 1,
    bridgewave: VERSION,
    scene: fitted,
    folds,
    leftOut,
    groups,
    ...outcome,
    links: links.map(({ name }, i) => ({
      name,
      fold: foldOf[i],
      before: before[i],
      heldOut: heldOut[i],
      inSample: inSample[i],
    })),
    simulations: predictor.simulations,
    warnings: [
      ...scene.warnings,
      ...misplaced,
      ...warnings,
      ...predictor.warnings,
      ...doubtsAbout(outcome, setup),
    ],
  };
}
