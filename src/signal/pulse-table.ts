import { memoize } from './memo.ts';
import type { Pulse } from './pulse.ts';
import type { Rays } from './types.ts';

/** Steps of the table in a period of the pulse's highest frequency. A line between two is good to 1e-4. */
const STEPS_PER_PERIOD = 100;

/**
 * Convolves rays with a pulse, at any delays. Time is cut into cells that each have the same few sample points,
 * and the pulse is tabled at those points for each place that a ray can have within a cell.
 */
export class PulseTable {
  /** The cells that the pulse can reach before its own. */
  readonly reachCells: number;
  private readonly cellNs: number;
  private readonly points: number;
  private readonly phases: number;
  /** Each phase's row: its first sample, counted from the ray's cell; and pairs of a value and its slope. */
  private readonly firstSample: Int32Array;
  private readonly rowStart: Int32Array;
  private readonly rows: Float32Array;

  /** `places` are ascending fractions of a cell, and each one's samples are multiplied by its `scales`. */
  constructor(pulse: Pulse, cellNs: number, places: number[], scales: number[]) {
    this.cellNs = cellNs;
    this.points = places.length;
    this.phases = Math.ceil(cellNs * (pulse.highGhz - pulse.carrierGhz) * STEPS_PER_PERIOD);
    this.reachCells = Math.ceil(pulse.reachNs / cellNs);
    this.firstSample = new Int32Array(this.phases);
    this.rowStart = new Int32Array(this.phases + 1);
    const rows: number[] = [];
    const phaseNs = cellNs / this.phases;
    for (let phase = 0; phase < this.phases; phase++) {
      for (let cell = -this.reachCells; cell <= this.reachCells; cell++) {
        for (let point = 0; point < this.points; point++) {
          const timeNs = (cell + places[point]) * cellNs - phase * phaseNs;
          if (Math.abs(timeNs - phaseNs / 2) > pulse.reachNs) continue;
          if (rows.length === this.rowStart[phase]) this.firstSample[phase] = cell * this.points + point;
          const value = scales[point] * pulse.shape(timeNs);
          rows.push(value, scales[point] * pulse.shape(timeNs - phaseNs) - value);
        }
      }
      this.rowStart[phase + 1] = rows.length;
    }
    this.rows = Float32Array.from(rows);
  }

  /** Adds Σ a·p(t - τ) to samples whose first cell starts at `startNs`. What falls outside them is left out. */
  convolve(rays: Rays, startNs: number, real: Float64Array, imaginary: Float64Array): void {
    const { cellNs, points, phases, firstSample, rowStart, rows } = this;
    for (let ray = 0; ray < rays.count; ray++) {
      const place = (rays.delayNs[ray] - startNs) / cellNs;
      const cell = Math.floor(place);
      const within = (place - cell) * phases;
      const phase = Math.min(within | 0, phases - 1);
      const blend = within - phase;
      const first = (cell * points + firstSample[phase]) | 0;
      const from = Math.max(0, first);
      const to = Math.min(real.length, first + ((rowStart[phase + 1] - rowStart[phase]) >> 1));
      const x = rays.real[ray];
      const y = rays.imaginary[ray];
      let at = rowStart[phase] + 2 * (from - first);
      if (y === 0) {
        for (let i = from; i < to; i++, at += 2) real[i] += x * (rows[at] + blend * rows[at + 1]);
        continue;
      }
      for (let i = from; i < to; i++, at += 2) {
        const value = rows[at] + blend * rows[at + 1];
        real[i] += x * value;
        imaginary[i] += y * value;
      }
    }
  }
}

/** The table for evenly spaced samples. */
export const evenTable = memoize(
  (pulse: Pulse, stepNs: number) => `${pulse.id} ${stepNs}`,
  (pulse, stepNs) => new PulseTable(pulse, stepNs, [0], [1]),
);
