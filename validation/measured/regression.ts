import { solve } from '../../src/measure/calibration/least-squares.ts';
import { sum } from '../../src/measure/numeric.ts';

/** Keeps a system solvable when a feature does not vary, or two classes do not overlap. */
const RIDGE = 1e-6;
const NEWTON_STEPS = 25;

const dot = (a: number[], b: number[]) => sum(a.map((value, i) => value * b[i]));

/** Solves (XᵀWX + ridge)·b = Xᵀy. */
const normalSolution = (rows: number[][], weights: number[], values: number[]) =>
  solve(
    rows[0].map((_, i) => [
      ...rows[0].map(
        (_other, j) => sum(rows.map((row, k) => weights[k] * row[i] * row[j])) + (i === j ? RIDGE : 0),
      ),
      sum(rows.map((row, k) => row[i] * values[k])),
    ]),
  );

export type Learner = (features: number[][], values: number[]) => (features: number[]) => number;

export const leastSquaresLine: Learner = (features, values) => {
  const rows = features.map((row) => [1, ...row]);
  const slopes = normalSolution(
    rows,
    rows.map(() => 1),
    values,
  );
  return (row) => dot(slopes, [1, ...row]);
};

/** Logistic regression on values of 0 and 1. It predicts the likelier of the two. */
export const logisticClassifier: Learner = (features, values) => {
  const rows = features.map((row) => [1, ...row]);
  let slopes = rows[0].map(() => 0);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const chances = rows.map((row) => 1 / (1 + Math.exp(-dot(slopes, row))));
    const change = normalSolution(
      rows,
      chances.map((p) => p * (1 - p)),
      chances.map((p, k) => values[k] - p),
    );
    slopes = slopes.map((slope, i) => slope + change[i]);
  }
  return (row) => Number(dot(slopes, [1, ...row]) > 0);
};

/** Each item's prediction by a fit to the other folds. */
export function heldOut(learn: Learner, features: number[][], values: number[], foldOf: number[]): number[] {
  const fits = Array.from({ length: Math.max(...foldOf) + 1 }, (_, fold) => {
    const isSeen = (_item: unknown, i: number) => foldOf[i] !== fold;
    return learn(features.filter(isSeen), values.filter(isSeen));
  });
  return features.map((row, i) => fits[foldOf[i]](row));
}
