import { sum } from '../numeric.ts';

export const MOST_ITERATIONS = 8;
/** Differences are taken over wide steps, which see past Monte Carlo noise and a detector's jumps. */
const [WIDEST_PROBE, NARROWEST_PROBE] = [0.5, 0.15];
const LONGEST_STEP = 1.5;
const STEP_SHARES = [1, 0.4, 0.15];
/** A step that gains less than this share of the cost ends the fit. */
const LEAST_GAIN = 0.01;
/**
 * A faint pull towards the start holds a parameter that the data say nothing about. It goes with the mean misfit,
 * so it does not bias a fit that can be exact.
 */
const [PULL_PER_MISFIT, LEAST_PULL] = [0.5, 1e-5];

/** An error in units of its usual size, and how much it counts. */
export interface Residual {
  value: number;
  weight: number;
}

export interface Problem {
  start: number[];
  least: number[];
  most: number[];
  /** Always the same number of them, in the same order. */
  residualsAt(point: number[]): Promise<Residual[]>;
  onIteration?(done: number): void;
}

/** Solves a symmetric positive definite system, given as rows with the right-hand side at their ends. */
function solve(rows: number[][]): number[] {
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      pivot.forEach((value, k) => (row[k] -= factor * value));
    }
  });
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** The Gauss-Newton step, reweighted for the soft absolute loss. A coordinate that presses on its bound stays. */
function stepFrom(
  point: number[],
  residuals: Residual[],
  slopes: number[][],
  pull: number,
  { start, least, most }: Problem,
): number[] {
  const weights = residuals.map(({ value, weight }) => weight / Math.hypot(1, value));
  const dot = (a: number[], b: number[]) => sum(weights.map((weight, k) => weight * a[k] * b[k]));
  const values = residuals.map(({ value }) => value);
  const downhill = slopes.map((slope, i) => pull * (start[i] - point[i]) - dot(slope, values));
  const free = point.map((at, i) => (downhill[i] > 0 ? at < most[i] : at > least[i]));
  const rows = slopes.map((slope, i) => [
    ...slopes.map((other, j) => (free[i] && free[j] ? dot(slope, other) : 0) + (i === j ? pull : 0)),
    free[i] ? downhill[i] : 0,
  ]);
  // Damping, rather than a shorter step in the same direction, keeps the well-settled coordinates moving.
  for (let damping = 0; ; damping = 2 * damping + pull) {
    const step = solve(rows.map((row, i) => row.with(i, row[i] + damping)));
    if (!(Math.hypot(...step) > LONGEST_STEP)) return step;
  }
}

/** Minimizes Σ weight·(√(1 + value²) - 1) within bounds: squares for small errors, and no great say for outliers. */
export async function minimize(problem: Problem): Promise<number[]> {
  const { start, least, most, residualsAt } = problem;
  const tried = async (wanted: number[]) => {
    const point = wanted.map((at, i) => Math.min(most[i], Math.max(least[i], at)));
    const residuals = await residualsAt(point);
    const misfit = sum(residuals.map(({ value, weight }) => weight * (Math.hypot(1, value) - 1)));
    return { point, residuals, misfit };
  };
  let best = await tried(start);
  let probe = WIDEST_PROBE;
  for (let iteration = 0, stalls = 0; iteration < MOST_ITERATIONS && stalls < 2; iteration++) {
    const here = best;
    const pull =
      LEAST_PULL + (PULL_PER_MISFIT * here.misfit) / (sum(here.residuals.map(({ weight }) => weight)) || 1);
    const cost = ({ point, misfit }: typeof here) =>
      misfit + (pull / 2) * sum(point.map((at, i) => (at - start[i]) ** 2));
    const attempt = async (point: number[]) => {
      const trial = await tried(point);
      if (cost(trial) < cost(best)) best = trial;
      return trial;
    };
    const slopes: number[][] = [];
    for (const [i, at] of here.point.entries()) {
      // Probing to each side by turns keeps a one-sided slope's error from stalling the fit twice.
      const side = at + probe > most[i] || (iteration % 2 === 1 && at - probe >= least[i]) ? -1 : 1;
      const { point, residuals } = await attempt(here.point.with(i, at + side * probe));
      slopes.push(residuals.map(({ value }, k) => (value - here.residuals[k].value) / (point[i] - at)));
    }
    const step = stepFrom(here.point, here.residuals, slopes, pull, problem);
    for (const share of STEP_SHARES) {
      if (cost(await attempt(here.point.map((at, i) => at + share * step[i]))) < cost(here)) break;
    }
    const moved = Math.hypot(...best.point.map((at, i) => at - here.point[i]));
    probe = Math.min(WIDEST_PROBE, Math.max(NARROWEST_PROBE, moved, probe / 2));
    stalls = cost(here) - cost(best) > LEAST_GAIN * cost(here) ? 0 : stalls + 1;
    problem.onIteration?.(iteration + 1);
  }
  return best.point;
}
