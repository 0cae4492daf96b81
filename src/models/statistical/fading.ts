import type { Random } from '../../math/random.ts';
import { rayEnergy, type RayList } from '../../signal/rays.ts';

/** Clusters and rays are drawn until their mean power has fallen for this many decay constants. */
export const DECAYS = 10;

/** A power gain whose value in dB is normal about 0. */
export const logNormalPower = (random: Random, deviationDb: number): number =>
  Math.exp((Math.LN10 / 10) * deviationDb * random.normal());

/** The power of a Nakagami-m amplitude, with mean 1: a gamma variate, by Marsaglia and Tsang's method. */
export function nakagamiPower(random: Random, m: number): number {
  const d = (m < 1 ? m + 1 : m) - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = random.normal();
    const root = 1 + c * x;
    const v = root * root * root;
    const u = random.uniform();
    if (v <= 0 || (u > 1 - 0.0331 * x * x * x * x && Math.log(u) > (x * x) / 2 + d * (1 - v + Math.log(v))))
      continue;
    return ((d * v) / m) * (m < 1 ? random.uniform() ** (1 / m) : 1);
  }
}

export function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let time = random.exponential(1); time < mean; time += random.exponential(1)) count++;
  return count;
}

export function pushWithRandomPhase(rays: RayList, random: Random, delayNs: number, power: number): void {
  const amplitude = Math.sqrt(power);
  const phase = 2 * Math.PI * random.uniform();
  rays.push(delayNs, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
}

export function scaleToEnergy(rays: RayList, energy: number): void {
  const scale = Math.sqrt(energy / rayEnergy(rays));
  for (let i = 0; i < rays.count; i++) {
    rays.real[i] *= scale;
    rays.imaginary[i] *= scale;
  }
}
