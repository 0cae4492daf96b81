import { memoize } from './memo.ts';
import { profileStartNs, type Pulse } from './pulse.ts';
import { evenTable, PulseTable } from './pulse-table.ts';
import { lastDelayNs } from './rays.ts';
import type { Rays, Waveform } from './types.ts';

export const MOST_BINS = 2 ** 18;
const MOST_SAMPLES = 2 ** 22;
export const MOST_WAVEFORM_SAMPLES = 2 ** 16;
const MOST_CYCLES_PER_CELL = 12;
/** Keeps a ray that is on a bin's edge, but for rounding, in the bin that starts there. */
const EDGE = 1e-9;

/** The places and weights of Gauss-Legendre quadrature on [0, 1], by Newton's method. */
function gaussLegendre(count: number): { places: number[]; weights: number[] } {
  const places: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      let [last, value] = [1, x];
      for (let n = 2; n <= count; n++)
        [last, value] = [value, ((2 * n - 1) * x * value - (n - 1) * last) / n];
      slope = (count * (x * value - last)) / (x * x - 1);
      x -= value / slope;
    }
    places.push((x + 1) / 2);
    weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return { places, weights };
}

/** How to integrate |h * pulse|² over a bin: in how many cells, and at which points of each. */
export function quadratureFor(pulse: Pulse, binNs: number) {
  if (pulse.name === 'sinc') return { cells: 1, places: [0.5], weights: [1] };
  const cycles = 2 * (pulse.highGhz - pulse.carrierGhz) * binNs;
  const cells = Math.ceil(cycles / MOST_CYCLES_PER_CELL);
  return { cells, ...gaussLegendre(Math.ceil((1.5 * cycles) / cells) + 2) };
}

/** Turns one realization's rays into energy per bin. Its buffers are used again by the next call. */
class RayProfiler {
  readonly startNs: number;
  /** Rays must be less than this after the profile's zero. */
  readonly spanNs: number;
  private readonly binNs: number;
  private readonly reachNs: number;
  private readonly table?: PulseTable;
  private readonly samplesPerBin: number = 0;
  private power = new Float64Array(0);
  private touched = new Uint8Array(0);
  private real = new Float64Array(0);
  private imaginary = new Float64Array(0);

  constructor(pulse: Pulse | null, binNs: number) {
    this.binNs = binNs;
    this.startNs = profileStartNs(pulse, binNs);
    this.reachNs = pulse?.reachNs ?? 0;
    if (pulse) {
      const { cells, places, weights } = quadratureFor(pulse, binNs);
      const cellNs = binNs / cells;
      // With the root of its weight in each sample, a bin's energy is a plain sum of squares.
      const scales = weights.map((weight) => Math.sqrt(weight * cellNs));
      this.table = new PulseTable(pulse, cellNs, places, scales);
      this.samplesPerBin = cells * places.length;
    }
    this.spanNs = binNs * Math.min(MOST_BINS, Math.floor(MOST_SAMPLES / this.samplesPerBin));
  }

  /** `rays` are at baseband, with delays from the profile's zero. */
  energyOf(rays: Rays): Float64Array {
    const bins = this.binOf(lastDelayNs(rays) + this.reachNs) + 1;
    if (this.power.length < bins) this.grow(Math.ceil(1.5 * bins));
    const power = this.power.subarray(0, bins).fill(0);
    if (this.table) {
      const length = bins * this.samplesPerBin;
      this.table.convolve(rays, this.startNs, this.real.subarray(0, length), this.imaginary);
      this.collect(power, this.markBins(rays));
    } else {
      for (let i = 0; i < rays.count; i++) {
        power[this.binOf(rays.delayNs[i])] += rays.real[i] ** 2 + rays.imaginary[i] ** 2;
      }
    }
    return power;
  }

  private binOf(delayNs: number): number {
    return Math.floor((delayNs - this.startNs) / this.binNs + EDGE);
  }

  private grow(bins: number): void {
    this.power = new Float64Array(bins);
    this.touched = new Uint8Array(bins);
    this.real = new Float64Array(bins * this.samplesPerBin);
    this.imaginary = new Float64Array(bins * this.samplesPerBin);
  }

  /** Marks the bins that the rays reach, and tells whether any ray is complex. */
  private markBins(rays: Rays): boolean {
    // A table's row runs a little past the pulse's reach.
    const reachNs = 1.02 * this.reachNs;
    const { touched } = this;
    let complex = false;
    for (let i = 0; i < rays.count; i++) {
      const last = Math.min(touched.length - 1, this.binOf(rays.delayNs[i] + reachNs));
      for (let bin = Math.max(0, this.binOf(rays.delayNs[i] - reachNs)); bin <= last; bin++) touched[bin] = 1;
      if (rays.imaginary[i] !== 0) complex = true;
    }
    return complex;
  }

  /** Sums the marked bins' squares, and leaves their samples zero for the next realization. */
  private collect(power: Float64Array, complex: boolean): void {
    const { touched, samplesPerBin } = this;
    for (const samples of complex ? [this.real, this.imaginary] : [this.real]) {
      for (let bin = 0; bin < power.length; bin++) {
        if (!touched[bin]) continue;
        let energy = 0;
        for (let i = bin * samplesPerBin, end = i + samplesPerBin; i < end; i++) {
          energy += samples[i] * samples[i];
          samples[i] = 0;
        }
        power[bin] += energy;
      }
    }
    touched.fill(0, 0, power.length);
  }
}

export const rayProfiler = memoize(
  (pulse: Pulse | null, binNs: number) => `${pulse?.id} ${binNs}`,
  (pulse, binNs) => new RayProfiler(pulse, binNs),
);

/** The spacing at which a waveform draws well. */
export function waveformStepNs({ name, resolutionNs }: Pulse): number {
  return resolutionNs / { gaussian2: 20, rrc: 16, sinc: 1 }[name];
}

/** h * pulse of baseband rays; with no pulse, their amplitudes summed in bins. */
export function rayWaveform(rays: Rays, pulse: Pulse | null, binNs: number): Waveform {
  const stepNs = pulse ? waveformStepNs(pulse) : binNs;
  const lead = Math.round((pulse?.reachNs ?? 0) / stepNs);
  const startNs = 0 - lead * stepNs;
  const length = Math.min(
    MOST_WAVEFORM_SAMPLES,
    2 * lead + Math.floor(lastDelayNs(rays) / stepNs + EDGE) + 1,
  );
  const real = new Float64Array(length);
  const imaginary = new Float64Array(length);
  if (pulse) evenTable(pulse, stepNs).convolve(rays, startNs, real, imaginary);
  else {
    for (let i = 0; i < rays.count; i++) {
      const bin = Math.floor(rays.delayNs[i] / stepNs + EDGE);
      if (bin >= length) continue;
      real[bin] += rays.real[i];
      imaginary[bin] += rays.imaginary[i];
    }
  }
  return { startNs, stepNs, real: Array.from(real), imaginary: Array.from(imaginary) };
}
