import type { Pulse } from './pulse.ts';
import type { FrequencyResponse, Rays } from './types.ts';

/** Rays in arrays that grow as needed. Set `count` to 0 to use it again. */
export class RayList implements Rays {
  count = 0;
  delayNs = new Float64Array(256);
  real = new Float64Array(256);
  imaginary = new Float64Array(256);

  push(delayNs: number, real: number, imaginary: number): void {
    if (this.count === this.delayNs.length) {
      for (const name of ['delayNs', 'real', 'imaginary'] as const) {
        const larger = new Float64Array(2 * this.count);
        larger.set(this[name]);
        this[name] = larger;
      }
    }
    this.delayNs[this.count] = delayNs;
    this.real[this.count] = real;
    this.imaginary[this.count++] = imaginary;
  }
}

export function firstDelayNs({ count, delayNs }: Rays): number {
  let first = Infinity;
  for (let i = 0; i < count; i++) if (delayNs[i] < first) first = delayNs[i];
  return first;
}

export function lastDelayNs({ count, delayNs }: Rays): number {
  let last = 0;
  for (let i = 0; i < count; i++) if (delayNs[i] > last) last = delayNs[i];
  return last;
}

export function rayEnergy({ count, real, imaginary }: Rays): number {
  let energy = 0;
  for (let i = 0; i < count; i++) energy += real[i] * real[i] + imaginary[i] * imaginary[i];
  return energy;
}

/**
 * Fills `out` with the rays less than `spanNs` after `zeroNs`. Their delays count from there, and their phases
 * are those at the carrier.
 */
export function toBaseband(
  rays: Rays,
  zeroNs: number,
  spanNs: number,
  carrierGhz: number,
  out: RayList,
): RayList {
  out.count = 0;
  for (let i = 0; i < rays.count; i++) {
    const excessNs = rays.delayNs[i] - zeroNs;
    if (!(excessNs < spanNs)) continue;
    const real = rays.real[i];
    const imaginary = rays.imaginary[i];
    if (carrierGhz === 0) out.push(excessNs, real, imaginary);
    else {
      const angle = -2 * Math.PI * ((carrierGhz * excessNs) % 1);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      out.push(excessNs, real * cos - imaginary * sin, real * sin + imaginary * cos);
    }
  }
  return out;
}

const FEWEST_FREQUENCIES = 128;
const MOST_FREQUENCIES = 2048;
const BAND_WITHOUT_PULSE_GHZ = 0.4992;

/** The band that a frequency response is reported over. */
export function bandOf(pulse: Pulse | null, frequencyGhz: number): { lowGhz: number; highGhz: number } {
  const half = Math.min(BAND_WITHOUT_PULSE_GHZ, frequencyGhz) / 2;
  return pulse ?? { lowGhz: frequencyGhz - half, highGhz: frequencyGhz + half };
}

/** Σ a·exp(-j2πfτ) across a band. */
export function rayResponse(
  rays: Rays,
  { lowGhz, highGhz }: { lowGhz: number; highGhz: number },
): FrequencyResponse {
  const resolving = Math.ceil(2 * (highGhz - lowGhz) * lastDelayNs(rays));
  const steps = Math.min(MOST_FREQUENCIES, Math.max(FEWEST_FREQUENCIES, resolving));
  const stepGhz = (highGhz - lowGhz) / steps;
  const real = new Float64Array(steps + 1);
  const imaginary = new Float64Array(steps + 1);
  for (let ray = 0; ray < rays.count; ray++) {
    const slope = -2 * Math.PI * rays.delayNs[ray];
    const [turnReal, turnImaginary] = [Math.cos(slope * stepGhz), Math.sin(slope * stepGhz)];
    const [cos, sin] = [Math.cos(slope * lowGhz), Math.sin(slope * lowGhz)];
    let x = rays.real[ray] * cos - rays.imaginary[ray] * sin;
    let y = rays.real[ray] * sin + rays.imaginary[ray] * cos;
    for (let k = 0; k <= steps; k++) {
      real[k] += x;
      imaginary[k] += y;
      const turned = x * turnReal - y * turnImaginary;
      y = x * turnImaginary + y * turnReal;
      x = turned;
    }
  }
  return { startGhz: lowGhz, stepGhz, real: Array.from(real), imaginary: Array.from(imaginary) };
}
