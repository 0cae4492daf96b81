import { type ByLink, heldOutConstant, linkErrors, valuesOf } from '../../src/measure/calibration/targets.ts';
import type { Calibration, Observation, Target } from '../../src/measure/calibration/types.ts';
import { mean } from '../../src/measure/numeric.ts';
import { heldOut, leastSquaresLine } from './regression.ts';

/** One way of predicting a building's links. */
export interface Row<T extends Target> {
  name: string;
  values: Record<T, ByLink>;
  /** Mean absolute errors. */
  errors: Record<T, number>;
  /** The links for which no range was predicted. They are not in the errors. */
  undetected: number;
  /** Absent for a baseline. */
  predicted?: Observation[];
}

/** Scores a building's links four ways. Whatever is fitted is scored on the folds of `calibration`. */
export function scoresOf<T extends Target>(
  targets: readonly T[],
  links: { measured: Observation[]; distancesM: number[]; obstacles: number[] },
  calibration: Calibration,
) {
  const { distancesM, obstacles } = links;
  const each = <V>(valueOf: (target: T) => V) =>
    Object.fromEntries(targets.map((target) => [target, valueOf(target)])) as Record<T, V>;
  const measured = each((target) => valuesOf(target, links.measured, distancesM));
  const scored = (name: string, valuesFor: (target: T) => ByLink): Row<T> => {
    const values = each(valuesFor);
    const errors = each((target) => mean(linkErrors(measured[target], values[target])) ?? Infinity);
    return { name, values, errors, undetected: 0 };
  };
  const rowOf = (name: string, predicted: Observation[]): Row<T> => ({
    ...scored(name, (target) => valuesOf(target, predicted, distancesM)),
    undetected: predicted.filter(({ rangeM }) => rangeM === undefined).length,
    predicted,
  });
  const foldOf = calibration.links.map(({ fold }) => fold);
  const features = distancesM.map((distanceM, i) => [Math.log10(distanceM), obstacles[i]]);
  const lineFor = (target: T) => {
    const values = measured[target] as number[][];
    const columns = values[0].map((_, k) =>
      heldOut(
        leastSquaresLine,
        features,
        values.map((link) => link[k]),
        foldOf,
      ),
    );
    return values.map((_, i) => columns.map((column) => column[i]));
  };
  return {
    measured,
    foldOf,
    rowOf,
    asItComes: rowOf(
      'As it comes',
      calibration.links.map(({ before }) => before),
    ),
    calibrated: rowOf(
      'Calibrated',
      calibration.links.map((link) => link.heldOut),
    ),
    constant: scored('Constant', (target) => heldOutConstant(measured[target], foldOf)),
    line: scored('Line', lineFor),
  };
}

export type Scores<T extends Target> = ReturnType<typeof scoresOf<T>>;
