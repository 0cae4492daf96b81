/** One curve. Each has its own x values, in rising order. */
export interface Series {
  /** Shown in the legend. A series without one is left out of it. */
  label?: string;
  x: number[];
  y: number[];
  /** The name of a colour in the style sheet. */
  colour: string;
  style?: 'line' | 'thin' | 'stems' | 'points' | 'marked' | 'steps';
  band?: { low: number[]; high: number[] };
}

/** Text at a point of the plot. Of two that are close along x, the earlier is drawn. */
export interface Label {
  x: number;
  y: number;
  text: string;
}

export type Range = [low: number, high: number];

export interface Axis {
  label: string;
  unit?: string;
  /** What is shown before any zoom; by default, all the data. */
  range?: Range;
  log?: boolean;
}

export interface PlotSpec {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Where stems start. */
  baseline?: number;
  /** Upright dashed lines. */
  markers?: { x: number; text: string }[];
  labels?: Label[];
  /** A picture under the curves: RGBA by rows from the top, and the values at its edges. */
  image?: { pixels: Uint8ClampedArray<ArrayBuffer>; width: number; height: number; x: Range; y: Range };
}

export const axisTitle = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);

const SERIES_COLOURS = 8;

export const seriesColour = (index: number): string => `series-${index % SERIES_COLOURS}`;

/** The least and the greatest value. Unlike `Math.min(...values)`, it takes lists of any length. */
export function extent(values: Iterable<number>): Range {
  const range: Range = [Infinity, -Infinity];
  for (const value of values) {
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  }
  return range;
}

/** The index of the value nearest to `target`. */
export function nearestIndex(values: readonly number[], target: number): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) {
    if (Math.abs(values[i] - target) < Math.abs(values[best] - target)) best = i;
  }
  return best;
}
