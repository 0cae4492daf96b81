import FFT from 'fft.js';
import type { Random } from '../math/random.ts';
import { memoize } from './memo.ts';

export const powerOfTwoAbove = (least: number): number => 2 ** Math.max(2, Math.ceil(Math.log2(least)));

/** A transform with its buffers, which hold real and imaginary parts by turns. */
export class Fourier {
  readonly size: number;
  readonly input: Float64Array;
  readonly output: Float64Array;
  private readonly fft: FFT;

  constructor(size: number) {
    this.size = size;
    this.input = new Float64Array(2 * size);
    this.output = new Float64Array(2 * size);
    this.fft = new FFT(size);
  }

  /** Where in a buffer the real part of a frequency or time `index`, of either sign, is. */
  slot(index: number): number {
    return 2 * (index & (this.size - 1));
  }

  /** output[n] = Σ input[k]·exp(-j2πkn/size). Empties the input. For the inverse, fill it at `slot(-k)`. */
  run(): Float64Array {
    this.fft.transform(this.output, this.input);
    this.input.fill(0);
    return this.output;
  }

  /** Adds to the input a circular complex Gaussian of the given mean power, by Marsaglia's polar method. */
  addGaussian(index: number, power: number, random: Random): void {
    for (;;) {
      const x = 2 * random.uniform() - 1;
      const y = 2 * random.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-power * Math.log(square)) / square);
      this.input[this.slot(index)] += scale * x;
      this.input[this.slot(index) + 1] += scale * y;
      return;
    }
  }
}

/** A shared transform: read its output before anything else runs one. */
export const fourierOf = memoize(
  (size: number) => String(size),
  (size) => new Fourier(size),
);
