import type { Random } from './random.ts';

export type ProcessName = 'brownian' | 'multiplicative' | 'langevin';

export interface Process {
  name: ProcessName;
  /** The constants of Langevin's equation, dX = -aX dt + b dW. */
  a: number;
  b: number;
}

/**
 * The exact step, over one unit of time, of the Gaussian process that drives X: `state = decay · state + spread · z`.
 * That is X itself, but for the multiplicative process, where it is W.
 */
export function transitionOf({ name, a, b }: Process): { decay: number; spread: number } {
  if (name !== 'langevin') return { decay: 1, spread: 1 };
  return { decay: Math.exp(-a), spread: a === 0 ? b : b * Math.sqrt(-Math.expm1(-2 * a) / (2 * a)) };
}

/** X at the times 0, 1, ... `hops`, from X(0) = 0. */
export function sampleProcess(process: Process, hops: number, random: Random): number[] {
  const { decay, spread } = transitionOf(process);
  const values = [0];
  for (let time = 1, state = 0; time <= hops; time++) {
    state = decay * state + spread * random.normal();
    values.push(process.name === 'multiplicative' ? (state * state - time) / 2 : state);
  }
  return values;
}

/** Pins a process that starts at 0 to `start` and `end`. The terms are grouped so that both ends are exact. */
export function pin(values: number[], start: number, end: number): number[] {
  const hops = values.length - 1;
  return values.map((value, time) => {
    const share = time / hops;
    return (1 - share) * start + share * end + (value - share * values[hops]);
  });
}

/** The solution of dX = drift·X dt + volatility·X dW from X(0) = 1, at `steps` + 1 times `step` apart. */
export function sampleGeometric(
  { drift, volatility }: { drift: number; volatility: number },
  steps: number,
  step: number,
  random: Random,
): number[] {
  const motion = sampleProcess({ name: 'brownian', a: 0, b: 1 }, steps, random);
  return motion.map((w, i) =>
    Math.exp((drift - volatility ** 2 / 2) * i * step + volatility * Math.sqrt(step) * w),
  );
}
